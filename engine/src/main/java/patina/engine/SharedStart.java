package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Solver;

/**
 * Fits frames that are nearly alike. A frame takes over the fit of the sample that it resembles, some steps before that fit settles, and
 * takes the last steps itself. A frame that resembles none is fitted from zero.
 */
final class SharedStart implements Solver {
    /** With momentum, the share that a frame keeps of its own change swings with this number. It is 0.98 at nine steps, and 0.95 at eleven. */
    private static final int OWN_STEPS = 9;

    /** A frame resembles a sample if their back-projections differ by less than this share, after the best gain. */
    private static final double ALIKE = 0.06;

    /** A start is shared only if the sample itself comes from there to within this share of its fit from zero. */
    private static final double FAITHFUL = 0.005;

    private final RegularisedFit fit;
    private final NDArray sampleData;
    private final List<Sample> samples;

    /** The start of each sample that has been needed, if it gives one. */
    private final Map<Integer, Optional<Start>> starts = new HashMap<>();

    /** A sample's number, its back-projection, and the norm of that. */
    private record Sample(int number, FloatArray back, double norm) {}

    /** An image and the one before it, in the scale of a {@link RegularisedFit.Scaled}. */
    private record Start(FloatArray image, FloatArray before) {
        Start times(double gain) {
            UnaryOperator<FloatArray> scaled = map -> FloatArray.generate(i -> gain * map.values()[i], map.shape());
            return new Start(scaled.apply(image), scaled.apply(before));
        }
    }

    SharedStart(RegularisedFit fit, NDArray data) {
        this.fit = fit;
        sampleData = data;
        FloatArray backs = Scope.value(() -> Tensors.toArray(fit.scaled(data).back()));
        samples = IntStream.range(0, backs.size(0))
                .mapToObj(i -> {
                    FloatArray back = backs.frame(i);
                    return new Sample(i, back, Math.sqrt(Pictures.dot(back, back)));
                })
                .filter(sample -> sample.norm > 0)
                .toList();
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        return Scope.array(data, () -> {
            RegularisedFit.Scaled batch = fit.scaled(data);
            FloatArray backs = Tensors.toArray(batch.back());
            List<Optional<Start>> found = IntStream.range(0, backs.size(0))
                    .mapToObj(frame -> start(backs.frame(frame)))
                    .toList();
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
        NDManager manager = batch.data().getManager();
        return fit.resume(
                batch,
                Tensors.stack(manager, from.stream().map(Start::image).toList()),
                Tensors.stack(manager, from.stream().map(Start::before).toList()),
                OWN_STEPS,
                listener);
    }

    private Optional<Start> start(FloatArray back) {
        ToDoubleFunction<Sample> along = sample -> Pictures.dot(sample.back, back) / sample.norm;
        double least = Math.sqrt((1 - ALIKE * ALIKE) * Pictures.dot(back, back));
        return samples.stream()
                .max(Comparator.comparingDouble(along))
                .filter(nearest -> along.applyAsDouble(nearest) > least)
                .flatMap(nearest -> starts.computeIfAbsent(nearest.number, this::nearlySettled)
                        .map(start -> start.times(along.applyAsDouble(nearest) / nearest.norm)));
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
        return last.size() < OWN_STEPS + 2
                ? Optional.empty()
                : Optional.of(new Start(last.get(1), last.get(0)))
                        .filter(start -> Tensors.norm(resume(sample, List.of(start), Listener.NONE)
                                        .sub(settled))
                                < FAITHFUL * Tensors.norm(settled));
    }
}
