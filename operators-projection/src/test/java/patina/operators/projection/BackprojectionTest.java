package patina.operators.projection;

import java.util.Optional;
import patina.spi.ForwardModelProvider;
import patina.spi.InverseProvider;
import patina.testkit.InverseContract;

class BackprojectionTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new Backprojection();
    }

    @Override
    protected Optional<ForwardModelProvider> inverted() {
        return Optional.of(new ProjectionForward());
    }
}
