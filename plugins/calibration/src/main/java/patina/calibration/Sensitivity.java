package patina.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.FitWindow;
import patina.engine.Instrument;
import patina.engine.Maps;
import patina.engine.Objections;
import patina.engine.Pictures;
import patina.engine.Problem;
import patina.spi.Acquisition;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.CalibratorProvider.Part;
import patina.spi.Circumstances;
import patina.spi.Element;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.PassBand;
import patina.spi.PlanarSensor;
import patina.spi.Setup;

/**
 * Finds each point's sensitivity on a plane. Long waves are nearly the same at neighbouring points, so a point that hears them louder than its neighbours
 * do is the more sensitive. What is the point's own shows both early and late in the record, and noise or a source close by does not.
 */
@Component(service = CalibratorProvider.class)
public final class Sensitivity extends BuiltIn {
    private static final Option<Double> SPREAD = Option.number(
            "spread", 0.06, 0, 1, "By what share the points must differ; equal ones seem to by up to 0.04");

    /** Only waves longer than so many times the distance between live points count. */
    private static final double SHORTEST_WAVE = 6;

    /** A point that is further off than this factor is as good as dead. */
    private static final double STRONGEST = 2.5;

    @Override
    public String name() {
        return "sensitivity";
    }

    @Override
    public String description() {
        return "The gain of each point of a plane";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SPREAD);
    }

    @Override
    public Set<Part> finds() {
        return Set.of(Part.CHANNELS);
    }

    @Override
    public Occasion occasion(Circumstances run) {
        return run.acquisition() == Acquisition.SIMULATED ? Occasion.CALIBRATION : Occasion.ALWAYS;
    }

    @Override
    public int order() {
        return 30;
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless(FitWindow.isPlane(setup), "it needs a plane");
    }

    @Override
    public Calibrator create(CalibratorContext context) {
        return () -> find(context);
    }

    private static Finding find(CalibratorContext context) {
        Setup setup = context.setup();
        PlanarSensor plane = (PlanarSensor) setup.sensor();
        FloatArray live = FloatArray.generate(d -> 1, plane.shape());
        setup.deadChannels().forEach(d -> live.values()[d] = 0);
        double spacing = 1 / Math.sqrt(Math.max(1e-3, live.statistics().getAverage()));
        double highest =
                setup.medium().soundSpeed() / (SHORTEST_WAVE * spacing * Math.max(plane.pitch(0), plane.pitch(1)));
        FloatArray slow = Problem.of(setup)
                .derived(setup, manager -> Instrument.conditioning(setup, manager)
                        .then(Maps.filter(manager, setup, new PassBand(highest / 8, highest)::gain)))
                .frame(context.scannerSample());
        List<double[]> halves = relativeGains(slow, live, spacing, (int)
                Math.max(1, 0.25 / (highest * setup.time().dt())));
        int[] points = IntStream.range(0, plane.detectors())
                .filter(d -> live.values()[d] > 0)
                .toArray();
        ToDoubleFunction<IntToDoubleFunction> mean =
                value -> Arrays.stream(points).mapToDouble(value).average().orElse(0);
        IntToDoubleFunction both = d -> (halves.get(0)[d] + halves.get(1)[d]) / 2;
        double shared = mean.applyAsDouble(d -> halves.get(0)[d] * halves.get(1)[d]);
        String spread = String.format(Locale.ROOT, "%.0f %% (RMS)", 100 * Math.sqrt(Math.max(0, shared)));
        if (!(shared > Math.pow(context.get(SPREAD), 2))) {
            return Finding.nothing(
                    context.wasAskedFor()
                            ? "Nothing found of the points' sensitivities: they differ by " + spread + "."
                            : "");
        }
        // The rest of each estimate is chance, so it is shrunk to the share that both halves agree on.
        double trust = shared / mean.applyAsDouble(d -> Math.pow(both.applyAsDouble(d), 2));
        double level = mean.applyAsDouble(d -> Math.exp(trust * both.applyAsDouble(d)));
        List<Element> elements = new ArrayList<>(setup.elements());
        for (int d : points) {
            elements.set(d, elements.get(d).withGain((float)
                    (elements.get(d).gain() * Math.exp(trust * both.applyAsDouble(d)) / level)));
        }
        return Finding.of(
                setup.toBuilder().elements(elements).build(),
                "Found that the points' sensitivities differ by " + spread + ".");
    }

    /** Returns the logarithm of each live point's gain over its neighbours', from the earlier and from the later half of its sound. */
    private static List<double[]> relativeGains(FloatArray traces, FloatArray live, double spacing, int stride) {
        FloatArray all = ofNeighbours(live, spacing);
        int points = live.values().length;
        List<float[]> own = new ArrayList<>();
        List<float[]> expected = new ArrayList<>();
        double[] energy = new double[points];
        for (int n = 0; n < traces.size(0); n += stride) {
            FloatArray sample = traces.frame(n);
            float[] round = ofNeighbours(sample, spacing).values();
            for (int d = 0; d < points; d++) {
                round[d] = all.values()[d] > 1e-6 ? round[d] / all.values()[d] : 0;
                energy[d] += (double) round[d] * round[d];
            }
            own.add(sample.values());
            expected.add(round);
        }
        List<double[]> halves = List.of(new double[points], new double[points]);
        for (int d = 0; d < points; d++) {
            double[] overlap = new double[2];
            double[] power = new double[2];
            for (int n = 0; n < own.size(); n++) {
                double wanted = expected.get(n)[d];
                int half = power[0] < energy[d] / 2 ? 0 : 1;
                overlap[half] += wanted * own.get(n)[d];
                power[half] += wanted * wanted;
            }
            for (int half = 0; half < 2; half++) {
                halves.get(half)[d] = power[half] > 0
                        ? Math.log(Math.max(1 / STRONGEST, Math.min(STRONGEST, overlap[half] / power[half])))
                        : 0;
            }
        }
        return halves.stream().map(half -> withoutTrend(half, live, spacing)).toList();
    }

    /** Returns the weighted sum over the neighbours of each point, without the point itself. */
    private static FloatArray ofNeighbours(FloatArray map, double spacing) {
        float own = Pictures.blurred(FloatArray.generate(i -> 1, 1, 1), spacing).values()[0];
        float[] blurred = Pictures.blurred(map, spacing).values();
        return FloatArray.generate(i -> blurred[i] - own * map.values()[i], map.shape());
    }

    /** A mean over neighbours damps a wave that comes in aslant, which makes all points of a region seem louder. */
    private static double[] withoutTrend(double[] gains, FloatArray live, double spacing) {
        float[] sums = Pictures.blurred(
                        FloatArray.generate(d -> live.values()[d] * gains[d], live.shape()), 2 * spacing)
                .values();
        float[] counts = Pictures.blurred(live, 2 * spacing).values();
        return IntStream.range(0, gains.length)
                .mapToDouble(d -> live.values()[d] > 0 ? gains[d] - sums[d] / counts[d] : 0)
                .toArray();
    }
}
