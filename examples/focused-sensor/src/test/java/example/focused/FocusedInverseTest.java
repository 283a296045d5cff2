package example.focused;

import java.util.Optional;
import patina.spi.ForwardModelProvider;
import patina.spi.InverseProvider;
import patina.testkit.InverseContract;

class FocusedInverseTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new FocusedInverse();
    }

    @Override
    protected Optional<ForwardModelProvider> inverted() {
        return Optional.of(new FocusedForward());
    }
}
