package patina.operators.projection;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.spi.Context;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Setup;
import patina.spi.Waves;

/**
 * The model for any detector positions: sum the pixels by their distance from each detector, then apply one matrix from
 * distance to time. In 2D it is {@code K(t, s) = (1 / 2 pi) int_0^pi k J0(k s) cos(k t) dk}; for 3D waves, from a slice or in a volume,
 * {@code k^2 sinc(k s) / pi} takes the place of {@code k J0(k s)}.
 */
@Component(service = ForwardModelProvider.class)
public final class ProjectionForward implements ForwardModelProvider {
    @Override
    public String name() {
        return "projection";
    }

    @Override
    public String description() {
        return "Sums over circles or spheres, for any detector positions round an image or a volume";
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unlessIdealMedium(setup);
    }

    @Override
    public int rank() {
        return 20;
    }

    @Override
    public ForwardModel create(Context context) {
        Setup setup = context.setup();
        List<Facet> points = Facet.points(setup);
        return setup.waves() == Waves.GRID && setup.grid().dimensions() == 2
                ? new Kernel(context, points, Math.PI, k -> k / (2 * Math.PI)).cylindrical(false)
                : new Kernel(context, points, Math.PI, k -> k / (2 * Math.PI * Math.PI)).spherical(Kernel.SHORT_TAILS);
    }
}
