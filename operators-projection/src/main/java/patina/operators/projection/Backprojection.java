package patina.operators.projection;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.spi.Context;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.Option;
import patina.spi.Setup;
import patina.spi.Waves;

/**
 * Universal back-projection: filter each trace, and spread it over circles, weighted by the angle under which a pixel
 * sees the detector's piece of the sensor. In 2D the filter is {@code (1 / 2 pi) int k J1(k s) sin(k t) dk}. For a slice
 * it is {@code (1 / pi) int sin(k s) cos(k t) dk}, a Hilbert transform, which gives the slice the same unit gain.
 */
@Component(service = InverseProvider.class)
public final class Backprojection implements InverseProvider {
    /**
     * Between sparse detectors, the ramp that a full sensor needs over-weights fine detail in proportion to k. Undoing that
     * makes inverse after forward nearly a projection, so an iterative scheme can take long steps.
     */
    private static final Option<Double> ROLL_OFF = Option.number(
            "roll-off",
            0,
            0,
            1,
            "For sparse detectors: fraction of the Nyquist limit beyond which the gain falls as 1/k; 0 for none");

    @Override
    public String name() {
        return "backprojection";
    }

    @Override
    public String description() {
        return "Universal back-projection for any detector positions, with 2D waves or 3D waves from a slice";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(ROLL_OFF);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Binning.objection(setup);
    }

    @Override
    public int rank() {
        return 20;
    }

    @Override
    public Inverse create(Context context) {
        Setup setup = context.setup();
        Binning binning = new Binning(setup, Facet.of(setup));
        String filter = setup.waves() == Waves.GRID ? "backward_2d" : "backward_3d";
        return binning.toData(
                        context.manager(),
                        filter,
                        Math.PI / Math.max(1, setup.courant()),
                        Math.PI * context.get(ROLL_OFF))
                .transposed();
    }
}
