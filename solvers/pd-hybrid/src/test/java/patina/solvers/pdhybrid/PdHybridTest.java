package patina.solvers.pdhybrid;

import ai.djl.ndarray.NDList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.spi.Parameter;
import patina.spi.Setting;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;
import patina.testkit.Checks;
import patina.testkit.TrainableSolverContract;

class PdHybridTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new PdHybrid();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("iterations=60", "tolerance=0", "anderson=joint", "step-scale=0.7")
                .map(Setting::parse)
                .toList();
    }

    @Override
    protected boolean followsFinalLoss(Parameter parameter) {
        return parameter.name().contains("2.");
    }

    @Test
    void theUnrolledPartIsTrainedOnItsOwnResult() {
        withSolver((built, context) -> {
            TrainableSolver solver = (TrainableSolver) built;
            NDList gradients = Tape.zeroGradients(solver.parameters());
            solver.addGradients(data(context), images -> images.square().sum(), gradients);
            Checks.assertGradient(
                    "the first correction",
                    gradients.head(),
                    solver.parameters().get(0).array(),
                    () -> {
                        List<Double> norms = new ArrayList<>();
                        solver.reconstruct(data(context), iterate -> norms.add(Tensors.norm(iterate.image())));
                        return Math.pow(norms.get(4), 2);
                    });
        });
    }
}
