package patina.formats.picture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;

/** A figure of the first frames' sO2 in colour, with the brightness of their total haemoglobin. */
final class OxygenFigure implements FrameSink {
    /** The share of the pixels that are brighter than the scale. A few bright vessels would leave the rest black. */
    private static final double SATURATED = 0.005;

    private final Path file;
    private final Output output;
    private final IntFunction<String> titles;
    private final List<FloatArray> quantities = new ArrayList<>();
    private final List<View> views = new ArrayList<>();
    private int frames;

    OxygenFigure(Path file, Output output, IntFunction<String> titles) {
        this.file = file;
        this.output = output;
        this.titles = titles;
    }

    @Override
    public void add(FloatArray frame) {
        quantities.add(frame);
        if (quantities.size() < output.quantities().size()) {
            return;
        } else if (views.size() < PngWriter.MOST_VIEWS) {
            FloatArray so2 = quantities.get(output.quantities().indexOf(Output.SO2));
            FloatArray thb = quantities.get(output.quantities().indexOf(Output.THB));
            FloatArray defined =
                    FloatArray.generate(i -> Float.isNaN(so2.values()[i]) ? 0 : thb.values()[i], thb.shape());
            views.addAll(View.byBrightness(
                    output.setup(),
                    new Figures.Panel((titles.apply(frames++) + (thb.isMissing() ? " (missing)" : "")).strip(), so2),
                    defined));
        }
        quantities.clear();
    }

    @Override
    public void finish() throws IOException {
        double[] levels = views.stream()
                .map(view -> view.brightness().orElseThrow().values())
                .flatMapToDouble(values -> IntStream.range(0, values.length).mapToDouble(i -> values[i]))
                .filter(level -> level > 0)
                .sorted()
                .toArray();
        double white = levels.length == 0 ? 1 : levels[(int) ((1 - SATURATED) * (levels.length - 1))];
        List<View> scaled = views.stream()
                .map(view -> new View(
                        view.title(),
                        view.values(),
                        view.down(),
                        view.across(),
                        view.brightness()
                                .map(thb ->
                                        FloatArray.generate(i -> Math.min(1, thb.values()[i] / white), thb.shape()))))
                .toList();
        Files.write(
                file,
                Png.encode(
                        () -> Sheet.draw(scaled, 0, 1, new Sheet.Legend("sO2", ColourMap::ofSaturation)),
                        output.provenance()));
    }

    @Override
    public void close() {}
}
