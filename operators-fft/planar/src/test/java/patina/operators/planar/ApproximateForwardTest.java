package patina.operators.planar;

import patina.spi.ForwardModelProvider;
import patina.testkit.ForwardModelContract;

class ApproximateForwardTest extends ForwardModelContract {
    @Override
    protected ForwardModelProvider provider() {
        return new ApproximateForward();
    }
}
