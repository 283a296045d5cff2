package patina.operators.ring;

import patina.spi.InverseProvider;
import patina.testkit.InverseContract;

class RingInverseTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new RingInverse();
    }
}
