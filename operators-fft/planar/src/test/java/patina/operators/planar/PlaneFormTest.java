package patina.operators.planar;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.engine.Operators;
import patina.engine.Tensors;
import patina.spi.ForwardModelProvider;
import patina.spi.Inverse;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.testkit.Checks;
import patina.testkit.ForwardModelContract;
import patina.testkit.Setups;
import patina.testkit.TestContext;

/** The contract checks the adjoints. The tests here set the values against the closed form of a Gaussian ball's sound. */
class PlaneFormTest extends ForwardModelContract {
    private static final double WIDTH = 1.7;
    private static final double[] CENTRE = {10.3, 11.2, 15.6};

    @Override
    protected ForwardModelProvider provider() {
        return new ExactForward();
    }

    @Override
    protected List<Setup> setups() {
        return List.of(plane(6, 5, 2, 1.37, -4.5), plane(1, 9, 1, 0.6, 2), plane(4, 4, 3, 3, 0));
    }

    private static Setup plane(int alongY, int alongX, double pitchY, double pitchX, double timeZero) {
        Setup setup = Setups.of(
                PlanarSensor.plane(alongY, alongX, pitchY * Setups.PIXEL, pitchX * Setups.PIXEL), 56, 21, 24, 27);
        return setup.toBuilder().time(setup.time().withTimeZero(timeZero)).build();
    }

    private static NDArray ballsSound(TestContext context) {
        Setup setup = context.setup();
        List<double[]> places = setup.detectorIndices();
        return Tensors.table(
                context.manager(),
                i -> {
                    double[] at = places.get(i % places.size());
                    double r = Math.sqrt(IntStream.range(0, 3)
                            .mapToDouble(axis -> Math.pow(at[axis] - CENTRE[axis], 2))
                            .sum());
                    double u = r - (i / places.size() - setup.time().timeZero()) * setup.courant();
                    return u / (2 * r) * Math.exp(-u * u / (2 * WIDTH * WIDTH));
                },
                Tensors.batch(1, setup.dataShape()));
    }

    private static NDArray ball(TestContext context) {
        return Tensors.of(context.manager(), Setups.gaussian(context.setup().grid(), WIDTH, CENTRE))
                .expandDims(0);
    }

    @ParameterizedTest
    @CsvSource({"24, 27, 1, 1, 0", "12, 13, 2, 2, 0", "11, 16, 2, 1.37, 3.4", "9, 8, 3.3, 4, -12.5", "40, 7, 0.5, 1, 0"
    })
    void aBallSoundsAsItsClosedFormAtAnyPitchAndStart(
            int alongY, int alongX, double pitchY, double pitchX, double timeZero) {
        try (TestContext context = new TestContext(plane(alongY, alongX, pitchY, pitchX, timeZero), List.of())) {
            assertThat(Checks.relativeError(
                            new ExactForward().create(context).apply(ball(context)), ballsSound(context)))
                    .isLessThan(3e-4);
            assertThat(Checks.relativeError(
                            new ApproximateForward().create(context).apply(ball(context)), ballsSound(context)))
                    .isLessThan(0.15);
        }
    }

    @Test
    void aFewPointsKeepTheAmplitudeOfAll() {
        Setup all = plane(24, 27, 1, 1, 0);
        Setup some = all.toBuilder()
                .deadChannels(new SplittableRandom(1)
                        .ints(0, 24 * 27)
                        .distinct()
                        .limit(3 * 24 * 27 / 4)
                        .boxed()
                        .toList())
                .build();
        try (TestContext context = new TestContext(all, List.of())) {
            Inverse inverse = new FftInverse().create(context);
            NDArray whole = inverse.apply(ballsSound(context));
            NDArray part = Operators.inverse(inverse, some, context.manager()).apply(ballsSound(context));
            assertThat(Tensors.dot(part, whole) / Tensors.dot(whole, whole)).isBetween(0.9, 1.1);
        }
    }
}
