package example.stages;

import org.osgi.service.component.annotations.Component;
import patina.engine.Scope;
import patina.spi.Context;
import patina.spi.Prior;
import patina.spi.PriorProvider;

/** The penalty is the sum of the pixels, whose proximal map lowers each by the same amount. */
@Component(service = PriorProvider.class)
public final class Sparse implements PriorProvider {

    @Override
    public String name() {
        return "sparse";
    }

    @Override
    public String description() {
        return "Most pixels are zero";
    }

    @Override
    public Prior create(Context context) {
        return images -> (values, steps, weights) ->
                Scope.array(values, () -> values.sub(steps.mul(weights)).maximum(0));
    }
}
