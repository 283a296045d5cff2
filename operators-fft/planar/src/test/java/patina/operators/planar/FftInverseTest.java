package patina.operators.planar;

import java.util.Optional;
import patina.spi.ForwardModelProvider;
import patina.spi.InverseProvider;
import patina.testkit.InverseContract;

class FftInverseTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new FftInverse();
    }

    @Override
    protected Optional<ForwardModelProvider> inverted() {
        return Optional.of(new ExactForward());
    }
}
