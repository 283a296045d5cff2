package patina.formats.picture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;

/** A figure of the first frames, on one colour scale. */
@Component(service = DataWriter.class)
public final class PngWriter implements DataWriter {
    private static final int MOST_VIEWS = 12;

    @Override
    public String name() {
        return "png";
    }

    @Override
    public String description() {
        return "Figure with axes and a colour bar; up to " + MOST_VIEWS + " frames";
    }

    @Override
    public List<String> extensions() {
        return List.of("png");
    }

    @Override
    public FrameSink create(Path file, Output output) {
        return new FrameSink() {
            private final List<View> views = new ArrayList<>();
            private int index;

            @Override
            public void add(FloatArray frame) {
                if (views.size() < MOST_VIEWS) {
                    Figures.Panel panel = new Figures.Panel(title(output.stack(), index++), frame);
                    views.addAll(
                            output.content() == Output.Content.IMAGE
                                    ? View.of(output.setup(), panel)
                                    : List.of(View.ofData(output.setup(), panel)));
                }
            }

            @Override
            public void finish() throws IOException {
                DoubleSummaryStatistics range = new DoubleSummaryStatistics();
                views.forEach(view -> range.combine(view.values().statistics()));
                // Pressure starts positive, so an image's negative lobes are artefacts and get little of the scale.
                double floor = output.content() == Output.Content.IMAGE && range.getMax() > 0
                        ? -range.getMax() / 4
                        : range.getMin();
                Files.write(
                        file,
                        Png.encode(
                                () -> Sheet.draw(views, Math.max(floor, range.getMin()), range.getMax()),
                                output.provenance()));
            }

            @Override
            public void close() {}
        };
    }

    private static String title(int[] stack, int index) {
        if (stack.length == 2) {
            return "frame " + index / stack[1] + ", wavelength " + index % stack[1];
        }
        return stack.length == 0 ? "" : "frame " + index + " (of " + FloatArray.count(stack) + ")";
    }
}
