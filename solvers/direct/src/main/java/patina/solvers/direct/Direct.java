package patina.solvers.direct;

import ai.djl.ndarray.NDArray;
import org.osgi.service.component.annotations.Component;
import patina.engine.Scope;
import patina.spi.Inverse;
import patina.spi.Iterate;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** Applies the inverse once. */
@Component(service = SolverProvider.class)
public final class Direct implements SolverProvider {
    @Override
    public String name() {
        return "direct";
    }

    @Override
    public String description() {
        return "One application of the inverse";
    }

    @Override
    public int rank() {
        return 1;
    }

    @Override
    public Solver create(SolverContext context) {
        Inverse inverse = context.inverse();
        return (data, listener) -> Scope.array(data, () -> {
            NDArray image = inverse.apply(data);
            listener.accept(Iterate.of(1, 1, image));
            return image;
        });
    }
}
