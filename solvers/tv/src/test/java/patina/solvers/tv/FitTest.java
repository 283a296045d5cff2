package patina.solvers.tv;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import patina.engine.RegularisedFit;
import patina.spi.PassBand;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.testkit.Setups;
import patina.testkit.SolverContract;
import patina.testkit.TestContext;

class FitTest extends SolverContract {
    private static final Setup SCANNER =
            Setups.smallLine().toBuilder().passBand(new PassBand(0, 6e6)).build();

    @Override
    protected SolverProvider provider() {
        return new Fit();
    }

    @Override
    protected void withSolver(BiConsumer<Solver, TestContext> check) {
        try (TestContext context = new TestContext(SCANNER, List.of())) {
            check.accept(provider().create(context), context);
        }
    }

    @Override
    protected OptionalDouble errorOnAKnownSource() {
        return OptionalDouble.of(0.2);
    }

    @Test
    void stopsByItselfUnlessTheIterationsAreSet() {
        assertThat(iterations(List.of())).isBetween(3, 149);
        assertThat(iterations(List.of(new Setting("iterations", "170")))).isEqualTo(170);
    }

    private int iterations(List<Setting> settings) {
        try (TestContext context = new TestContext(SCANNER, settings)) {
            AtomicInteger count = new AtomicInteger();
            assertThat(provider().create(context))
                    .isInstanceOf(RegularisedFit.class)
                    .satisfies(solver -> solver.reconstruct(data(context), iterate -> count.incrementAndGet()));
            return count.get();
        }
    }
}
