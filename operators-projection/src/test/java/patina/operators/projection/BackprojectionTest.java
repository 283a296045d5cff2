package patina.operators.projection;

import patina.spi.InverseProvider;
import patina.testkit.InverseContract;

class BackprojectionTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new Backprojection();
    }
}
