package patina.operators.projection;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.osgi.service.component.annotations.Component;
import patina.engine.TravelTimes;
import patina.spi.Context;
import patina.spi.DelayModel;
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
        return TravelTimes.objection(setup);
    }

    @Override
    public int rank() {
        return 20;
    }

    @Override
    public int rankFor(Setup setup) {
        return TravelTimes.arePreferred(setup) ? rank() : 1;
    }

    @Override
    public boolean handlesCouplant() {
        return true;
    }

    @Override
    public boolean handlesSurroundings() {
        return true;
    }

    @Override
    public ForwardModel create(Context context) {
        return parts(context, 0, frequency -> 1).asMap(isFlat(context.setup()) ? 2 : 3);
    }

    @Override
    public Optional<DelayModel> createDelayed(Context context, double mostDelay, DoubleUnaryOperator filter) {
        return Optional.of(context.setup())
                .filter(setup -> setup.grid().dimensions() == 2)
                .map(setup -> new Delayed(setup, parts(context, mostDelay, filter), mostDelay));
    }

    private static Kernel.Parts parts(Context context, double room, DoubleUnaryOperator filter) {
        Setup setup = context.setup();
        double hertz = setup.medium().soundSpeed() / (2 * Math.PI * setup.grid().pixel());
        double scale = isFlat(setup) ? 2 * Math.PI : 2 * Math.PI * Math.PI;
        Kernel kernel = new Kernel(
                context, Facet.points(setup), Math.PI, k -> k / scale * filter.applyAsDouble(k * hertz), room);
        return isFlat(setup) ? kernel.cylindrical(false) : kernel.spherical(Kernel.SHORT_TAILS);
    }

    private static boolean isFlat(Setup setup) {
        return setup.waves() == Waves.GRID && setup.grid().dimensions() == 2;
    }
}
