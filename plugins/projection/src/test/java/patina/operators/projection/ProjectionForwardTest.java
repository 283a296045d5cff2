package patina.operators.projection;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.ForwardModelProvider;
import patina.spi.Setup;
import patina.testkit.ForwardModelContract;
import patina.testkit.Setups;

class ProjectionForwardTest extends ForwardModelContract {
    @Override
    protected ForwardModelProvider provider() {
        return new ProjectionForward();
    }

    @Override
    protected List<Setup> setups() {
        return Stream.concat(
                        super.setups().stream(),
                        Stream.of(Setups.of(Setups.bowl(60, 45 * Setups.PIXEL), 110, 9, 10, 11)))
                .toList();
    }
}
