package patina.pipeline;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import patina.options.Field;
import patina.scan.Measurement;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Series;

/** A scan's traces after its preprocessors, and the pulses among them on which choices are made. */
final class Preprocessing {
    /** So many pulses in a row may be missing before a scan is given up. */
    private static final int MOST_TRIED = 64;

    /** From so many frames on, with at most so many wavelengths, fits share their start. */
    private static final int LONG_SERIES = 16;

    private static final int MOST_SHARED = 32;

    /** So many frames, spread over a series, are samples. A challenge has a steady state before it and another during it. */
    private static final int SHARED_FRAMES = 3;

    private final Measurement measurement;
    private final UnaryOperator<Series> needed;
    private final UnaryOperator<Series> all;
    private final Supplier<Series> traces;

    /** Takes the stages that the file and its options need, and all stages with the user's own. */
    Preprocessing(Measurement measurement, UnaryOperator<Series> needed, UnaryOperator<Series> all) {
        this.measurement = measurement;
        this.needed = needed;
        this.all = all;
        traces = Suppliers.memoize(() -> all.apply(measurement.chosen()));
    }

    /** Returns the chosen frames' traces. */
    Series traces() {
        return traces.get();
    }

    Calibration.Samples samples() {
        return new Calibration.Samples(
                Suppliers.memoize(() -> withSignal(all.apply(measurement.all()), measurement.anyWithSignal())),
                Suppliers.memoize(() -> withSignal(
                        measurement.options().has(Field.WAVELENGTHS)
                                ? all.apply(measurement.atAllWavelengths())
                                : traces(),
                        measurement.subjectWithSignal())));
    }

    /** Returns the index of a chosen pulse that has signal. */
    int sample() {
        return present(traces(), measurement.frameWithSignal()).index();
    }

    private FloatArray withSignal(Series series, int stored) {
        return present(series, stored).values();
    }

    private record Numbered(int index, FloatArray values) {}

    /** Returns a stored pulse after preprocessing, or the next one that is not missing. */
    private Numbered present(Series series, int index) {
        int wavelengths = series.wavelengths();
        int count = series.frames() * wavelengths;
        int first = index / wavelengths / Staged.merged(series) * wavelengths + index % wavelengths;
        return IntStream.range(0, Math.min(count, MOST_TRIED))
                .map(i -> (first + i) % count)
                .mapToObj(i -> new Numbered(i, at(series, i)))
                .filter(pulse -> !pulse.values().isMissing())
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "There is no frame to start on: %s Choose others with --frames.", whyMissing(first)));
    }

    static FloatArray at(Series series, int index) {
        return series.values(index / series.wavelengths(), index % series.wavelengths());
    }

    String whyMissing(int index) {
        return traces().frames() < measurement.frameCount()
                ? "frame " + index / traces().wavelengths()
                        + " of the output is missing (NaN), since all its pulses are."
                : measurement.name(index) + " is missing (NaN), since "
                        + measurement.whyMissing(index).orElse("a preprocessor dropped it") + ".";
    }

    /** Returns the pulses of a few frames of a long series, whichever frames were chosen. */
    List<FloatArray> shared() {
        List<Integer> frames = measurement.framesAtPosition();
        if (frames.size() < LONG_SERIES || measurement.all().wavelengths() > MOST_SHARED) {
            return List.of();
        }
        Series whole = needed.apply(measurement.all());
        return IntStream.range(0, SHARED_FRAMES * whole.wavelengths())
                .mapToObj(i -> whole.values(
                        frames.get(i / whole.wavelengths() * (frames.size() - 1) / (SHARED_FRAMES - 1)),
                        i % whole.wavelengths()))
                .filter(pulse -> !pulse.isMissing())
                .toList();
    }
}
