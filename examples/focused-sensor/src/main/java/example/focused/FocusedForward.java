package example.focused;

import java.util.Arrays;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Objections;
import patina.engine.Sinc;
import patina.engine.SparseMatrix;
import patina.spi.Context;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.PlanarSensor;
import patina.spi.Setup;

/** A line of strongly focused detectors. Each hears only the column under it: {@code p(t) = p0(c t) / 2}. */
@Component(service = ForwardModelProvider.class)
public final class FocusedForward implements ForwardModelProvider {
    @Override
    public String name() {
        return "focused";
    }

    @Override
    public String description() {
        return "Focused detectors, each of which hears the column under it";
    }

    @Override
    public Optional<String> objection(Setup setup) {
        boolean onePerColumn = setup.sensor() instanceof PlanarSensor line
                && Arrays.equals(line.shape(), new int[] {setup.grid().size(1)})
                && line.pitch() == setup.grid().pixel();
        return Objections.unless(onePerColumn, "it needs a line with one detector for each column")
                .or(() -> Objections.unlessIdealMedium(setup));
    }

    @Override
    public ForwardModel create(Context context) {
        return depthToTime(context.setup(), 0.5);
    }

    /** Reads each column at the depth that sound has come from. A chain of maps brings its exact adjoint with it. */
    static LinearMap depthToTime(Setup setup, double gain) {
        int rows = setup.grid().size(0);
        SparseMatrix matrix = SparseMatrix.of(setup.time().samples(), rows, (sample, row) -> {
            double depth = (sample - setup.time().timeZero()) * setup.courant();
            Sinc.weights(depth, rows, 1, (z, weight) -> row.add(z, gain * weight));
        });
        return Maps.along(-2, matrix.asMap());
    }
}
