package patina.operators.planar;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.Maps;
import patina.spi.Context;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Option;
import patina.spi.Setup;

/**
 * The paper's fast approximate model. It interpolates the image's spectrum onto evenly spaced frequencies and weights
 * it by {@code B = omega / k2}, which aliases. B is singular, so each frequency takes its mean over its cell.
 */
@Component(service = ForwardModelProvider.class)
public final class ApproximateForward implements ForwardModelProvider {
    static final Option<Integer> LATERAL_PADDING =
            Option.integer("lateral-padding", 2, 1, 8, "Factor by which the sensor's axes are padded");
    static final Option<Integer> TIME_PADDING =
            Option.integer("time-padding", 4, 1, 16, "Factor by which time and depth are padded");

    @Override
    public String name() {
        return "fft-approx";
    }

    @Override
    public String description() {
        return "The paper's fast, aliased FFT model for a line or plane sensor";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(LATERAL_PADDING, TIME_PADDING, Form.OPTION);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Geometry.objection(setup);
    }

    @Override
    public int rank() {
        return 5;
    }

    @Override
    public ForwardModel create(Context context) {
        return Form.build(
                context,
                geometry -> new Regridded(
                        geometry,
                        context.get(LATERAL_PADDING),
                        Maps.fastSize(2.0 * context.get(TIME_PADDING) * geometry.depth),
                        Maps.fastSize(2.0 * context.get(TIME_PADDING) * geometry.travel / geometry.courant)));
    }

    private record Regridded(Geometry geometry, int lateralPadding, int depthPeriod, int timePeriod)
            implements Dispersion {
        @Override
        public int lateralPeriod(Geometry.Axis axis) {
            return Maps.fastSize(lateralPadding * axis.extent());
        }

        @Override
        public void terms(double k1, Terms terms) {
            double step = 2 * Math.PI / (timePeriod * geometry.courant);
            int last = Math.min(timePeriod / 2, (int) (Math.sqrt(k1 * k1 + Math.PI * Math.PI) / step) + 1);
            for (int m = (int) (k1 / step); m <= last; m++) {
                double omega = m * step;
                double cell = k2(k1, omega + step / 2) - k2(k1, Math.max(0, omega - step / 2));
                if (cell > 0) {
                    double index = k2(k1, omega) * depthPeriod / (2 * Math.PI);
                    int below = Math.min((int) index, depthPeriod / 2 - 1);
                    terms.add(below, omega, cell / Math.PI * (below + 1 - index));
                    terms.add(below + 1, omega, cell / Math.PI * (index - below));
                }
            }
        }

        private static double k2(double k1, double omega) {
            return Math.min(Math.PI, Math.sqrt(Math.max(0, omega * omega - k1 * k1)));
        }
    }
}
