package patina.solvers.tv;

import patina.spi.PriorProvider;
import patina.testkit.PriorContract;

class VariationPriorTest extends PriorContract {
    @Override
    protected PriorProvider provider() {
        return new VariationPrior();
    }
}
