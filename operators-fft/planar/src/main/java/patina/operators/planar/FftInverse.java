package patina.operators.planar;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.Maps;
import patina.engine.Tensors;
import patina.spi.Context;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.Option;
import patina.spi.Setup;

/**
 * The paper's fast inverse: {@code x(z) = (2/pi) int 2 (k2/omega) P(omega) cos(k2 z) dk2}, with P the cosine transform
 * of the data. This scale restores full contrast, so the paper's extra factor of 4 does not apply.
 */
@Component(service = InverseProvider.class)
public final class FftInverse implements InverseProvider {
    @Override
    public String name() {
        return "fft";
    }

    @Override
    public String description() {
        return "Fast FFT inverse for a line or plane sensor";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Form.OPTION);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Geometry.objection(setup);
    }

    @Override
    public int rank() {
        return 40;
    }

    @Override
    public Inverse create(Context context) {
        Setup setup = context.setup();
        int[] alongRows = setup.sensor().shape().length == 1 ? new int[] {1} : new int[] {1, 1};
        // Row 0 is its own mirror image in the sensor, and the sample at the pulse ends the integral over time.
        NDArray rows = Tensors.table(
                context.manager(),
                z -> z == 0 ? 0.5 : 1,
                Tensors.batch(setup.grid().size(0), alongRows));
        NDArray times = Tensors.table(
                context.manager(),
                n -> Math.max(0, Math.min(1, n - setup.time().timeZero() + 0.5)),
                Tensors.batch(setup.time().samples(), alongRows));
        return Maps.scale(times)
                .then(Form.build(context, Weighted::new).transposed())
                .then(Maps.scale(rows));
    }

    private static final class Weighted extends ExactForward.PlaneWaves {
        Weighted(Geometry geometry) {
            super(geometry);
        }

        @Override
        double gain(double k2, double omega) {
            boolean recorded = omega * geometry.courant <= Math.PI;
            return recorded ? 4 * geometry.courant * (omega == 0 ? 1 : k2 / omega) : 0;
        }

        @Override
        public boolean integrates() {
            return true;
        }
    }
}
