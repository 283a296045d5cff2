package example.landweber;

import java.util.OptionalDouble;
import patina.spi.SolverProvider;
import patina.testkit.SolverContract;

class LandweberTest extends SolverContract {
    @Override
    protected SolverProvider provider() {
        return new Landweber();
    }

    @Override
    protected OptionalDouble errorOnAKnownSource() {
        return OptionalDouble.of(0.05);
    }
}
