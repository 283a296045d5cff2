package patina.operators.projection;

import patina.spi.ForwardModelProvider;
import patina.testkit.ForwardModelContract;

class ProjectionForwardTest extends ForwardModelContract {
    @Override
    protected ForwardModelProvider provider() {
        return new ProjectionForward();
    }
}
