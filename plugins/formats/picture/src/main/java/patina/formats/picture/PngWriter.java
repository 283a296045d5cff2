package patina.formats.picture;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;

/** A figure of the first frames, on one colour scale. */
@Component(service = DataWriter.class)
public final class PngWriter implements DataWriter {
    static final int MOST_VIEWS = 12;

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
        if (output.quantities().contains(Output.SO2)) {
            Output frames = output.withQuantities(List.of())
                    .withStack(output.frames() / output.quantities().size());
            return new OxygenFigure(file, output, index -> title(frames, index));
        }
        boolean volume = output.content() == Output.Content.IMAGE
                && output.setup().grid().dimensions() == 3;
        boolean byDepth = volume && output.hasDepthColours();
        return new FrameSink() {
            private final List<View> views = new ArrayList<>();
            private int index;

            @Override
            public void add(FloatArray frame) {
                if (views.size() < MOST_VIEWS) {
                    Figures.Panel panel = new Figures.Panel(
                            (title(output, index++) + (frame.isMissing() ? " (missing)" : "")).strip(),
                            volume ? DepthViews.brightened(frame, output.setup().grid(), output.fading()) : frame);
                    views.addAll(
                            byDepth
                                    ? DepthViews.of(output.setup(), panel)
                                    : output.content() == Output.Content.IMAGE
                                            ? View.of(output.setup(), panel)
                                            : List.of(View.ofData(output.setup(), panel)));
                }
            }

            @Override
            public void finish() throws IOException {
                Files.write(
                        file,
                        Png.encode(
                                () -> byDepth ? DepthViews.draw(views, output) : draw(views, output),
                                output.provenance()));
            }

            @Override
            public void close() {}
        };
    }

    private static BufferedImage draw(List<View> views, Output output) {
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        for (View view : views) {
            float[] values = view.values().values();
            IntStream.range(0, values.length)
                    .mapToDouble(i -> values[i])
                    .filter(Double::isFinite)
                    .forEach(range);
        }
        if (range.getCount() == 0) {
            range.accept(0);
        }
        if (output.dynamicRange().isPresent()) {
            double peak = Math.max(Double.MIN_NORMAL, Math.max(range.getMax(), -range.getMin()));
            return Sheet.draw(
                    views.stream().map(view -> view.inDecibels(peak)).toList(),
                    -output.dynamicRange().getAsDouble(),
                    0,
                    Sheet.Legend.of("dB"));
        }
        // Pressure starts positive, so an image's negative lobes are artefacts and get little of the scale.
        double floor = output.content() == Output.Content.IMAGE
                        && range.getMax() > 0
                        && output.quantities().isEmpty()
                ? -range.getMax() / 4
                : range.getMin();
        return Sheet.draw(views, Math.max(floor, range.getMin()), range.getMax());
    }

    private static String title(Output output, int index) {
        int[] stack = output.stack();
        Optional<List<Double>> wavelengths = output.axis(StackAxis.WAVELENGTH).map(StackAxis::values);
        int each = wavelengths
                .map(List::size)
                .orElse(
                        stack.length == 2
                                ? stack[1]
                                : Math.max(1, output.quantities().size()));
        Optional<String> frame = output.axis(StackAxis.TIME)
                .map(times -> times.values().get(index / each))
                .filter(time -> output.frames() > each || time != 0)
                .map(time -> brief(time) + " s")
                .or(() -> output.frames() > each
                        ? Optional.of("frame " + index / each + " (of " + output.frames() / each + ")")
                        : Optional.empty());
        Optional<String> wavelength = wavelengths
                .map(values -> brief(values.get(index % each)) + " nm")
                .or(() -> output.quantities().stream().skip(index % each).findFirst())
                .or(() -> each > 1 ? Optional.of("wavelength " + index % each) : Optional.empty());
        return Stream.of(frame, wavelength).flatMap(Optional::stream).collect(Collectors.joining(", "));
    }

    private static String brief(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(5))
                .stripTrailingZeros()
                .toPlainString();
    }
}
