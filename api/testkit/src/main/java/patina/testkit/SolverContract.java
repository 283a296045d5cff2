package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.ndarray.NDArray;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverProvider;
import patina.spi.TrainableSolver;

/** The contract of a {@link Solver}. For a trainable one, extend {@link TrainableSolverContract}. */
public abstract class SolverContract {
    /** For subclasses. */
    protected SolverContract() {}

    /** Returns the provider under test. */
    protected abstract SolverProvider provider();

    /** Returns the options to test with. */
    protected List<Setting> settings() {
        return List.of();
    }

    /** Returns the setup to test on. Another may be {@link Setups#smallPlane}. */
    protected Setup setup() {
        return Setups.smallLine();
    }

    /** Returns the data of two positive images. */
    protected static NDArray data(TestContext context) {
        return context.forward()
                .apply(context.random(1, 2, context.setup().grid().shape())
                        .abs()
                        .add(0.5));
    }

    /** Builds the solver, with its parameters moved off their start, and runs a check on it. */
    protected void withSolver(BiConsumer<Solver, TestContext> check) {
        try (TestContext context = new TestContext(setup(), settings())) {
            Solver solver = provider().create(context);
            if (solver instanceof TrainableSolver trainable) {
                Checks.perturb(trainable.parameters());
            }
            check.accept(solver, context);
        }
    }

    /** Checks shapes and the listener. */
    @Test
    public void reportsEachIterateAndReturnsTheLast() {
        withSolver((solver, context) -> {
            List<Integer> numbers = new ArrayList<>();
            Deque<FloatArray> images = new ArrayDeque<>();
            NDArray result = solver.reconstruct(data(context), iterate -> {
                assertThat(iterate.number()).isLessThanOrEqualTo(iterate.limit());
                numbers.add(iterate.number());
                images.add(Tensors.toArray(iterate.image()));
            });
            assertThat(Tensors.sizes(result))
                    .isEqualTo(Tensors.batch(2, context.setup().grid().shape()));
            assertThat(numbers)
                    .isNotEmpty()
                    .isEqualTo(IntStream.rangeClosed(1, numbers.size()).boxed().toList());
            assertThat(Tensors.toArray(result).values())
                    .isEqualTo(images.getLast().values());
        });
    }

    /** Checks that results are in the data's units. */
    @Test
    public void imageScalesWithTheDataAndIsZeroForZeros() {
        withSolver((solver, context) -> {
            NDArray data = data(context);
            NDArray image = solver.reconstruct(data, Solver.Listener.NONE);
            assertThat(Tensors.norm(image))
                    .as("the norm of the image of positive sources")
                    .isGreaterThan(0.0);
            assertThat(Checks.relativeError(solver.reconstruct(data.mul(1000), Solver.Listener.NONE), image.mul(1000)))
                    .isLessThan(1e-3);
            assertThat(Tensors.norm(solver.reconstruct(data.zerosLike(), Solver.Listener.NONE)))
                    .isZero();
        });
    }

    /** Returns the relative error within which the solver must find a source from exact data. Without one, as for an untrained network, that test is reported as skipped. */
    protected OptionalDouble errorOnAKnownSource() {
        return OptionalDouble.empty();
    }

    /** Checks that the image is the source, if {@link #errorOnAKnownSource} asks for that. */
    @Test
    public void findsAKnownSource() {
        assumeTrue(
                errorOnAKnownSource().isPresent(), "errorOnAKnownSource() gives no bound, so the image is not checked");
        errorOnAKnownSource()
                .ifPresent(allowed -> withSolver((solver, context) -> {
                    Grid grid = context.setup().grid();
                    double[] centre = Arrays.stream(grid.shape())
                            .mapToDouble(size -> 0.45 * size)
                            .toArray();
                    NDArray source = Tensors.of(context.manager(), Setups.gaussian(grid, 2, centre))
                            .expandDims(0);
                    assertThat(Checks.relativeError(
                                    solver.reconstruct(context.forward().apply(source), Solver.Listener.NONE), source))
                            .as("the error of the image of a Gaussian")
                            .isLessThan(allowed);
                }));
    }

    /** Checks ownership. */
    @Test
    public void keepsItsInputAndLeaksNothing() {
        withSolver((solver, context) -> {
            Checks.assertWellBehaved(
                    data -> solver.reconstruct(data, Solver.Listener.NONE), data(context), context.manager());
            Checks.assertFramesIndependent(data -> solver.reconstruct(data, Solver.Listener.NONE), data(context), 1e-3);
        });
    }

    /** Checks cancellation. */
    @Test
    public void stopsWithoutALeakWhenTheListenerThrows() {
        withSolver((solver, context) -> {
            NDArray data = data(context);
            int before = context.manager().getManagedArrays().size();
            assertThatThrownBy(() -> solver.reconstruct(data, iterate -> {
                        throw new CancellationException();
                    }))
                    .isInstanceOf(CancellationException.class);
            assertThat(context.manager().getManagedArrays().size()).isEqualTo(before);
        });
    }
}
