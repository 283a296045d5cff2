package patina.cli;

import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;

/** Prepares measured traces: offset, blanking, then band-pass. What is automatic is decided on the first frame. */
final class Conditioner implements AutoCloseable {
    private static final int BUTTERWORTH_ORDER = 4;

    /** A trigger spike lies in the first twentieth of a record, and stands this many deviations above what follows. */
    private static final double SPIKE = 6;

    private final NDManager manager = Torch.newManager();
    private final int[] shape;
    private final int samples;
    private final int detectors;
    private final boolean offset;
    private final int blank;
    private final Optional<LinearMap> bandPass;

    Conditioner(Arguments arguments, Setup setup, FloatArray first, Consumer<String> notes) {
        shape = setup.dataShape();
        samples = shape[0];
        detectors = setup.sensor().detectors();
        offset = arguments.word(Flag.OFFSET).equals(Optional.of("remove"));
        blank = arguments.is(Flag.BLANK, "auto")
                ? spikeLength(first, setup)
                : arguments.integer(Flag.BLANK, 0).orElse(0);
        if (blank >= samples) {
            throw new InputException("--blank %d would clear all %d samples. Give fewer.", blank, samples);
        }
        if (blank > 0 && arguments.is(Flag.BLANK, "auto")) {
            notes.accept("Blanking a spike in the first " + blank + " samples.");
        }
        bandPass = arguments.pair(Flag.BAND_PASS).map(band -> bandPass(setup, band[0], band[1]));
    }

    FloatArray apply(FloatArray frame) {
        float[] values = offset ? withoutMedians(frame) : frame.values().clone();
        Arrays.fill(values, 0, blank * detectors, 0);
        FloatArray traces = FloatArray.of(values, shape);
        return bandPass.map(filter -> Scope.value(() -> Tensors.toArray(filter.apply(Tensors.of(manager, traces)))))
                .orElse(traces);
    }

    /** Returns the channels whose deviation is below a twentieth of the median channel's, or above twenty times it. */
    List<Integer> deadChannels(FloatArray frame) {
        float[] values = withoutMedians(apply(frame));
        double[] power = new double[detectors];
        for (int i = 0; i < values.length; i++) {
            power[i % detectors] += (double) values[i] * values[i];
        }
        double typical = median(power);
        return IntStream.range(0, detectors)
                .filter(d -> power[d] < typical / 400 || (typical > 0 && power[d] > typical * 400))
                .boxed()
                .toList();
    }

    /** The gain of a Butterworth filter run forwards and backwards, which is one half at each edge. */
    private LinearMap bandPass(Setup setup, double low, double high) {
        double nyquist = 0.5 / setup.time().dt();
        if (low < 0 || high <= low || low >= nyquist || high < nyquist / samples) {
            throw new InputException(
                    "The band from %s to %s Hz is empty, or outside the record's 0 to %.4g Hz. Give LOW:HIGH in Hz, such as 1e5:7e6.",
                    low, high, nyquist);
        }
        return Maps.filter(
                manager,
                setup,
                f -> (low == 0 ? 1 : 1 / (1 + Math.pow(low / f, 2 * BUTTERWORTH_ORDER)))
                        / (1 + Math.pow(f / high, 2 * BUTTERWORTH_ORDER)));
    }

    private int spikeLength(FloatArray frame, Setup setup) {
        float[] values = withoutMedians(frame);
        // A trigger reaches all channels at once, unlike sound, so it shows in their median.
        double[] level = IntStream.range(0, samples / 5)
                .mapToDouble(n -> median(IntStream.range(0, detectors)
                        .mapToDouble(d -> Math.abs(values[n * detectors + d]))
                        .toArray()))
                .toArray();
        double quiet = level.length == 0 ? 0 : median(level);
        int window = Math.min(
                level.length, samples / 20 + (int) Math.max(0, setup.time().timeZero()));
        return quiet == 0
                ? 0
                : IntStream.range(0, window)
                        .filter(n -> level[n] > SPIKE * quiet)
                        .map(n -> n + 1)
                        .max()
                        .orElse(0);
    }

    private float[] withoutMedians(FloatArray frame) {
        float[] values = frame.values().clone();
        for (int channel = 0; channel < detectors; channel++) {
            int d = channel;
            float median = (float) median(IntStream.range(0, samples)
                    .mapToDouble(n -> values[n * detectors + d])
                    .toArray());
            for (int n = 0; n < samples; n++) {
                values[n * detectors + d] -= median;
            }
        }
        return values;
    }

    private static double median(double[] values) {
        return Arrays.stream(values)
                .sorted()
                .skip(values.length / 2)
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void close() {
        manager.close();
    }
}
