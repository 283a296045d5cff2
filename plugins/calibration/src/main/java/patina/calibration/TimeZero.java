package patina.calibration;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.osgi.service.component.annotations.Component;
import patina.engine.Traces;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Circumstances;
import patina.spi.Finding;
import patina.spi.Option;
import patina.spi.Setup;

/** Finds the sample at which the light pulse fell. Where the sound speed is open too, it follows the valley in which one makes up for the other. */
@Component(service = CalibratorProvider.class)
public final class TimeZero extends BuiltIn {
    private static final Option<Integer> REACH = Option.integer(
            "reach", 20, 2, 10_000, "How many samples from the file's time zero the search goes, either way");

    /** The speeds that are tried lie so many strides of this share from the given one, either way. */
    private static final int STRIDES = 4;

    private static final double STRIDE = 0.02;

    /** Timings that leave within this factor of the least cannot be told from the best. */
    private static final double ALIKE = 1.01;

    /** The best must leave less than this share of what the median one does. */
    private static final double CLEAR = 0.97;

    private static final String TASK = "Finding time zero";

    /** The best time zero for one speed, what it leaves, and how many samples either way fit alike. */
    private record Best(double speed, double timeZero, double left, double doubt) {}

    @Override
    public String name() {
        return "time-zero";
    }

    @Override
    public String description() {
        return "The sample of the light pulse, alone or with the sound speed";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(REACH);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.TIME_ZERO);
    }

    /** A response's phase and a sound speed both pass for a delay, so a file's time zero stands until the user doubts it. */
    @Override
    public Occasion occasion(Circumstances run) {
        return Occasion.NEVER;
    }

    @Override
    public int order() {
        return 105;
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return () -> {
            boolean both = context.isSpeedOpen()
                    && context.setup().medium().soundSpeeds().rank() == 0;
            try (Timing timing = new Timing(context, context.get(REACH))) {
                return find(context, timing, both);
            }
        };
    }

    private static Finding find(CalibratorContext context, Timing timing, boolean both) {
        Setup setup = context.setup();
        double given = setup.time().timeZero();
        double speed = setup.medium().soundSpeed();
        int reach = context.get(REACH);
        double step = Math.min(reach / 2.0, Math.max(0.5, timing.samplesPerPixel() / 2));
        int count = (int) (reach / (2 * step));
        SortedMap<Double, Double> curve = new TreeMap<>();
        for (int i = -count; i <= count; i++) {
            context.monitor().progress(TASK, (long) i + count, 2L * count + 2);
            curve.put(given + 2 * i * step, 1 / Math.max(1e-6, timing.left(given + 2 * i * step, speed)));
        }
        AtOneSpeed search = new AtOneSpeed(timing, given - reach, given + reach, step);
        Best first = search.near(
                Collections.max(curve.entrySet(), Map.Entry.comparingByValue()).getKey(), speed);
        List<Best> valley = both ? valley(search, first) : List.of(first);
        context.monitor().progress(TASK, 1, 1);
        Best best = Collections.min(valley, Comparator.comparingDouble(Best::left));
        double timeZero = Math.rint(10 * timing.settled(best.timeZero, best.speed)) / 10;
        Setup.Builder found = setup.toBuilder().time(setup.time().withTimeZero(timeZero));
        Finding finding = both
                ? Finding.of(
                        found.medium(setup.medium().withSoundSpeed(best.speed)).build(), traded(timeZero, best, valley))
                : Finding.of(
                        found.build(),
                        String.format(
                                Locale.ROOT,
                                "Time zero is at sample %.1f, give or take %.1f, if the speed is %.0f m/s.",
                                timeZero,
                                Math.max(best.doubt, Math.abs(timeZero - best.timeZero)),
                                speed));
        finding = finding.withCurve(curve).withMisfit(timing.left(given, speed), best.left);
        if (Math.abs(best.timeZero - given) > reach - step) {
            return finding.withCaveat("that is the end of the range searched (--set time-zero.reach=N widens it)");
        }
        double usual = 1
                / Traces.median(
                        curve.values().stream().mapToDouble(value -> value).toArray());
        return best.left < CLEAR * usual ? finding : finding.withCaveat("other samples fit about as well");
    }

    /** Follows the best time zero to slower and to faster speeds, for as long as they fit nearly as well as the best so far. */
    private static List<Best> valley(AtOneSpeed search, Best first) {
        List<Best> valley = new ArrayList<>(List.of(first));
        for (int way : new int[] {1, -1}) {
            Best last = first;
            double drift = 0;
            for (int i = 1; i <= STRIDES; i++) {
                Best next = search.near(last.timeZero + drift, Math.rint(first.speed * (1 + way * i * STRIDE)));
                valley.add(next);
                drift = next.timeZero - last.timeZero;
                last = next;
                if (valley.stream().anyMatch(other -> ALIKE * ALIKE * other.left < next.left)) {
                    break;
                }
            }
        }
        return valley;
    }

    private static String traded(double timeZero, Best best, List<Best> valley) {
        List<Best> alike = valley.stream()
                .filter(each -> each.left < ALIKE * best.left || Math.abs(each.speed / best.speed - 1) < 1.5 * STRIDE)
                .sorted(Comparator.comparingDouble(Best::speed))
                .toList();
        Best slowest = alike.get(0);
        Best fastest = alike.get(alike.size() - 1);
        return String.format(
                Locale.ROOT,
                "Time zero is at sample %.1f, with %.0f m/s. The two trade against each other, from sample %.1f with %.0f m/s to sample %.1f with %.0f m/s,"
                        + " which mainly shifts the image in depth. Give either one to fix the other.",
                timeZero,
                best.speed,
                slowest.timeZero,
                slowest.speed,
                fastest.timeZero,
                fastest.speed);
    }

    /** The search for time zero at one speed, between two samples. */
    private record AtOneSpeed(Timing timing, double first, double last, double step) {
        Best near(double guess, double speed) {
            double start = Math.max(first + step, Math.min(last - step, guess));
            int most = (int) ((last - start) / step) - 1;
            int least = 1 - (int) ((start - first) / step);
            Parabola bottom =
                    Parabola.atBottom(i -> timing.left(start + i * step, speed), Math.min(0, least), Math.max(0, most));
            return new Best(
                    speed,
                    start + step * bottom.place(),
                    bottom.value(),
                    Math.min(last - first, step * bottom.widthAt(ALIKE * bottom.value())));
        }
    }
}
