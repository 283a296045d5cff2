package patina.operators.projection;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import patina.engine.Tensors;
import patina.spi.Grid;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Sensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class VolumeTest {
    private static final double WIDTH = 1.6;

    /** Returns the closed form of the wave of a Gaussian ball of peak 1, at a place in voxels from the centre. */
    private static NDArray wave(TestContext context, Position centre) {
        Setup setup = context.setup();
        List<Position> places = setup.sensor().positions(setup.grid());
        DoubleUnaryOperator outgoing = u -> u * Math.exp(-u * u / (2 * WIDTH * WIDTH));
        return Tensors.table(
                context.manager(),
                i -> {
                    double r = places.get(i % places.size())
                            .times(1 / Setups.PIXEL)
                            .distanceTo(centre);
                    double t = (i / places.size() - setup.time().timeZero()) * setup.courant();
                    return (outgoing.applyAsDouble(r - t) + outgoing.applyAsDouble(r + t)) / (2 * r);
                },
                Tensors.batch(1, setup.dataShape()));
    }

    private static NDArray ball(TestContext context, Position centre) {
        Grid grid = context.setup().grid();
        return Tensors.of(context.manager(), Setups.gaussian(grid, WIDTH, grid.indexOf(centre.times(Setups.PIXEL))))
                .expandDims(0);
    }

    private static Sensor lattice(int rows, int columns, BiFunction<Integer, Integer, Position> place) {
        return PointSensor.of(IntStream.range(0, rows * columns)
                .mapToObj(i -> place.apply(i / columns, i % columns).times(Setups.PIXEL))
                .toList());
    }

    static Stream<Named<Setup>> arrays() {
        Function<Sensor, Setup> round = sensor -> Setups.of(sensor, 220, 28, 30, 33);
        List<Position> lower = Setups.bowl(300, 50 * Setups.PIXEL).positions();
        return Stream.of(
                Named.of("bowl", Setups.of(Setups.bowl(512, 400 * Setups.PIXEL), 760, 28, 30, 33)),
                Named.of(
                        "coarse record",
                        round.apply(Setups.bowl(512, 60 * Setups.PIXEL)).toBuilder()
                                .time(TimeAxis.of(80, 80e-9).withTimeZero(-7.3))
                                .build()),
                Named.of(
                        "sphere",
                        round.apply(PointSensor.of(
                                Stream.concat(lower.stream(), lower.stream().map(place -> place.times(-1)))
                                        .toList()))),
                Named.of(
                        "cylinder",
                        round.apply(lattice(
                                20,
                                48,
                                (z, k) -> new Position(
                                        40 * Math.cos(k * Math.PI / 24),
                                        40 * Math.sin(k * Math.PI / 24),
                                        3.0 * z - 28.5)))),
                Named.of(
                        "plane of unequal pitches",
                        round.apply(lattice(25, 90, (y, x) -> new Position(x - 44.5, 3.5 * y - 42, -13.5)))));
    }

    @ParameterizedTest
    @MethodSource("arrays")
    void theModelGivesTheWaveOfABall(Setup setup) {
        try (TestContext context = new TestContext(setup, List.of())) {
            Position centre = new Position(4.3, -2.6, 1.2);
            double error = Checks.relativeError(
                    new ProjectionForward().create(context).apply(ball(context, centre)), wave(context, centre));
            assertThat(error).isLessThan(0.02);
        }
    }

    @ParameterizedTest
    @MethodSource("arrays")
    void theInversePutsABallInItsVoxelAtItsHeight(Setup setup) {
        try (TestContext context = new TestContext(setup, List.of())) {
            for (Position centre : List.of(new Position(4, -2.5, 1.5), new Position(-9, 7.5, -6.5))) {
                NDArray image = new Backprojection().create(context).apply(wave(context, centre));
                assertThat(image.argMax().getLong())
                        .isEqualTo(ball(context, centre).argMax().getLong());
                assertThat(image.max().getFloat()).isBetween(0.9f, 1.1f);
            }
        }
    }
}
