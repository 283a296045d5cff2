package patina.operators.kwave;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Objections;
import patina.engine.Sinc;
import patina.engine.Tensors;
import patina.spi.Context;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.Medium;
import patina.spi.Option;
import patina.spi.PlanarSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** The inverse that holds the pressure at the detectors to the record, played backwards, and keeps the last field. */
@Component(service = InverseProvider.class)
public final class TimeReversal implements InverseProvider {
    @Override
    public String name() {
        return "time-reversal";
    }

    @Override
    public String description() {
        return "Time reversal with the k-space simulator, for any sensor and medium";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Domain.LAYER, Domain.SIDE_LAYER, Spectral.LIBRARY);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unlessGridWaves(setup);
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public Inverse create(Context context) {
        // Absorption is left out: running it backwards amplifies noise without bound.
        if (context.setup().medium().alphaCoefficient() > 0) {
            context.warn(
                    "Time reversal does not undo absorption, so --alpha-coeff is not used for this inverse's image. A fit, such as tv, models it.");
        }
        if (isSparse(context.setup())) {
            context.warn(
                    "Time reversal needs a detector at nearly every grid point along the sensor. These lie further apart, so the image will be faint and smeared.");
        }
        Medium lossless = context.setup().medium().withAbsorption(0, 1.5);
        Setup setup = context.setup().toBuilder().medium(lossless).build();
        // A line or plane catches half of what a source emits.
        NDArray gain = Tensors.table(context.manager(), i -> setup.sensor() instanceof PlanarSensor ? 2 : 1, 1);
        return Sinc.withTimeZero(setup, fromPulse -> transposedReversal(context, fromPulse))
                .transposed()
                .then(Maps.scale(gain));
    }

    private static boolean isSparse(Setup setup) {
        List<Position> places = setup.sensor().positions(setup.grid());
        Position middle = places.get(places.size() / 2);
        return places.stream()
                        .mapToDouble(middle::distanceTo)
                        .filter(distance -> distance > 0)
                        .min()
                        .orElse(Double.MAX_VALUE)
                > 2 * setup.grid().pixel();
    }

    private static LinearMap transposedReversal(Context context, Setup setup) {
        // The record is imposed at every step, so sub-steps need samples of their own.
        TimeAxis time = setup.time();
        int subSteps = Scheme.subSteps(setup);
        TimeAxis steps = TimeAxis.of((time.samples() - 1) * subSteps + 1, time.dt() / subSteps);
        return new Scheme(context, setup.toBuilder().time(steps).build(), false)
                .asMap(Stepper::reverseTransposed, Stepper::reverse)
                .then(Sinc.resample(time, steps, setup.sensor().shape().length).transposed());
    }
}
