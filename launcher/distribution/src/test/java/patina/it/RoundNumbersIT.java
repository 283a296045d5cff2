package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.embed.Choice;
import patina.embed.Model;
import patina.embed.Patina;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Sensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Waves;

/** Every operator against a closed form and its adjoint, on seeded setups. In half of them all numbers are round, so that samples fall exactly on edges. */
class RoundNumbersIT {
    private static final int CASES = 12;
    private static final int SIDE = 21;

    /** The source's deviation in pixels. */
    private static final double WIDTH = 2;

    private static Patina patina;

    @BeforeAll
    static void open() throws IOException {
        patina = Patina.open(Cli.HOME);
    }

    @AfterAll
    static void close() {
        patina.close();
    }

    private static Setup drawn(int seed, String sensor, Waves waves) {
        SplittableRandom random = new SplittableRandom(seed);
        DoubleUnaryOperator rough = value -> seed % 2 == 0 ? value : value * random.nextDouble(0.9, 1.1);
        double pixel = rough.applyAsDouble(1e-4 * random.nextInt(1, 4));
        double courant = rough.applyAsDouble(List.of(0.25, 0.375, 0.5, 0.75).get(random.nextInt(4)));
        double away = rough.applyAsDouble(SIDE / 2 + 3 * random.nextInt(4, 14));
        double timeZero = rough.applyAsDouble(4 * random.nextInt(-2, 3));
        Grid grid = sensor.equals("volume") ? Grid.of(pixel, SIDE, SIDE, SIDE) : Grid.of(pixel, SIDE, SIDE);
        Sensor detectors =
                switch (sensor) {
                    case "line" -> PlanarSensor.line(SIDE, pixel);
                    case "ring" -> RingSensor.ring(96, away * pixel);
                    default ->
                        PointSensor.of(IntStream.range(-3, 4)
                                .mapToObj(d -> new Position(3 * d * pixel, -away * pixel, 0))
                                .toList());
                };
        int samples = (int) (((sensor.equals("line") ? 12 : away) + 20) / courant + timeZero);
        return Setup.builder(
                        grid,
                        detectors,
                        TimeAxis.of(samples, courant * pixel / 1500).withTimeZero(timeZero),
                        Medium.of(1500))
                .waves(waves)
                .build();
    }

    private static FloatArray source(Grid grid) {
        return FloatArray.generate(
                i -> Math.exp(-(Math.pow(i % SIDE - SIDE / 2, 2)
                                + Math.pow(i / SIDE % SIDE - SIDE / 2, 2)
                                + (grid.dimensions() == 3 ? Math.pow(i / SIDE / SIDE - SIDE / 2, 2) : 0))
                        / (2 * WIDTH * WIDTH)),
                grid.shape());
    }

    private static double mean(int nodes, double end, DoubleUnaryOperator function) {
        return IntStream.range(0, nodes)
                .mapToDouble(i -> function.applyAsDouble((i + 0.5) * end / nodes))
                .average()
                .orElseThrow();
    }

    /** Returns the pressure at a distance and a time in pixels, by Poisson's and Kirchhoff's formulas. */
    private static double pressure(Setup setup, double r, double t) {
        DoubleUnaryOperator gauss = square -> Math.exp(-square / (2 * WIDTH * WIDTH));
        if (setup.grid().dimensions() == 3) {
            return (r - t) * gauss.applyAsDouble((r - t) * (r - t)) / (2 * r);
        }
        double reach = Math.min(Math.PI, 12 * WIDTH / r);
        DoubleUnaryOperator onCircle = s -> Math.abs(s - r) > 6 * WIDTH
                ? 0
                : reach
                        / Math.PI
                        * mean(24, reach, angle -> gauss.applyAsDouble(r * r + s * s - 2 * r * s * Math.cos(angle)));
        DoubleUnaryOperator integral = setup.waves() == Waves.SLICE
                ? s -> onCircle.applyAsDouble(s) / 2
                : s -> s
                        * Math.PI
                        / 2
                        * mean(96, Math.PI / 2, angle -> Math.sin(angle) * onCircle.applyAsDouble(s * Math.sin(angle)));
        return (integral.applyAsDouble(t + 0.01) - integral.applyAsDouble(t - 0.01)) / 0.02;
    }

    private static FloatArray closedForm(Setup setup) {
        List<Position> places = setup.sensor().positions(setup.grid());
        Map<List<Float>, Double> known = new HashMap<>();
        return FloatArray.generate(
                i -> known.computeIfAbsent(
                        List.of(
                                (float) (places.get(i % places.size()).length()
                                        / setup.grid().pixel()),
                                (float) Math.max(
                                        0, (i / places.size() - setup.time().timeZero()) * setup.courant())),
                        at -> pressure(setup, at.get(0), at.get(1))),
                setup.dataShape());
    }

    @ParameterizedTest
    @CsvSource({
        "projection, probe, SLICE",
        "projection, probe, GRID",
        "projection, volume, GRID",
        "projection, ring, SLICE",
        "ring-fft, ring, GRID",
        "fft-exact, line, GRID",
        "kspace, line, GRID"
    })
    void aForwardModelGivesTheClosedFormAndHasItsAdjoint(String name, String sensor, Waves waves) {
        for (int seed = 0; seed < CASES; seed++) {
            Setup setup = drawn(seed, sensor, waves);
            try (Model model = patina.model(setup, Choice.auto().forward(name))) {
                FloatArray source = source(setup.grid());
                FloatArray data = FloatArray.of(model.forward(source.values()), setup.dataShape());
                assertThat(Samples.error(data, closedForm(setup)))
                        .as("%s", setup)
                        .isLessThan(0.01);
                SplittableRandom random = new SplittableRandom(seed);
                FloatArray other = FloatArray.generate(i -> data.values()[i] * random.nextDouble(2), data.shape());
                assertThat(Samples.dot(source, FloatArray.of(model.adjoint(other.values()), source.shape())))
                        .as("%s", setup)
                        .isCloseTo(Samples.dot(data, other), withinPercentage(0.01));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "backprojection, ring, SLICE, 0.1",
        "backprojection, ring, GRID, 0.1",
        "ring-fft, ring, GRID, 0.1",
        "backprojection, probe, SLICE, 0.99",
        "backprojection, volume, GRID, 0.999",
        "fft, line, GRID, 0.8"
    })
    void anInverseFindsTheSourceOfTheClosedForm(String name, String sensor, Waves waves, double error) {
        for (int seed = 0; seed < CASES; seed++) {
            Setup setup = drawn(seed, sensor, waves);
            try (Model model = patina.model(setup, Choice.auto().inverse(name))) {
                FloatArray image = FloatArray.of(
                        model.inverse(closedForm(setup).values()), setup.grid().shape());
                assertThat(Samples.error(image, source(setup.grid())))
                        .as("%s", setup)
                        .isLessThan(error);
            }
        }
    }
}
