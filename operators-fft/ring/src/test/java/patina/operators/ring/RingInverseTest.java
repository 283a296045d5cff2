package patina.operators.ring;

import java.util.Optional;
import patina.spi.ForwardModelProvider;
import patina.spi.InverseProvider;
import patina.testkit.InverseContract;

class RingInverseTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new RingInverse();
    }

    @Override
    protected Optional<ForwardModelProvider> inverted() {
        return Optional.of(new RingForward());
    }
}
