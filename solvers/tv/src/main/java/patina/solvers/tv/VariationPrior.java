package patina.solvers.tv;

import org.osgi.service.component.annotations.Component;
import patina.engine.Variation;
import patina.spi.Context;
import patina.spi.Prior;
import patina.spi.PriorProvider;

/** Offers the total variation as a prior. */
@Component(service = PriorProvider.class)
public final class VariationPrior implements PriorProvider {
    @Override
    public String name() {
        return "tv";
    }

    @Override
    public String description() {
        return "Total variation: images are made of even patches";
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public Prior create(Context context) {
        return new Variation();
    }
}
