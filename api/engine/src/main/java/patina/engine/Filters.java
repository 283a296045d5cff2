package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.spi.Setup;

/** Filters and spectra along the time axis of {@code [batch, time, sensor axes]}. Frequencies are in Hz. */
public final class Filters {
    /** So many values, and what an FFT makes of them, fit in the cache of one core. */
    static final int CACHED_VALUES = 1 << 17;

    interface Weight {
        double at(int detector, int sample);
    }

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
        return filter(manager, setup, j -> gains[j], j -> phases[j], 1);
    }

    /** Delays each detector's trace by its own time in seconds. */
    public static LinearMap delays(NDManager manager, Setup setup, IntToDoubleFunction seconds) {
        double[] frequencies = frequencies(setup);
        int count = frequencies.length;

        IntToDoubleFunction phase = i -> -2 * Math.PI * frequencies[i % count] * seconds.applyAsDouble(i / count);
        return filter(manager, setup, i -> 1, phase, setup.sensor().detectors());
    }

    /**
     * Fills a new batch a few traces at a time, so that each FFT stays in a cache, and on all threads. It records no gradients.
     *
     * @param period the length of the FFTs
     * @param fill gets the new batch, and the frame, the first trace and the number of traces to fill in
     */
    public static NDArray inParts(
            NDArray input, int[] frameShape, int traces, int period, BiConsumer<NDArray, int[]> fill) {
        int frames = (int) input.size(0);
        NDArray result = input.getManager().create(Tensors.shape(Tensors.batch(frames, frameShape)));
        int each = 16 * Math.max(1, Math.round(CACHED_VALUES / 16f / period));
        int parts = (traces + each - 1) / each;
        Parallel.forEach(frames * parts, i -> {
            int[] part = {i / parts, i % parts * each, Math.min(each, traces - i % parts * each)};
            LightWork.run((long) each * period, () -> fill.accept(result, part));
        });
        return result;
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

    /** The gains and phases are one row for all traces, or one for each. The conjugate gain gives the transpose. */
    private static LinearMap filter(
            NDManager manager, Setup setup, IntToDoubleFunction gain, IntToDoubleFunction phase, int rows) {
        int period = period(setup);
        IntFunction<List<NDArray>> turning = sign -> List.of(Tensors.table(
                manager,
                i -> gain.applyAsDouble(i / 2)
                        * (i % 2 == 0
                                ? Math.cos(phase.applyAsDouble(i / 2))
                                : sign * Math.sin(phase.applyAsDouble(i / 2))),
                rows,
                period / 2 + 1,
                2));
        return LinearMap.of(new TraceChain(
                setup.time().samples(), setup.sensor().detectors(), turning.apply(1), turning.apply(-1)));
    }

    /** Multiplies each value by a weight for its detector and its sample, in one pass with the filters beside it. */
    static LinearMap weights(NDManager manager, Setup setup, Weight weight) {
        int samples = setup.time().samples();
        int traces = setup.sensor().detectors();
        List<NDArray> table =
                List.of(Tensors.table(manager, i -> weight.at(i / samples, i % samples), traces, samples));
        return LinearMap.of(new TraceChain(samples, traces, table, table));
    }

    private static int period(Setup setup) {
        return Maps.fastSize(2 * setup.time().samples());
    }
}
