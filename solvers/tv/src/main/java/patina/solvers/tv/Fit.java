package patina.solvers.tv;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.engine.RegularisedFit;
import patina.engine.Whitening;
import patina.spi.Option;
import patina.spi.Prior;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** Offers the whitened fit under any installed prior. */
@Component(service = SolverProvider.class)
public final class Fit implements SolverProvider {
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
        return List.of(TotalVariation.ITERATIONS, TotalVariation.LAMBDA);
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
                whitening, prior, context.get(TotalVariation.ITERATIONS), context.get(TotalVariation.LAMBDA));
    }
}
