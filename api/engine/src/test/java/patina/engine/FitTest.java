package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import patina.spi.Element;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.LinearOperator;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

/** The instrument, the window and the whitening, against answers that are worked out by hand. */
class FitTest {
    private static final int SAMPLES = 200;

    /** Sound crosses half a pixel in a sample, and the one detector is 50 pixels right of the centre of 21 x 21. */
    private static final Setup ONE = Setup.builder(
                    Grid.of(1e-4, 21, 21),
                    RingSensor.ring(1, 50e-4),
                    TimeAxis.of(SAMPLES, 1e-4 / 3000),
                    Medium.of(1500))
            .waves(Waves.SLICE)
            .build();

    private final NDManager manager = Torch.newManager();

    @AfterEach
    void close() {
        manager.close();
    }

    private float[] through(LinearOperator map, IntToDoubleFunction trace) {
        return Tensors.toArray(map.apply(Tensors.of(manager, FloatArray.generate(trace, 1, SAMPLES, 1))))
                .values();
    }

    private static double burst(double sample, double phase) {
        return Math.exp(-Math.pow((sample - 100) / 20, 2)) * Math.cos(0.5 * (sample - 100) + phase);
    }

    @Test
    void anInstrumentScalesDelaysAndTurnsABurstAndConditioningUndoesThat() {
        Setup setup = ONE.toBuilder()
                .elements(List.of(
                        Element.POINT.withGain(3).withDelay(2.5 * ONE.time().dt())))
                .transducer(Transducer.flat(ONE.time()).withPhase(1))
                .sliceThickness(OptionalDouble.of(2e-4))
                .build();
        assertThat(through(Instrument.recording(setup, manager), n -> burst(n, 0)))
                .containsExactly(
                        FloatArray.generate(n -> 6 * burst(n - 2.5, 1), SAMPLES).values(), within(1e-3f));
        assertThat(through(Instrument.conditioning(setup, manager), n -> 6 * burst(n - 2.5, 1)))
                .containsExactly(FloatArray.generate(n -> burst(n, 0), SAMPLES).values(), within(1e-3f));
    }

    /** The image reaches from 40 to hypot(60, 10) pixels, and the window 3 pixels further. */
    @Test
    void theWindowHoldsTheTimesAndFrequenciesOfTheImage() {
        FitWindow window = new FitWindow(ONE);
        assertThat(through(window.times(manager), n -> 1))
                .containsExactly(FloatArray.generate(n -> n > 74 && n < 128 ? 1 : 0, SAMPLES)
                        .values());
        assertThat(window.share(7.5e6)).isZero();
        assertThat(window.share(5e6)).isCloseTo(1 / (1 + 0.15 * 0.15), within(0.003));
        assertThat(window.share(1500 / (0.7 * 21e-4))).isCloseTo(0.5 / (1 + 0.15 * 0.15), within(1e-6));
    }

    /** The model copies pixels to samples, and then takes differences, whose gain is 2 sin(pi f dt). */
    @Test
    void whiteningEvensOutAModelsGain() {
        Setup setup = Setup.builder(
                        Grid.of(1e-4, 100, 40),
                        PlanarSensor.line(40, 1e-4),
                        TimeAxis.of(100, 1e-4 / 1500),
                        Medium.of(1500))
                .build();
        LinearMap model = Maps.along(
                -2,
                SparseMatrix.of(100, 100, (n, row) -> {
                            row.add(n, 1);
                            row.add(Math.max(0, n - 1), -1);
                        })
                        .asMap());
        Whitening whitening = new Whitening(model, setup, manager);
        double[] gains = DoubleStream.of(0.4, 0.8, 1.6)
                .map(k -> {
                    NDArray wave = Tensors.table(
                            manager, i -> Math.sin(k * (i / 40)) * Math.sin(Math.PI * (i / 40) / 99), 1, 100, 40);
                    return Tensors.norm(whitening.model().apply(wave)) / Tensors.norm(wave);
                })
                .toArray();
        // Unweighted, the gains are 0.40, 0.78 and 1.43.
        assertThat(Arrays.stream(gains).boxed()).allMatch(gain -> gain > 0.6 && gain < 1);
        assertThat(Whitening.blindShare(setup.toBuilder()
                        .sensor(RingSensor.arc(91, 1e-2, 0, Math.toRadians(91)))
                        .build()))
                .isCloseTo(0.5, within(1e-9));
    }

    @Test
    void filtersThatMeetGiveWhatTheyGiveOneByOne() {
        // So many values pass in parts.
        Setup setup = ONE.toBuilder().sensor(RingSensor.ring(700, 50e-4)).build();
        List<LinearMap> steps = List.of(
                Filters.delays(manager, setup, d -> 1e-10 * d),
                new FitWindow(setup).times(manager),
                Filters.complex(manager, setup, f -> 1 / (1 + f / 1e6), f -> 0.7));
        LinearMap joined = steps.stream().reduce(LinearMap::then).orElseThrow();
        NDArray x = Tensors.random(manager, 1, 2, SAMPLES, 700);
        NDArray y = Tensors.random(manager, 2, 2, SAMPLES, 700);
        NDArray apart = steps.get(2).apply(steps.get(1).apply(steps.get(0).apply(x)));
        assertThat(Tensors.norm(joined.apply(x).sub(apart))).isLessThan(1e-5 * Tensors.norm(apart));
        assertThat(Tensors.dot(x, joined.adjoint(y)))
                .isCloseTo(Tensors.dot(apart, y), within(1e-6 * Tensors.norm(apart) * Tensors.norm(y)));
    }
}
