package patina.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Traces;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Context;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** A trigger reaches all channels at once, so it shows in their median. So does a layer that lies along the sensor, but only after a quiet stretch. */
@Component(service = CalibratorProvider.class)
public final class Spike extends BuiltIn {
    private static final Option<Double> HEIGHT = Option.number(
            "height", 6, 1, 1e6, "How many times a spike stands above the level that follows; noise stays under 3");
    private static final Option<Integer> LATEST = Option.integer(
            "latest-start", 10, 0, 10_000, "Within how many samples of the pulse it starts; skin comes later");

    /** What is below this part of the highest level is the skirt of something later, and no start. */
    private static final double SKIRT = 0.02;

    /** A spike rings, so it has ended only once it is quiet for more samples than this. */
    private static final int LONGEST_LULL = 5;

    @Override
    public String name() {
        return "spike";
    }

    @Override
    public String description() {
        return "Blanks a spike that all channels share at the light pulse";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(HEIGHT, LATEST);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.BLANKING);
    }

    @Override
    public int order() {
        return 10;
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return () -> {
            int length = length(context, levels(Traces.removeMedians(context.scannerSample()), context.setup()));
            return length == 0
                    ? Finding.nothing("")
                    : Finding.of(
                            context.setup().toBuilder().blankedSamples(length).build(),
                            "Blanking a spike in the first " + length + " samples.");
        };
    }

    /** Returns the live channels' median magnitude at each sample of the record's first fifth. */
    private static double[] levels(FloatArray frame, Setup setup) {
        int detectors = setup.sensor().detectors();
        Set<Integer> dead = Set.copyOf(setup.deadChannels());
        int[] live =
                IntStream.range(0, detectors).filter(d -> !dead.contains(d)).toArray();
        return IntStream.range(0, live.length == 0 ? 0 : frame.size(0) / 5)
                .mapToDouble(n -> Traces.median(Arrays.stream(live)
                        .mapToDouble(d -> Math.abs(frame.values()[n * detectors + d]))
                        .toArray()))
                .toArray();
    }

    private static int length(Context context, double[] level) {
        TimeAxis time = context.setup().time();
        double loud = level.length == 0 ? 0 : context.get(HEIGHT) * Traces.median(level.clone());
        int searched = Math.min(level.length, time.samples() / 20 + (int) Math.max(0, time.timeZero()));
        double highest = Arrays.stream(level).max().orElse(0);
        int end = 0;
        for (int n = 0; loud > 0 && n < searched; n++) {
            boolean starts = n <= time.timeZero() + context.get(LATEST) && level[n] > SKIRT * highest;
            if (level[n] > loud && (starts || (end > 0 && n <= end + LONGEST_LULL))) {
                end = n + 1;
            }
        }
        return end;
    }
}
