package patina.solvers.tv;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.spi.Setting;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.SolverContract;
import patina.testkit.TestContext;

class TotalVariationTest extends SolverContract {
    @Override
    protected SolverProvider provider() {
        return new TotalVariation();
    }

    @Override
    protected OptionalDouble errorOnAKnownSource() {
        return OptionalDouble.of(0.05);
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("iterations=30").map(Setting::parse).toList();
    }

    @Test
    void recoversAPositiveImageAndFlattensItUnderAHeavyWeight() {
        assertThat(solve("0", (image, truth) -> Checks.relativeError(image, truth)))
                .isLessThan(1e-3);
        assertThat(solve("50", (image, truth) ->
                        (double) image.max().sub(image.min()).div(truth.max()).getFloat()))
                .isLessThan(0.1);
    }

    private double solve(String lambda, BiFunction<NDArray, NDArray, Double> measure) {
        try (TestContext context = new TestContext(
                Setups.smallLine(), List.of(new Setting("lambda", lambda), new Setting("iterations", "2000")))) {
            NDArray truth = context.random(1, 1, 9, 10).abs();
            return measure.apply(
                    provider().create(context).reconstruct(context.forward().apply(truth), Solver.Listener.NONE),
                    truth);
        }
    }
}
