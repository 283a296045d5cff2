package patina.operators.ring;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.engine.Sinc;
import patina.spi.Context;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Setup;

/**
 * The FFT model for rings and arcs (Kunyansky 2012). With F_m(k) the angular harmonics of the image's spectrum, those of
 * the data are {@code g_m(t) = (i^|m| / 2 pi) int k F_m(k) J_|m|(k R) cos(k t) dk}.
 */
@Component(service = ForwardModelProvider.class)
public final class RingForward implements ForwardModelProvider {
    @Override
    public String name() {
        return "ring-fft";
    }

    @Override
    public String description() {
        return "O(N^2 log N) FFT model for a ring or an arc";
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Harmonics.objection(setup)
                .or(() -> Objections.unless(
                        setup.courant() <= 1 + 1e-6, "it needs a sample for each pixel that sound crosses"));
    }

    @Override
    public int rank() {
        return 30;
    }

    @Override
    public ForwardModel create(Context context) {
        return Sinc.withTimeZero(
                context.setup(), setup -> new Harmonics(context.manager(), setup).chain((j, m) -> j[m], false));
    }
}
