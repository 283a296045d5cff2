package patina.engine;

import java.util.function.Function;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** Band-limited interpolation by a windowed sinc. */
public final class Sinc {
    /** How many samples the kernel reaches to each side at full bandwidth. */
    public static final int REACH = 8;

    private Sinc() {}

    /**
     * Gives the weights that read a signal of {@code size} samples at a fractional index. A {@code bandwidth} below 1
     * keeps only that fraction of the spectrum. At a whole index and full bandwidth there is one weight, 1.
     */
    public static void weights(double index, int size, double bandwidth, SparseMatrix.Row row) {
        long nearest = Math.round(index);
        if (bandwidth > 1 - 1e-6 && Math.abs(index - (double) nearest) < 1e-4) {
            if (nearest >= 0 && nearest < size) {
                row.add((int) nearest, 1);
            }
            return;
        }
        double band = Math.min(1, bandwidth);
        double reach = REACH / band;
        for (int i = Math.max(0, (int) Math.ceil(index - reach)); i < size && i < index + reach; i++) {
            double d = (i - index) / reach;
            double window = Math.exp(6 * (Math.sqrt(Math.max(0, 1 - d * d)) - 1));
            row.add(i, band * sinc(Math.PI * band * (i - index)) * window);
        }
    }

    /** Returns {@code sin(x) / x}. */
    public static double sinc(double x) {
        return Math.abs(x) < 1e-9 ? 1 : Math.sin(x) / x;
    }

    /**
     * Returns the map that resamples {@code [batch, time, sensor axes]} from one time axis to another. Pressure is even
     * in time, so a record that starts at the pulse is mirrored there; samples before the pulse come out as zero.
     */
    public static LinearMap resample(TimeAxis from, TimeAxis to, int sensorAxes) {
        double bandwidth = from.dt() / to.dt();
        int mirrored = from.timeZero() == 0 ? from.samples() - 1 : 0;
        SparseMatrix matrix = SparseMatrix.of(to.samples(), from.samples(), (n, row) -> {
            if (to.timeOf(n) >= 0) {
                double index = to.timeOf(n) / from.dt() + from.timeZero() + mirrored;
                weights(
                        index,
                        from.samples() + mirrored,
                        bandwidth,
                        (i, weight) -> row.add(Math.abs(i - mirrored), weight));
            }
        });
        return Maps.along(-1 - sensorAxes, matrix.asMap());
    }

    /** Builds an image-to-data map that only knows records from the pulse on, and shifts it to the setup's time zero. */
    public static LinearMap withTimeZero(Setup setup, Function<Setup, LinearMap> fromPulse) {
        TimeAxis time = setup.time();
        if (time.timeZero() == 0) {
            return fromPulse.apply(setup);
        }
        TimeAxis plain = TimeAxis.of((int) Math.ceil(time.samples() - time.timeZero()) + REACH, time.dt());
        return fromPulse
                .apply(setup.toBuilder().time(plain).build())
                .then(resample(plain, time, setup.sensor().shape().length));
    }
}
