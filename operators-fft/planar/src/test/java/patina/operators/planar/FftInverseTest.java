package patina.operators.planar;

import patina.spi.InverseProvider;
import patina.testkit.InverseContract;

class FftInverseTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new FftInverse();
    }
}
