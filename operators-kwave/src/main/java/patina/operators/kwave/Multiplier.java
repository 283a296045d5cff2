package patina.operators.kwave;

import java.util.function.IntToDoubleFunction;

/**
 * A Fourier multiplier that takes real fields to real fields.
 *
 * @param values real and imaginary part at each point of the full spectrum
 */
@SuppressWarnings("ArrayRecordComponent")
record Multiplier(float[] values) {
    /** Returns {@code magnitude * exp(i phase)}. */
    static Multiplier polar(Domain domain, IntToDoubleFunction magnitude, IntToDoubleFunction phase) {
        float[] values = new float[2 * domain.points];
        for (int point = 0; point < domain.points; point++) {
            double size = magnitude.applyAsDouble(point);
            values[2 * point] = (float) (size * Math.cos(phase.applyAsDouble(point)));
            values[2 * point + 1] = (float) (size * Math.sin(phase.applyAsDouble(point)));
        }
        return new Multiplier(values);
    }

    static Multiplier real(Domain domain, IntToDoubleFunction value) {
        return polar(domain, value, point -> 0);
    }
}
