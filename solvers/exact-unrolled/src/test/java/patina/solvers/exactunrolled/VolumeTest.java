package patina.solvers.exactunrolled;

import patina.spi.Setup;
import patina.testkit.Setups;

class VolumeTest extends ExactUnrolledTest {
    @Override
    protected Setup setup() {
        return Setups.smallPlane();
    }
}
