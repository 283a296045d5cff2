package example.focused;

import patina.spi.InverseProvider;
import patina.testkit.InverseContract;

class FocusedInverseTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new FocusedInverse();
    }
}
