package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.spi.Parameter;
import patina.spi.Solver;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;

/** The contract of a {@link TrainableSolver}. */
public abstract class TrainableSolverContract extends SolverContract {
    /** For subclasses. */
    protected TrainableSolverContract() {}

    @Override
    protected abstract TrainableSolverProvider provider();

    /** Tells whether a parameter is trained on the loss of the final image, as all are unless a scheme has stages. */
    protected boolean followsFinalLoss(Parameter parameter) {
        return true;
    }

    /** Checks every parameter's gradient, the loss that is returned, and that a step leaves no array behind. */
    @Test
    public void gradientsAgreeWithFiniteDifferences() {
        withSolver((built, context) -> {
            TrainableSolver solver = (TrainableSolver) built;
            List<Parameter> parameters = solver.parameters();
            assertThat(parameters).extracting(Parameter::name).isNotEmpty().doesNotHaveDuplicates();
            NDArray data = data(context);
            NDList gradients = Tape.zeroGradients(parameters);
            int before = context.manager().getManagedArrays().size();
            double value = solver.addGradients(data, images -> images.square().sum(), gradients);
            assertThat(context.manager().getManagedArrays().size())
                    .as("arrays after a step")
                    .isEqualTo(before);
            DoubleSupplier loss = () -> Math.pow(Tensors.norm(solver.reconstruct(data, Solver.Listener.NONE)), 2);
            assertThat(value).isCloseTo(loss.getAsDouble(), within(1e-3 * value));
            IntStream.range(0, parameters.size())
                    .filter(i -> followsFinalLoss(parameters.get(i)))
                    .forEach(i -> Checks.assertGradient(
                            parameters.get(i).name(),
                            gradients.get(i),
                            parameters.get(i).array(),
                            loss));
        });
    }
}
