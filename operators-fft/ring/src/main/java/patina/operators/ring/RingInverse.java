package patina.operators.ring;

import ai.djl.ndarray.NDArray;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.Maps;
import patina.engine.Sinc;
import patina.engine.Tensors;
import patina.spi.Context;
import patina.spi.Grid;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.RingSensor;
import patina.spi.Setup;

/**
 * The forward chain backwards, with {@code -J'_|m|} and a sine transform. It is exact for a full ring round the source,
 * and gives zero outside the ring. An arc is weighted up for the angles that it lacks.
 */
@Component(service = InverseProvider.class)
public final class RingInverse implements InverseProvider {
    @Override
    public String name() {
        return "ring-fft";
    }

    @Override
    public String description() {
        return "O(N^2 log N) FFT inverse for a ring or an arc";
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Harmonics.objection(setup);
    }

    @Override
    public int rank() {
        return 30;
    }

    @Override
    public Inverse create(Context context) {
        Setup setup = context.setup();
        RingSensor ring = (RingSensor) setup.sensor();
        Grid grid = setup.grid();
        double radius = ring.radius() / grid.pixel();
        double span = Math.abs(ring.span());
        double weight = Math.min(4, 4 * Math.PI / span) * radius * span / ring.detectors() * setup.courant();
        NDArray inside = Tensors.table(
                context.manager(),
                pixel -> {
                    int row = pixel / grid.size(1);
                    return Math.hypot(row - (grid.size(0) - 1) / 2.0, pixel % grid.size(1) - (grid.size(1) - 1) / 2.0)
                                    < radius
                            ? weight
                            : 0;
                },
                grid.shape());
        Harmonics.Radial slope = (j, m) -> m == 0 ? j[1] : (j[m + 1] - j[m - 1]) / 2;
        return Sinc.withTimeZero(setup, fromPulse -> new Harmonics(context.manager(), fromPulse).chain(slope, true))
                .transposed()
                .then(Maps.scale(inside));
    }
}
