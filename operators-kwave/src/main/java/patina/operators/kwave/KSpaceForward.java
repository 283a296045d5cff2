package patina.operators.kwave;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.Sinc;
import patina.spi.Context;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Option;
import patina.spi.Setup;

/** The first-order k-space pseudo-spectral simulator (Treeby and Cox 2010), in 2D and 3D, for any sensor and medium. */
@Component(service = ForwardModelProvider.class)
public final class KSpaceForward implements ForwardModelProvider {
    static final Option<Boolean> SMOOTH = Option.flag("smooth", false, "Smooth the source with a Blackman window");

    @Override
    public String name() {
        return "kspace";
    }

    @Override
    public String description() {
        return "k-space pseudo-spectral simulator for any sensor and medium";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Domain.LAYER, Domain.SIDE_LAYER, SMOOTH, Spectral.LIBRARY);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Scheme.objection(setup);
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public ForwardModel create(Context context) {
        return Sinc.withTimeZero(context.setup(), setup -> {
            Scheme scheme = new Scheme(context, setup, context.get(SMOOTH));
            return scheme.asMap(Stepper::record, Stepper::recordTransposed);
        });
    }
}
