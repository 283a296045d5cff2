package patina.operators.projection;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.osgi.service.component.annotations.Component;
import patina.engine.Maps;
import patina.engine.Parallel;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.TravelTimes;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.Option;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Waves;

/**
 * Universal back-projection: filter each trace, and spread it over circles or spheres, weighted by the angle under which a pixel
 * sees the detector's piece of the sensor. In 2D the filter is {@code (1 / 2 pi) int k J1(k s) sin(k t) dk}. For a slice
 * it is {@code (1 / pi) int sin(k s) cos(k t) dk}, a Hilbert transform, which gives the slice the same unit gain. In a volume it is {@code 2 p - 2 t dp/dt} (Xu and Wang 2005), and the solid angles that a voxel sees sum to 1.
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

    /** The solid angle that voxels see is taken at so many places along each axis. */
    private static final int ANGLES_PER_AXIS = 10;

    @Override
    public String name() {
        return "backprojection";
    }

    @Override
    public String description() {
        return "Universal back-projection for any detector positions round an image or a volume";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(ROLL_OFF);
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
    public Inverse create(Context context) {
        Setup setup = context.setup();
        List<Facet> facets = Facet.pieces(setup);
        double limit = Math.PI / Math.max(1, setup.courant());
        double knee = Math.PI * context.get(ROLL_OFF);
        DoubleUnaryOperator gain =
                k -> setup.courant() / Math.PI / (knee == 0 ? 1 : Math.pow(1 + Math.pow(k / knee, 4), 0.25));
        if (setup.grid().dimensions() == 3) {
            Kernel kernel = new Kernel(context, facets, limit, k -> 4 * k * gain.applyAsDouble(k));
            int[] alongTime = Arrays.stream(setup.dataShape()).map(size -> 1).toArray();
            alongTime[0] = setup.time().samples();
            // 2 p - 2 t dp/dt is -2 t^2 d(p / t)/dt.
            return Maps.scale(Tensors.table(context.manager(), n -> 1 / Math.max(1, kernel.travel(n)), alongTime))
                    .then(kernel.spherical(Kernel.SHORT_TAILS).asMap(3).transposed())
                    .then(Maps.scale(overSolidAngle(context, facets)));
        }
        // A closed sensor meets each line through a pixel twice; one over half the view or less meets it once.
        double angle = Facet.angle(facets, TravelTimes.indexOf(setup.grid(), Position.ORIGIN), 2);
        double weight = Math.max(2, Math.min(4, 4 * Math.PI / angle));
        return (setup.waves() == Waves.GRID
                        ? new Kernel(context, facets, limit, k -> weight * k / 2 * gain.applyAsDouble(k))
                                .cylindrical(true)
                                .asMap(2)
                        : new Kernel(context, facets, limit, k -> weight * gain.applyAsDouble(k))
                                .spherical(1.6)
                                .asMap(1))
                .transposed();
    }

    /** Returns one over the solid angle that each voxel sees. A narrow view counts as a quarter sphere, to bound the gain. */
    private static NDArray overSolidAngle(Context context, List<Facet> facets) {
        int[] size = context.setup().grid().shape();
        int[] cells = Arrays.stream(size)
                .map(voxels -> Math.min(ANGLES_PER_AXIS, (voxels + 1) / 2))
                .toArray();
        FloatArray coarse = FloatArray.zeros(cells);
        Parallel.forEach(coarse.values().length, i -> {
            double[] at = new double[3];
            for (int axis = 2, rest = i; axis >= 0; rest /= cells[axis--]) {
                at[axis] = (rest % cells[axis] + 0.5) * size[axis] / cells[axis] - 0.5;
            }
            coarse.values()[i] =
                    (float) (1 / Math.max(Math.PI, Facet.angle(facets, new Position(at[2], at[1], at[0]), 3)));
        });
        return Scope.constant(
                context.manager(), () -> Kernel.SCRIPT.tensor("enlarged", Tensors.of(context.manager(), coarse), size));
    }
}
