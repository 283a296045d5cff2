package patina.solvers.universal;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import org.junit.jupiter.api.Test;
import patina.solvers.common.Unrolled;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.SolverContract;
import patina.testkit.TestContext;

class FinishedTest extends SolverContract {
    @Override
    protected SolverProvider provider() {
        return new Universal();
    }

    @Override
    protected Setup setup() {
        return Setups.smallPlane();
    }

    @Override
    protected List<Setting> settings() {
        return finishedBy(3);
    }

    private static List<Setting> finishedBy(int steps) {
        return List.of(Unrolled.ITERATIONS.is(2), new Setting("finish", Integer.toString(steps)));
    }

    @Test
    void theFitTakesUpWhatAPoorNetworkLeavesUnexplained() {
        assertThat(misfit(20)).isLessThan(0.75 * misfit(0));
    }

    private double misfit(int steps) {
        try (TestContext context = new TestContext(setup(), finishedBy(steps))) {
            TrainableSolver solver = new Universal().create(context);
            Checks.perturb(solver.parameters());
            NDArray data = data(context);
            return Checks.relativeError(context.forward().apply(solver.reconstruct(data, Solver.Listener.NONE)), data);
        }
    }
}
