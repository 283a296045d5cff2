package patina.operators.kwave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.FloatArray;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class PhysicsTest {
    private static final Setup LINE = Setups.of(PlanarSensor.line(30, Setups.PIXEL), 70, 22, 30);

    private final NDManager manager = Torch.newManager();

    @AfterEach
    void close() {
        manager.close();
    }

    private NDArray simulate(Setup setup, FloatArray image, String... settings) {
        try (TestContext context =
                new TestContext(setup, Stream.of(settings).map(Setting::parse).toList())) {
            return new KSpaceForward()
                    .create(context)
                    .apply(Tensors.of(manager, image).expandDims(0));
        }
    }

    private static Setup withDensity(IntToDoubleFunction byColumn) {
        FloatArray map = FloatArray.generate(i -> byColumn.applyAsDouble(i % 30), 22, 30);
        return LINE.toBuilder().medium(LINE.medium().withDensity(map)).build();
    }

    @Test
    void aDensityStepAndItsMirrorImageGiveMirroredTraces() {
        FloatArray source = Setups.gaussian(LINE.grid(), 2, 10, 14.5);
        NDArray left = simulate(withDensity(column -> column < 10 ? 2000 : 1000), source);
        assertThat(Checks.relativeError(
                        left.flip(2), simulate(withDensity(column -> column >= 20 ? 2000 : 1000), source)))
                .isLessThan(1e-3);
        assertThat(Checks.relativeError(left.flip(2), left)).isGreaterThan(0.1);
    }

    @Test
    void theTransposedProblemWithTransposedLayersGivesTheSameTrace() {
        FloatArray source = Setups.gaussian(LINE.grid(), 1, 8, 11);
        Setup upright = Setups.of(PointSensor.of(List.of(new Position(3.3e-4, -7.1e-4, 0))), 90, 22, 30);
        Setup turned = Setups.of(PointSensor.of(List.of(new Position(-7.1e-4, 3.3e-4, 0))), 90, 30, 22);
        assertThat(Checks.relativeError(
                        simulate(upright, source, "layer=5", "side-layer=9"),
                        simulate(turned, source.transpose(), "layer=9", "side-layer=5")))
                .isLessThan(1e-4);
    }

    @Test
    void aLongTimeStepInAStrongContrastStaysBounded() {
        Setup setup = withDensity(column -> column < 15 ? 50 : 2000).toBuilder()
                .time(TimeAxis.of(60, 200e-9))
                .build();
        assertThat(simulate(setup, Setups.gaussian(LINE.grid(), 1, 10, 17))
                        .abs()
                        .max()
                        .getFloat())
                .isBetween(0.01f, 2f);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.0, 1.01, 1.1, 2.0})
    void anAbsorptionPowerGivesFiniteDataOrANamedRefusal(double power) {
        Setup setup = LINE.toBuilder()
                .medium(LINE.medium().withAbsorption(0.75, power))
                .build();
        new KSpaceForward()
                .objection(setup)
                .ifPresentOrElse(reason -> assertThat(reason).contains("power"), () -> assertThat(
                                simulate(setup, Setups.gaussian(LINE.grid(), 1, 10, 17))
                                        .abs()
                                        .max()
                                        .getFloat())
                        .isBetween(0.01f, 1f));
    }

    @Test
    void bothLibrariesGiveTheSameData() {
        FloatArray source = Setups.gaussian(LINE.grid(), 0.7, 10, 17);
        assertThat(Checks.relativeError(simulate(LINE, source, "fft=jtransforms"), simulate(LINE, source)))
                .isLessThan(1e-4);
    }

    @Test
    void smoothingLowersAPointAndLeavesAWideSourceAlone() {
        Setup setup = Setups.of(PointSensor.of(List.of(new Position(0, 0, 0))), 2, 21, 21);
        assertThat(simulate(setup, Setups.gaussian(setup.grid(), 0.3, 10, 10), "smooth=true")
                        .getFloat(0, 0, 0))
                .isBetween(0.1f, 0.3f);
        assertThat(simulate(setup, Setups.gaussian(setup.grid(), 50, 10, 10), "smooth=true")
                        .getFloat(0, 0, 0))
                .isCloseTo(1, within(0.01f));
    }
}
