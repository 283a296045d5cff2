package example.landweber;

import patina.spi.SolverProvider;
import patina.testkit.SolverContract;

class LandweberTest extends SolverContract {
    @Override
    protected SolverProvider provider() {
        return new Landweber();
    }
}
