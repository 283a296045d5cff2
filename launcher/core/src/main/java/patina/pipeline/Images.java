package patina.pipeline;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.Pulse;
import patina.spi.Series;

/** The images of a series of traces. The last few are kept, and in a stream those that follow are solved along with each. */
final class Images implements Series {
    /** The residual costs a solver that fits nothing more than its image does. So of a long stack, one in so many frames is judged, and one near its end. */
    private static final int JUDGED_EVERY = 128;

    /** A stack of so many frames is judged whole all the same. */
    private static final int SHORT_STACK = 64;

    private final Series traces;
    private final Imager imager;
    private final Solving solving;
    private final int[] shape;
    private final IntFunction<String> whyMissing;
    private final Monitor monitor;
    private final Map<Integer, Imager.Image> recent = new LinkedHashMap<>(16, 1, true);
    private final Map<Integer, Double> residuals = new HashMap<>();
    private boolean streaming;

    /** The function gives the warning for a pulse that is missing. */
    Images(
            Series traces,
            Imager imager,
            Solving solving,
            int[] shape,
            IntFunction<String> whyMissing,
            Monitor monitor) {
        this.traces = traces;
        this.imager = imager;
        this.solving = solving;
        this.shape = shape;
        this.whyMissing = whyMissing;
        this.monitor = monitor;
    }

    /** Says whether every image will be asked for, in order. */
    void setStreaming(boolean value) {
        streaming = value;
    }

    /** Returns the residuals that have been taken. */
    DoubleSummaryStatistics residuals() {
        return residuals.values().stream().mapToDouble(Double::doubleValue).summaryStatistics();
    }

    /** Returns a pulse's image, which the caller must not change. */
    Imager.Image image(int index, boolean judged) {
        Imager.Image known = recent.get(index);
        if (known == null
                || (judged && Double.isNaN(known.residual()) && !known.values().isMissing())) {
            int all = frames() * wavelengths();
            int batch = streaming ? imager.solver().batchSize() : 1;
            boolean whole = streaming && (imager.solver().fitsData() || all <= SHORT_STACK);
            boolean sampled = streaming && (index % JUDGED_EVERY < batch || index + batch >= all);
            solve(
                    IntStream.range(index, Math.min(all, index + batch))
                            .filter(i -> i == index || !recent.containsKey(i))
                            .toArray(),
                    whole ? batch : judged || sampled ? 1 : 0);
        }
        return Objects.requireNonNull(recent.get(index));
    }

    void keep(int index, Imager.Image image) {
        recent.put(index, image);
        if (!Double.isNaN(image.residual())) {
            residuals.put(index, image.residual());
        }
        if (recent.size() > imager.solver().batchSize() + wavelengths()) {
            recent.remove(recent.keySet().iterator().next());
        }
    }

    /** Solves some pulses, and judges at most so many of them. */
    private void solve(int[] indices, int judged) {
        List<FloatArray> frames = Arrays.stream(indices)
                .mapToObj(i -> traces.values(i / wavelengths(), i % wavelengths()))
                .toList();
        List<FloatArray> present =
                frames.stream().filter(frame -> !frame.isMissing()).toList();
        Iterator<Imager.Image> solved = solving.follow(
                        () -> imager.solve(present, Math.min(judged, present.size()), solving))
                .iterator();
        for (int i = 0; i < indices.length; i++) {
            if (frames.get(i).isMissing()) {
                String warning = whyMissing.apply(indices[i]);
                monitor.note(warning);
                keep(indices[i], new Imager.Image(FloatArray.missing(shape), Double.NaN, List.of(warning)));
            } else {
                keep(indices[i], solved.next());
            }
        }
    }

    @Override
    public int frames() {
        return traces.frames();
    }

    @Override
    public int wavelengths() {
        return traces.wavelengths();
    }

    @Override
    public Pulse pulse(int frame, int wavelength) {
        return traces.pulse(frame, wavelength);
    }

    /** An output's record is written before its frames, so a later one whose fit is worse than no image is marked instead. */
    @Override
    public FloatArray values(int frame, int wavelength) {
        Imager.Image image = image(frame * wavelengths() + wavelength, false);
        if (streaming
                && imager.solver().fitsData()
                && image.residual() > 1
                && residuals.values().stream().anyMatch(other -> other <= LastCheck.HOPELESS)) {
            monitor.note("Warning: frames whose fit is worse than no image are marked as missing (NaN).");
            return FloatArray.missing(shape);
        }
        return image.values().copy();
    }
}
