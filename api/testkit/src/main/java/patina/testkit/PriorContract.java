package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.PlanarSensor;
import patina.spi.Prior;
import patina.spi.PriorProvider;
import patina.spi.Setting;

/** The contract of a {@link Prior}. */
public abstract class PriorContract {
    private static final int CALLS = 10;

    /** For subclasses. */
    protected PriorContract() {}

    /** Returns the provider under test. */
    protected abstract PriorProvider provider();

    /** Returns the options to test with. */
    protected List<Setting> settings() {
        return List.of();
    }

    /** Returns a 2D image of the kind that the prior favours, with a peak of about 1. */
    protected FloatArray favoured() {
        return FloatArray.generate(i -> Math.hypot(i % 24 - 11, Math.floorDiv(i, 24) - 9) < 6 ? 1 : 0, 20, 24);
    }

    private void withNoisyImages(BiConsumer<UnaryOperator<NDArray>, NDArray> check) {
        int[] shape = favoured().shape();
        try (TestContext context =
                new TestContext(Setups.of(PlanarSensor.line(4, Setups.PIXEL), 8, shape), settings())) {
            Prior prior = provider().create(context);
            NDArray noisy = context.random(1, 2, shape).mul(0.1).add(Tensors.of(context.manager(), favoured()));
            check.accept(
                    values -> Scope.array(values, () -> {
                        Prior.Proximal proximal = prior.start(values);
                        NDArray weights = Tensors.peaks(values).onesLike().mul(0.1);
                        NDArray steps = values.get("0:1").onesLike();
                        IntStream.range(1, CALLS).forEach(call -> proximal.apply(values, steps, weights));
                        return proximal.apply(values, steps, weights);
                    }),
                    noisy);
        }
    }

    /** Checks that it does more for a noisy image than the bound at zero does. */
    @Test
    public void takesNoiseAwayAndLeavesNothingNegative() {
        withNoisyImages((map, noisy) -> {
            NDArray clean = noisy.zerosLike().add(Tensors.of(noisy.getManager(), favoured()));
            NDArray result = map.apply(noisy);
            assertThat(Tensors.toArray(result).statistics().getMin()).isNotNegative();
            assertThat(Checks.relativeError(result, clean))
                    .isLessThan(0.9 * Checks.relativeError(noisy.maximum(0), clean));
        });
    }

    /** Checks ownership, and that neither solves nor frames share a state. */
    @Test
    public void keepsItsInputAndLeaksNothing() {
        withNoisyImages((map, noisy) -> {
            Checks.assertWellBehaved(map, noisy, noisy.getManager());
            Checks.assertFramesIndependent(map, noisy, 1e-3);
        });
    }
}
