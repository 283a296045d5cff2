package patina.solvers.tv;

import ai.djl.ndarray.NDArray;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.engine.Pictures;
import patina.engine.RegularisedFit;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Whitening;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Prior;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** Offers the whitened fit under any installed prior. */
@Component(service = SolverProvider.class)
public final class Fit implements SolverProvider {
    /** A found outline may cut the skin, so a held image reaches so many pixels beyond it. */
    private static final int RIM = 4;

    @Override
    public String name() {
        return "fit";
    }

    @Override
    public String description() {
        return "The whitened fit under the prior that --prior names";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TotalVariation.ITERATIONS, TotalVariation.LAMBDA, TotalVariation.INSIDE);
    }

    @Override
    public boolean takesShortenedRecord() {
        return true;
    }

    @Override
    public Solver create(SolverContext context) {
        return under(context.prior(), context);
    }

    static Solver under(Prior prior, SolverContext context) {
        Whitening whitening = new Whitening(context.forward(), context.setup(), context.manager());
        return new RegularisedFit(
                whitening,
                context.get(TotalVariation.INSIDE) ? inside(prior, context) : prior,
                context.get(TotalVariation.ITERATIONS),
                context.get(TotalVariation.LAMBDA));
    }

    private static Prior inside(Prior prior, Context context) {
        FloatArray outline = context.setup()
                .medium()
                .outline()
                .orElseThrow(() -> new InputException(
                        "inside=true needs the body's outline. Give --outline, or find it with --calibrate."));
        FloatArray room = outline.rank() == 2 ? Pictures.grown(outline, RIM) : outline;
        NDArray mask = Tensors.table(context.manager(), i -> room.values()[i], room.shape());
        return images -> {
            Prior.Proximal proximal = prior.start(images);
            return (values, steps, weights) ->
                    Scope.array(values, () -> proximal.apply(values.mul(mask), steps, weights)
                            .mul(mask));
        };
    }
}
