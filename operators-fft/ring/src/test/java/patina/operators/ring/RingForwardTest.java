package patina.operators.ring;

import patina.spi.ForwardModelProvider;
import patina.testkit.ForwardModelContract;

class RingForwardTest extends ForwardModelContract {
    @Override
    protected ForwardModelProvider provider() {
        return new RingForward();
    }
}
