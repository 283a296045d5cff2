package patina.operators.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.engine.TravelTimes;
import patina.spi.Couplant;
import patina.spi.DelayModel;
import patina.spi.FloatArray;
import patina.spi.ForwardModelProvider;
import patina.spi.Medium;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.testkit.Checks;
import patina.testkit.ForwardModelContract;
import patina.testkit.Setups;
import patina.testkit.TestContext;

/** The contract of any forward model, the adjoint included, through a map and a curved membrane; and the travel times themselves. */
class UnevenMediumTest extends ForwardModelContract {
    private static final double PIXEL = Setups.PIXEL;

    @Override
    protected ForwardModelProvider provider() {
        return new ProjectionForward();
    }

    @Override
    protected List<Setup> setups() {
        Setup ring = Setups.of(RingSensor.ring(7, 30 * PIXEL), 90, 19, 22);
        Couplant layer = Couplant.of(1400, new Position(0, -3 * PIXEL, 0), new Position(0, 1, 0), 60 * PIXEL);
        return Stream.of(
                        ring,
                        ring.toBuilder().waves(Waves.SLICE).build(),
                        Setups.of(Setups.bowl(9, 15 * PIXEL), 60, 6, 11, 9))
                .flatMap(setup -> Stream.of(
                                setup.medium().withCouplant(layer),
                                setup.medium()
                                        .withSoundSpeed(FloatArray.generate(
                                                i -> 1500 + 60 * Math.sin(0.02 * i),
                                                setup.grid().shape())))
                        .map(medium -> setup.toBuilder().medium(medium).build()))
                .toList();
    }

    private static NDArray through(Setup setup, NDArray image, boolean andBack) {
        try (TestContext context =
                new TestContext(setup, List.of()).withOperators(new ProjectionForward(), new Backprojection())) {
            NDArray data = context.forward().apply(image);
            return andBack ? context.inverse().apply(data) : data;
        }
    }

    /** All the way lies in a couplant, so the tissue's speed, by which the operators count, must not matter. */
    @ParameterizedTest
    @CsvSource({"2, GRID", "2, SLICE", "3, GRID"})
    void anEvenLayerGivesWhatAUniformMediumOfItsSpeedGives(int dimensions, Waves waves) {
        Setup uniform = (dimensions == 2
                        ? Setups.of(RingSensor.ring(96, 40 * PIXEL), 130, 31, 36)
                        : Setups.of(Setups.bowl(200, 30 * PIXEL), 100, 17, 18, 19))
                .toBuilder().waves(waves).build();
        Setup layered = uniform.toBuilder()
                .medium(Medium.of(1620)
                        .withCouplant(Couplant.of(1500, new Position(0, 1, 0), new Position(0, 1, 0), 0)))
                .build();
        try (NDManager manager = Torch.newManager()) {
            NDArray source = Tensors.of(
                            manager,
                            dimensions == 2
                                    ? Setups.gaussian(uniform.grid(), 2, 12, 20)
                                    : Setups.gaussian(uniform.grid(), 2, 8, 9, 9))
                    .expandDims(0);
            for (boolean andBack : new boolean[] {false, true}) {
                assertThat(Checks.relativeError(through(layered, source, andBack), through(uniform, source, andBack)))
                        .isLessThan(0.015);
            }
        }
    }

    /** A ray from the centre of a ball spends its radius in it. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aFasterBodyBringsSoundEarlyByItsChord(int dimensions) {
        Setup water = dimensions == 2
                ? Setups.of(RingSensor.ring(5, 60 * PIXEL), 130, 65, 65)
                : Setups.of(Setups.bowl(5, 60 * PIXEL), 130, 65, 65, 65);
        FloatArray ball =
                Setups.gaussian(water.grid(), 25, dimensions == 2 ? new double[] {32, 32} : new double[] {32, 32, 32});
        Setup body = water.toBuilder()
                .medium(water.medium()
                        .withSoundSpeed(FloatArray.generate(
                                i -> ball.values()[i] > Math.exp(-0.5) ? 1650 : 1500, ball.shape())))
                .build();
        TravelTimes times = TravelTimes.of(body, 8, 8, 8).orElseThrow();
        for (int d = 0; d < 5; d++) {
            double pixels = 60 * times.factor(d) + times.delay(d, 4, 4, 4);
            assertThat(pixels / body.medium().soundSpeed() * 1500).isCloseTo(35 + 25 * 1500 / 1650.0, within(0.1));
        }
    }

    /** Snell's law gives the way from its angles. */
    @Test
    void soundBendsAtAFlatMembrane() {
        double above = Math.toRadians(35);
        double below = Math.asin(Math.sin(above) * 1540 / 1397);
        Position detector = new Position(-(200 * Math.tan(above) + 100 * Math.tan(below)), -300, 0).times(PIXEL);
        Setup setup = Setups.of(PointSensor.of(List.of(detector)), 900, 33, 33).toBuilder()
                .medium(Medium.of(1540)
                        .withCouplant(Couplant.of(1397, new Position(0, -100 * PIXEL, 0), new Position(0, 1, 0), 0)))
                .build();
        assertThat(TravelTimes.of(setup, 1, 16, 16).orElseThrow().at(0, 16, 16))
                .isCloseTo(200 / Math.cos(above) * 1540 / 1397 + 100 / Math.cos(below), within(0.01));
    }

    @ParameterizedTest
    @EnumSource(Waves.class)
    void theSlopesInTheDelaysAreThoseOfFiniteDifferences(Waves waves) {
        Setup setup = Setups.of(RingSensor.ring(6, 40 * PIXEL), 130, 31, 36).toBuilder()
                .waves(waves)
                .build();
        try (TestContext context = new TestContext(setup, List.of())) {
            DelayModel model = new ProjectionForward()
                    .createDelayed(context, 4, f -> Math.exp(-Math.pow(f / 3e6, 2)))
                    .orElseThrow();
            NDArray image = Tensors.of(context.manager(), Setups.gaussian(setup.grid(), 3, 12, 20))
                    .expandDims(0);
            NDArray data = context.random(1, 1, setup.dataShape());
            NDArray delays = context.random(2, 6, 3, 4).mul(0.5);
            model.setDelays(Tensors.toArray(delays));
            Checks.assertGradient(
                    "the delays", Tensors.of(context.manager(), model.slopes(image, data)), delays, () -> {
                        model.setDelays(Tensors.toArray(delays));
                        return Tensors.dot(model.apply(image), data);
                    });
        }
    }
}
