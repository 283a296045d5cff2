package patina.operators.planar;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.spi.Context;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Option;
import patina.spi.Setup;

/** The alias-free model: every plane wave oscillates as {@code cos(|k| t)}, on a grid too large for any to wrap round. */
@Component(service = ForwardModelProvider.class)
public final class ExactForward implements ForwardModelProvider {
    @Override
    public String name() {
        return "fft-exact";
    }

    @Override
    public String description() {
        return "Alias-free FFT model for a line or plane sensor";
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
    public ForwardModel create(Context context) {
        return Form.build(context, PlaneWaves::new);
    }

    static class PlaneWaves implements Dispersion {
        final Geometry geometry;
        private final int depthPeriod;

        PlaneWaves(Geometry geometry) {
            this.geometry = geometry;
            depthPeriod = geometry.freeDepthPeriod();
        }

        @Override
        public int lateralPeriod(Geometry.Axis axis) {
            return geometry.freePeriod(axis);
        }

        @Override
        public int depthPeriod() {
            return depthPeriod;
        }

        @Override
        public void terms(double k1, Terms terms) {
            int period = depthPeriod();
            double step = 2 * Math.PI / period;
            double share = 1.0 / period;
            for (int j = 0; j <= period / 2; j++) {
                double k2 = step * j;
                double omega = Math.sqrt(k1 * k1 + k2 * k2);
                double bothSigns = j == 0 || j == period / 2 ? 1 : 2;
                terms.add(j, omega, bothSigns * share * gain(k2, omega));
            }
        }

        double gain(double k2, double omega) {
            return 1;
        }
    }
}
