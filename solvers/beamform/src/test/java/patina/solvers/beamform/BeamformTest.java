package patina.solvers.beamform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.testkit.Setups;
import patina.testkit.SolverContract;
import patina.testkit.TestContext;

class BeamformTest extends SolverContract {
    private static final int ELEMENTS = 12;
    private static final int SAMPLES = 60;
    private static final Setup LINE = Setups.of(PlanarSensor.line(ELEMENTS, 1.3 * Setups.PIXEL), SAMPLES, 14, 9);

    @Override
    protected SolverProvider provider() {
        return new Beamform();
    }

    @Override
    protected List<Setting> settings() {
        return List.of(Beamform.METHOD.is(Beamform.Method.SDMAS), Beamform.COHERENCE_FACTOR.is(true));
    }

    private static FloatArray image(Setup setup, FloatArray data, String settings) {
        try (TestContext context = new TestContext(
                setup, Stream.of(settings.split(" ")).map(Setting::parse).toList())) {
            return Tensors.toArray(new Beamform()
                    .create(context)
                    .reconstruct(Tensors.of(context.manager(), data).expandDims(0), Solver.Listener.NONE));
        }
    }

    private static FloatArray noise() {
        SplittableRandom random = new SplittableRandom(3);
        return FloatArray.generate(i -> Math.sin(i / ELEMENTS * 0.7) + random.nextGaussian(), SAMPLES, ELEMENTS);
    }

    /** The formulas as they are published, with a loop over every pair. */
    private static double published(FloatArray data, int row, int column, String method, boolean factor) {
        List<DoubleUnaryOperator> delayed = new ArrayList<>();
        List<Double> weights = new ArrayList<>();
        for (int e = 0; e < ELEMENTS; e++) {
            int element = e;
            double aside = column - 4 - 1.3 * (e - 5.5);
            double halfAperture = row / 0.7 / 2;
            if (Math.abs(aside) < halfAperture) {
                weights.add(0.54 + 0.46 * Math.cos(Math.PI * aside / halfAperture));
                delayed.add(shift -> {
                    double t = Math.hypot(row, aside) / 0.6 + shift;
                    int n = (int) Math.floor(t);
                    return t < 0
                            ? 0
                            : (n + 1 - t) * data.values()[n * ELEMENTS + element]
                                    + (t - n) * data.values()[(n + 1) * ELEMENTS + element];
                });
            }
        }
        int count = delayed.size();
        double[] s = IntStream.range(0, count)
                .mapToDouble(i -> weights.get(i) * delayed.get(i).applyAsDouble(0))
                .toArray();
        double sum = Arrays.stream(s).sum();
        double value = 0;
        int lags = (int) Math.max(1, Math.round(0.4 * count));
        for (int i = 0; i < count; i++) {
            value += method.equals("das")
                    ? s[i] / weights.stream().mapToDouble(w -> w).sum()
                    : 0;
            for (int j = i + 1; j < count; j++) {
                if (method.equals("sdmas")) {
                    value += Math.signum(sum)
                            * Math.signum(s[i] * s[j])
                            * Math.sqrt(Math.abs(s[i] * s[j]))
                            / (count * (count - 1) / 2.0);
                } else if (method.equals("slsc") && j - i <= lags) {
                    value += correlation(delayed.get(i), delayed.get(j)) / (count - (j - i)) / lags;
                }
            }
        }
        if (method.equals("slsc")) {
            value = Math.max(0, value)
                    * Math.max(data.statistics().getMax(), -data.statistics().getMin());
        }
        return factor && count > 0
                ? value * sum * sum / (count * Arrays.stream(s).map(v -> v * v).sum())
                : value;
    }

    private static double correlation(DoubleUnaryOperator a, DoubleUnaryOperator b) {
        double ab = 0;
        double aa = 0;
        double bb = 0;
        for (int n = -2; n <= 2; n++) {
            ab += a.applyAsDouble(n) * b.applyAsDouble(n);
            aa += Math.pow(a.applyAsDouble(n), 2);
            bb += Math.pow(b.applyAsDouble(n), 2);
        }
        return ab / Math.sqrt(aa * bb);
    }

    @ParameterizedTest
    @CsvSource({"das, false", "das, true", "sdmas, false", "sdmas, true", "slsc, false"})
    void agreesWithAPlainLoopOverItsFormula(String method, boolean factor) {
        FloatArray data = noise();
        FloatArray expected = FloatArray.generate(i -> published(data, i / 9, i % 9, method, factor), 14, 9);
        assertThat(expected.statistics().getMax()).isGreaterThan(0.3);
        assertThat(image(
                                LINE,
                                data,
                                "f-number=0.7 apodisation=hamming lags=0.4 kernel=5 method=" + method
                                        + " coherence-factor=" + factor)
                        .values())
                .containsExactly(expected.values(), within(1e-5f));
    }

    @ParameterizedTest
    @ValueSource(strings = {"das", "sdmas", "slsc"})
    void aCurvedProbeFocusesOnAPointInAnyOrderOfItsElements(String method) {
        RingSensor arc = RingSensor.arc(ELEMENTS, 15 * Setups.PIXEL, 2, 2.4);
        Setup inOrder = Setups.of(arc, SAMPLES, 14, 9);
        List<Position> places = arc.positions(inOrder.grid());
        Position source = new Position(2, -1.5, 0).times(Setups.PIXEL);
        Function<IntUnaryOperator, FloatArray> data = element -> FloatArray.generate(
                i -> {
                    double late = i / ELEMENTS
                            - places.get(element.applyAsInt(i % ELEMENTS)).distanceTo(source) / Setups.PIXEL / 0.6;
                    return Math.cos(1.3 * late) * Math.exp(-late * late / 4)
                            + 0.02 * Math.sin(977.0 * (i / ELEMENTS) * (element.applyAsInt(i % ELEMENTS) + 1));
                },
                SAMPLES,
                ELEMENTS);
        FloatArray image = image(inOrder, data.apply(d -> d), "method=" + method);
        assertThat(image.values()[5 * 9 + 6])
                .isEqualTo((float) image.statistics().getMax());

        IntUnaryOperator shuffled = d -> 5 * d % ELEMENTS;
        Setup listed = inOrder.toBuilder()
                .sensor(PointSensor.of(IntStream.range(0, ELEMENTS)
                        .map(shuffled)
                        .mapToObj(places::get)
                        .toList()))
                .build();
        assertThat(image(listed, data.apply(shuffled), "method=" + method).values())
                .containsExactly(image.values(), within(1e-5f));
    }
}
