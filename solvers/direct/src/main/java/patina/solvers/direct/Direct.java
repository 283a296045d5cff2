package patina.solvers.direct;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.spi.Inverse;
import patina.spi.Iterate;
import patina.spi.Option;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** Applies the inverse once, and removes what cannot be an initial pressure. */
@Component(service = SolverProvider.class)
public final class Direct implements SolverProvider {
    private enum Negatives {
        AUTO,
        CLIP,
        KEEP
    }

    private static final Option<Negatives> NEGATIVES = Option.choice(
            "negatives", Negatives.AUTO, "auto clips them unless they hold much of the image, as with a narrow band");

    /** Limited-view artefacts stay well below this share of an image's norm; a band-pass signal has 0.71. */
    private static final double OSCILLATING = 0.55;

    @Override
    public String name() {
        return "direct";
    }

    @Override
    public String description() {
        return "One application of the inverse";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(NEGATIVES);
    }

    @Override
    public boolean fitsData() {
        return false;
    }

    @Override
    public int rank() {
        return 1;
    }

    @Override
    public Solver create(SolverContext context) {
        Inverse inverse = context.inverse();
        Negatives negatives = context.get(NEGATIVES);
        return (data, listener) -> Scope.array(data, () -> {
            NDArray image = clip(inverse.apply(data), negatives);
            listener.accept(Iterate.of(1, 1, image));
            return image;
        });
    }

    private static NDArray clip(NDArray images, Negatives negatives) {
        if (negatives != Negatives.AUTO) {
            return negatives == Negatives.KEEP ? images : images.maximum(0);
        }
        NDArray scaled = images.div(Tensors.peaks(images).maximum(Float.MIN_NORMAL));
        NDArray clipped =
                Tensors.norms(scaled.minimum(0)).lte(Tensors.norms(scaled).mul(OSCILLATING));
        return images.sub(images.minimum(0).mul(clipped.toType(DataType.FLOAT32, false)));
    }
}
