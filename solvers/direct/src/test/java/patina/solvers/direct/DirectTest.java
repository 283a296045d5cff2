package patina.solvers.direct;

import patina.spi.SolverProvider;
import patina.testkit.SolverContract;

class DirectTest extends SolverContract {
    @Override
    protected SolverProvider provider() {
        return new Direct();
    }
}
