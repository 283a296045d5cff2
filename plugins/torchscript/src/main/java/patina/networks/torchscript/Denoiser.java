package patina.networks.torchscript;

import ai.djl.ndarray.NDArray;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.osgi.service.component.annotations.Component;
import patina.engine.Scope;
import patina.spi.Context;
import patina.spi.Option;
import patina.spi.Prior;
import patina.spi.PriorProvider;

/** Offers a user's denoiser in place of a proximal map (Venkatakrishnan et al. 2013). Its strength stands for the fit's weight. */
@Component(service = PriorProvider.class)
public final class Denoiser implements PriorProvider {
    static final Option<Optional<Path>> FILE = Option.path(
            "denoiser",
            "A TorchScript module for images from 0 to about 1. Such a file is code; load only one that you trust");
    static final Option<Double> STRENGTH =
            Option.number("strength", 0.5, 0, 1, "How far each iteration moves towards the denoised image");

    @Override
    public String name() {
        return "denoiser";
    }

    @Override
    public String description() {
        return "Your own denoiser, as a TorchScript file";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(FILE, STRENGTH);
    }

    @Override
    public Prior create(Context context) {
        UnaryOperator<NDArray> step = step(context);
        return images -> (values, steps, weights) -> Scope.array(values, () -> step.apply(values));
    }

    static UnaryOperator<NDArray> step(Context context) {
        SavedNetwork network =
                new SavedNetwork(context, FILE, 1, 1, context.setup().grid().shape(), Optional.empty());
        double strength = context.get(STRENGTH);
        return x -> x.add(network.apply(x.expandDims(1)).squeeze(1).sub(x).mul(strength))
                .maximum(0);
    }
}
