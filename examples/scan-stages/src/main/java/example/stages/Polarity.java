package example.stages;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.Element;
import patina.spi.Finding;
import patina.spi.FloatArray;

/** Neighbouring elements hear nearly the same, unless one is wired the wrong way round. */
@Component(service = CalibratorProvider.class)
public final class Polarity implements CalibratorProvider {
    private static final double OPPOSED = -0.6;

    @Override
    public String name() {
        return "polarity";
    }

    @Override
    public String description() {
        return "Finds channels whose sign is reversed";
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.CHANNELS);
    }

    @Override
    public int order() {
        return 30;
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return () -> {
            FloatArray traces = context.scannerSample();
            List<Element> elements = new ArrayList<>(context.setup().elements());
            List<Integer> reversed = IntStream.range(1, elements.size() - 1)
                    .filter(d -> cosine(traces, d - 1) < OPPOSED
                            && cosine(traces, d) < OPPOSED
                            && elements.get(d).gain() > 0)
                    .boxed()
                    .toList();
            reversed.forEach(d ->
                    elements.set(d, elements.get(d).withGain(-elements.get(d).gain())));
            return reversed.isEmpty()
                    ? Finding.nothing("No channel is reversed.")
                    : Finding.of(
                            context.setup().toBuilder().elements(elements).build(),
                            "Reversed channels: " + context.inFile(reversed));
        };
    }

    /** Returns the cosine between a channel and the next. */
    private static double cosine(FloatArray traces, int channel) {
        float[] values = traces.values();
        double[] sums = new double[3];
        for (int i = channel; i < values.length; i += values.length / traces.size(0)) {
            sums[0] += values[i] * values[i + 1];
            sums[1] += values[i] * values[i];
            sums[2] += values[i + 1] * values[i + 1];
        }
        return sums[0] / Math.sqrt(sums[1] * sums[2]);
    }
}
