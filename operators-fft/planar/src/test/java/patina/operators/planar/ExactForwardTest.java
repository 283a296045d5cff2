package patina.operators.planar;

import patina.spi.ForwardModelProvider;
import patina.testkit.ForwardModelContract;

class ExactForwardTest extends ForwardModelContract {
    @Override
    protected ForwardModelProvider provider() {
        return new ExactForward();
    }
}
