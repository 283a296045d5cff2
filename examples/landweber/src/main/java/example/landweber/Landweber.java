package example.landweber;

import ai.djl.ndarray.NDArray;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.engine.Operators;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.spi.ForwardModel;
import patina.spi.Iterate;
import patina.spi.Option;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** A classical solver: gradient steps on the misfit, each followed by a clip at zero. */
@Component(service = SolverProvider.class)
public final class Landweber implements SolverProvider {
    private static final Option<Integer> ITERATIONS = Option.integer("iterations", 50, 1, 10_000, "Number of steps");

    @Override
    public String name() {
        return "landweber";
    }

    @Override
    public String description() {
        return "Projected gradient steps on the misfit";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(ITERATIONS);
    }

    @Override
    public Solver create(SolverContext context) {
        ForwardModel forward = context.forward();
        int iterations = context.get(ITERATIONS);
        double norm = Operators.norm(
                forward, context.manager(), context.setup().grid().shape());

        return (y, listener) -> Scope.array(y, () -> {
            NDArray x = forward.adjoint(y).zerosLike();
            for (int k = 1; k <= iterations; k++) {
                Scope.run(() -> {
                    NDArray slope = forward.adjoint(y.sub(forward.apply(x)));
                    Tensors.assign(x, x.add(slope.div(norm * norm)).maximum(0));
                });
                listener.accept(Iterate.of(k, iterations, x));
            }
            return x;
        });
    }
}
