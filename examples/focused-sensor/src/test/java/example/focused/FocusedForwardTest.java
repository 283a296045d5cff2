package example.focused;

import patina.spi.ForwardModelProvider;
import patina.testkit.ForwardModelContract;

class FocusedForwardTest extends ForwardModelContract {
    @Override
    protected ForwardModelProvider provider() {
        return new FocusedForward();
    }
}
