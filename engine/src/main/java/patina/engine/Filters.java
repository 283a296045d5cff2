package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.spi.Setup;

/** Filters and spectra along the time axis of {@code [batch, time, sensor axes]}. Frequencies are in Hz. */
public final class Filters {
    private Filters() {}

    /** Returns the frequencies at which a record, padded so that nothing wraps round, has its spectrum. */
    public static double[] frequencies(Setup setup) {
        int period = period(setup);
        return IntStream.rangeClosed(0, period / 2)
                .mapToDouble(j -> j / (period * setup.time().dt()))
                .toArray();
    }

    /** Multiplies each trace's spectrum by {@code gain(f) exp(i phase(f))}, with the phase in radians. */
    public static LinearMap complex(
            NDManager manager, Setup setup, DoubleUnaryOperator gain, DoubleUnaryOperator phase) {
        double[] gains = Arrays.stream(frequencies(setup)).map(gain).toArray();
        double[] phases = Arrays.stream(frequencies(setup)).map(phase).toArray();
        return Maps.along(-setup.dataShape().length, onLastAxis(manager, j -> gains[j], j -> phases[j], gains.length));
    }

    /** Delays each detector's trace by its own time in seconds. */
    public static LinearMap delays(NDManager manager, Setup setup, IntToDoubleFunction seconds) {
        double[] frequencies = frequencies(setup);
        int count = frequencies.length;
        int detectors = setup.sensor().detectors();
        int[] flat = {setup.time().samples(), detectors};
        IntToDoubleFunction phase = i -> -2 * Math.PI * frequencies[i % count] * seconds.applyAsDouble(i / count);
        return Maps.reshape(setup.dataShape(), flat)
                .then(Maps.along(-2, onLastAxis(manager, i -> 1, phase, detectors, count)))
                .then(Maps.reshape(flat, setup.dataShape()));
    }

    /** Returns the real part of {@code conj(A) B} at each of the {@link #frequencies}, summed over all traces. */
    public static float[] crossSpectrum(Setup setup, NDArray a, NDArray b) {
        return Scope.value(() -> Tensors.toArray(Tensors.script().tensor("cross_spectrum", a, b, period(setup)))
                .values());
    }

    /** Returns a spectrum smoothed by a tent. That reaches a quarter of the frequency to each side, and so many steps at most. */
    public static double[] smoothed(float[] spectrum, int most) {
        double[] smooth = new double[spectrum.length];
        for (int j = 0; j < smooth.length; j++) {
            int reach = Math.min(most, 1 + (j + 1) / 4);
            for (int i = 1 - reach; i < reach; i++) {
                smooth[j] +=
                        spectrum[Math.min(spectrum.length - 1, j + i)] * (double) (reach - Math.abs(i)) / reach / reach;
            }
        }
        return smooth;
    }

    private static LinearMap onLastAxis(
            NDManager manager, IntToDoubleFunction gain, IntToDoubleFunction phase, int... shape) {
        NDArray real = Tensors.table(manager, i -> gain.applyAsDouble(i) * Math.cos(phase.applyAsDouble(i)), shape);
        NDArray imaginary =
                Tensors.table(manager, i -> gain.applyAsDouble(i) * Math.sin(phase.applyAsDouble(i)), shape);
        return LinearMap.ofTensors(
                x -> Tensors.script().tensor("complex_filter", x, real, imaginary),
                y -> Tensors.script().tensor("complex_filter", y, real, imaginary.neg()));
    }

    private static int period(Setup setup) {
        return Maps.fastSize(2 * setup.time().samples());
    }
}
