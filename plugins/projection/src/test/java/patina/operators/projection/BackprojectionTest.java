package patina.operators.projection;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.spi.ForwardModelProvider;
import patina.spi.InverseProvider;
import patina.spi.Setup;
import patina.testkit.InverseContract;
import patina.testkit.Setups;

class BackprojectionTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new Backprojection();
    }

    @Override
    protected Optional<ForwardModelProvider> inverted() {
        return Optional.of(new ProjectionForward());
    }

    @Override
    protected List<Setup> setups() {
        return Stream.concat(
                        super.setups().stream(),
                        Stream.of(Setups.of(Setups.bowl(60, 45 * Setups.PIXEL), 110, 9, 10, 11)))
                .toList();
    }
}
