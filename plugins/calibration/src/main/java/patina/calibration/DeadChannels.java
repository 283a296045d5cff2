package patina.calibration;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Instrument;
import patina.engine.Problem;
import patina.engine.Traces;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Finding;
import patina.spi.Option;
import patina.spi.Setup;

/** Compares each channel's power with the median channel's. */
@Component(service = CalibratorProvider.class)
public final class DeadChannels extends BuiltIn {
    private static final Option<Double> RATIO = Option.number(
            "ratio",
            20,
            1,
            1e6,
            "How many times weaker or stronger than the median channel a dead one is; the subject makes live ones differ by a few times");

    @Override
    public String name() {
        return "dead-channels";
    }

    @Override
    public String description() {
        return "Drops channels that are far weaker or stronger than the rest";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(RATIO);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.DEAD_CHANNELS);
    }

    @Override
    public int order() {
        return 20;
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return () -> {
            Setup setup = context.setup();
            Problem conditioned = Problem.of(setup).derived(setup, manager -> Instrument.conditioning(setup, manager));
            float[] values = Traces.removeMedians(conditioned.frame(context.scannerSample()))
                    .values();
            double[] power = new double[setup.sensor().detectors()];
            for (int i = 0; i < values.length; i++) {
                power[i % power.length] += (double) values[i] * values[i];
            }
            Set<Integer> known = Set.copyOf(setup.deadChannels());
            double[] live = IntStream.range(0, power.length)
                    .filter(d -> !known.contains(d))
                    .mapToDouble(d -> power[d])
                    .toArray();
            double typical = live.length == 0 ? 0 : Traces.median(live);
            double ratio = Math.pow(context.get(RATIO), 2);
            List<Integer> dead = IntStream.range(0, power.length)
                    .filter(d -> power[d] < typical / ratio
                            || (typical > 0 && power[d] > typical * ratio)
                            || known.contains(d))
                    .boxed()
                    .toList();
            List<Integer> named = context.inFile(dead);
            String summary = "Dead channels: " + (named.isEmpty() ? "none" : named);
            return dead.equals(setup.deadChannels())
                    ? Finding.nothing(summary)
                    : Finding.of(setup.toBuilder().deadChannels(dead).build(), summary);
        };
    }
}
