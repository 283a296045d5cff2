package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Solver;

/**
 * Fits frames that differ from a sample by noise alone. Such a frame takes over the sample's fit some steps before that settles, and takes the last
 * steps itself. Those would not bring in all of a broad change, so a frame with any change that stands out from its noise is fitted from zero.
 */
final class SharedStart implements Solver {
    /** With momentum, the share that a frame keeps of its own fine detail swings with this number. It is 0.98 at nine steps, and 0.95 at eleven. */
    private static final int OWN_STEPS = 9;

    /** A frame resembles a sample if their back-projections differ by less than this share, after the best gain. */
    private static final double ALIKE = 0.06;

    /** A start is shared only if the sample itself comes from there to within this share of its fit from zero. */
    private static final double FAITHFUL = 0.005;

    /** A difference is a change if at some scale it is so many times the deviation of noise. Among 100,000 values, noise reaches 4.5. */
    private static final double DEVIATIONS = 6;

    /** Differences below this share of the image's peak are rounding. */
    private static final double ROUNDING = 2e-5;

    /** The coarsest scale has at least so many cells along each axis. */
    private static final int FEWEST_CELLS = 6;

    private final RegularisedFit fit;
    private final NDArray sampleData;
    private final List<Views> samples;

    /** The start of each sample that has been needed, if it gives one. */
    private final Map<Integer, Optional<Start>> starts = new HashMap<>();

    /** A frame's back-projection, and that with every other detector's sign turned. The second has the first one's noise, and none of its image. */
    private record Views(FloatArray back, FloatArray noise) {}

    /** An image, the one before it, and what the last steps from there miss of the settled fit, in the scale of a {@link RegularisedFit.Scaled}. */
    private record Start(FloatArray image, FloatArray before, FloatArray missed) {
        Start times(double gain) {
            UnaryOperator<FloatArray> scaled = map -> FloatArray.generate(i -> gain * map.values()[i], map.shape());
            return new Start(scaled.apply(image), scaled.apply(before), scaled.apply(missed));
        }
    }

    SharedStart(RegularisedFit fit, NDArray data) {
        this.fit = fit;
        sampleData = data;
        samples = Scope.value(() -> views(fit.scaled(data)));
    }

    private List<Views> views(RegularisedFit.Scaled batch) {
        FloatArray backs = Tensors.toArray(batch.back());
        NDArray data = batch.data();
        NDArray signs = Tensors.of(data.getManager(), FloatArray.generate(d -> 1 - 2 * (d % 2), (int)
                data.size(data.getShape().dimension() - 1)));
        FloatArray noises = Tensors.toArray(fit.backProjected(data.mul(signs)));
        return IntStream.range(0, backs.size(0))
                .mapToObj(i -> new Views(backs.frame(i), noises.frame(i)))
                .toList();
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        return Scope.array(data, () -> {
            RegularisedFit.Scaled batch = fit.scaled(data);
            List<Optional<Start>> found = views(batch).stream().map(this::start).toList();
            NDArray[] images = new NDArray[found.size()];
            IntStream.range(0, images.length)
                    .boxed()
                    .collect(Collectors.groupingBy(frame -> found.get(frame).isPresent()))
                    .forEach((shared, some) -> {
                        NDArray made = shared
                                ? resume(
                                        batch.frames(some),
                                        found.stream().flatMap(Optional::stream).toList(),
                                        listener)
                                : fit.fromZero(batch.frames(some), listener);
                        IntStream.range(0, some.size()).forEach(i -> images[some.get(i)] = made.get(i));
                    });
            return NDArrays.stack(new NDList(images));
        });
    }

    private NDArray resume(RegularisedFit.Scaled batch, List<Start> from, Listener listener) {
        Function<Function<Start, FloatArray>, NDArray> stacked = part ->
                Tensors.stack(batch.data().getManager(), from.stream().map(part).toList());
        return fit.resume(batch, stacked.apply(Start::image), stacked.apply(Start::before), OWN_STEPS, listener)
                .add(stacked.apply(Start::missed).mul(batch.peaks()))
                .maximum(0);
    }

    /** Takes the first sample that serves, so that a steady series needs the fit of only one. */
    private Optional<Start> start(Views frame) {
        double power = Pictures.dot(frame.back, frame.back);
        for (int number = 0; number < samples.size(); number++) {
            Views sample = samples.get(number);
            double overlap = Pictures.dot(sample.back, frame.back);
            double gain = overlap / Pictures.dot(sample.back, sample.back);
            if (gain > 0 && gain * overlap > (1 - ALIKE * ALIKE) * power && !hasChanged(frame, sample, gain)) {
                return starts.computeIfAbsent(number, this::nearlySettled).map(start -> start.times(gain));
            }
        }
        return Optional.empty();
    }

    /** Looks at the difference in cells of one, two, four and more pixels. A broad change that each pixel's noise hides stands out in a large cell. */
    private static boolean hasChanged(Views frame, Views sample, double gain) {
        int[] shape = frame.back.shape();
        FloatArray change = FloatArray.generate(
                i -> frame.back.values()[i] - gain * sample.back.values()[i], shape);
        FloatArray noise = FloatArray.generate(
                i -> frame.noise.values()[i] - gain * sample.noise.values()[i], shape);
        while (true) {
            double deviation = Math.sqrt(Pictures.dot(noise, noise) / noise.values().length);
            DoubleSummaryStatistics range = change.statistics();
            if (Math.max(range.getMax(), -range.getMin()) > DEVIATIONS * deviation + ROUNDING) {
                return true;
            } else if (Arrays.stream(change.shape()).min().orElseThrow() < 2 * FEWEST_CELLS) {
                return false;
            }
            change = halved(change);
            noise = halved(noise);
        }
    }

    /** Returns the means of cells of two values along each axis. */
    private static FloatArray halved(FloatArray map) {
        int[] shape = map.shape();
        float[] values = map.values();
        int inner = 1;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            int length = shape[axis];
            shape[axis] = length / 2;
            float[] means = new float[FloatArray.count(shape)];
            for (int i = 0; i < means.length; i++) {
                int from = (i / inner / shape[axis] * length + 2 * (i / inner % shape[axis])) * inner + i % inner;
                means[i] = (values[from] + values[from + inner]) / 2;
            }
            values = means;
            inner *= shape[axis];
        }
        return FloatArray.of(values, shape);
    }

    private Optional<Start> nearlySettled(int number) {
        RegularisedFit.Scaled sample = fit.scaled(sampleData.get(number).expandDims(0));
        List<FloatArray> last = new ArrayList<>();
        NDArray settled = fit.fromZero(sample, iterate -> {
            Stop.check();
            last.add(Tensors.toArray(iterate.image().div(sample.peaks())).frame(0));
            if (last.size() > OWN_STEPS + 2) {
                last.remove(0);
            }
        });
        if (last.size() < OWN_STEPS + 2) {
            return Optional.empty();
        }
        Start plain =
                new Start(last.get(1), last.get(0), FloatArray.zeros(last.get(0).shape()));
        NDArray missed = settled.sub(resume(sample, List.of(plain), Listener.NONE));
        return Optional.of(new Start(
                        plain.image,
                        plain.before,
                        Tensors.toArray(missed.div(sample.peaks())).frame(0)))
                .filter(start -> Tensors.norm(missed) < FAITHFUL * Tensors.norm(settled));
    }
}
