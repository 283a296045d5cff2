package patina.solvers.direct;

import java.util.OptionalDouble;
import patina.spi.SolverProvider;
import patina.testkit.SolverContract;

class DirectTest extends SolverContract {
    /** A line hears only half of the directions. */
    @Override
    protected OptionalDouble errorOnAKnownSource() {
        return OptionalDouble.of(0.7);
    }

    @Override
    protected SolverProvider provider() {
        return new Direct();
    }
}
