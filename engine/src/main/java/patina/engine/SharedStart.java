package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Solver;

/**
 * Fits frames that are nearly alike. A frame takes over the fit of the sample that it resembles, some steps before that fit settles,
 * and takes the last steps itself. A frame that resembles none is fitted from zero.
 */
final class SharedStart implements Solver {
    private static final int OWN_STEPS = 12;

    /** A frame resembles a sample if their back-projections differ by less than this share, after the best gain. */
    private static final double ALIKE = 0.06;

    /** A start is shared only if the sample itself comes from there to within this share of its fit from zero. */
    private static final double FAITHFUL = 0.005;

    private final RegularisedFit fit;
    private final Whitening whitening;
    private final NDArray samples;
    private final FloatArray backs;

    /** For each sample that has been needed: its image before the last steps, and the one before that; or none, if they make no faithful start. */
    private final Map<Integer, List<FloatArray>> starts = new HashMap<>();

    SharedStart(RegularisedFit fit, Whitening whitening, NDArray samples) {
        this.fit = fit;
        this.whitening = whitening;
        this.samples = samples;
        backs = backProjected(samples);
    }

    private FloatArray backProjected(NDArray data) {
        return Scope.value(() ->
                Tensors.toArray(whitening.model().adjoint(whitening.weighting().apply(data))));
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        FloatArray own = backProjected(data);
        List<List<FloatArray>> found = IntStream.range(0, own.size(0))
                .mapToObj(frame -> start(own.frame(frame)))
                .toList();
        return Scope.array(data, () -> {
            NDArray[] images = new NDArray[found.size()];
            for (boolean shared : new boolean[] {true, false}) {
                List<Integer> some = IntStream.range(0, images.length)
                        .filter(frame -> found.get(frame).isEmpty() != shared)
                        .boxed()
                        .toList();
                if (!some.isEmpty()) {
                    NDArray part = NDArrays.stack(new NDList(
                            some.stream().map(frame -> data.get(frame)).toList()));
                    IntFunction<NDArray> iterate = which -> Tensors.stack(
                            data.getManager(),
                            some.stream()
                                    .map(frame -> found.get(frame).get(which))
                                    .toList());
                    NDArray made = shared
                            ? fit.resume(part, iterate.apply(1), iterate.apply(0), OWN_STEPS, listener)
                            : fit.reconstruct(part, listener);
                    IntStream.range(0, some.size()).forEach(i -> images[some.get(i)] = made.get(i));
                }
            }
            return NDArrays.stack(new NDList(images));
        });
    }

    private List<FloatArray> start(FloatArray back) {
        List<FloatArray> all =
                IntStream.range(0, backs.size(0)).mapToObj(backs::frame).toList();
        double[] cosines = all.stream()
                .mapToDouble(each -> dot(each, back) / Math.sqrt(dot(each, each) * dot(back, back) + Double.MIN_NORMAL))
                .toArray();
        int nearest = IntStream.range(0, cosines.length).reduce(0, (a, b) -> cosines[b] > cosines[a] ? b : a);
        if (cosines[nearest] < Math.sqrt(1 - ALIKE * ALIKE)) {
            return List.of();
        }
        double gain = dot(all.get(nearest), back) / dot(all.get(nearest), all.get(nearest));
        return starts.computeIfAbsent(nearest, this::nearlySettled).stream()
                .map(image -> FloatArray.generate(i -> gain * image.values()[i], image.shape()))
                .toList();
    }

    private List<FloatArray> nearlySettled(int sample) {
        Deque<FloatArray> last = new ArrayDeque<>();
        Scope.run(() -> fit.reconstruct(samples.get(sample).expandDims(0), iterate -> {
            Stop.check();
            last.add(Tensors.toArray(iterate.image()).frame(0));
            if (last.size() > OWN_STEPS + 2) {
                last.remove();
            }
        }));
        if (last.size() < OWN_STEPS + 2) {
            return List.of();
        }
        List<FloatArray> start = last.stream().limit(2).toList();
        IntFunction<NDArray> iterate =
                which -> Tensors.of(samples.getManager(), start.get(which)).expandDims(0);
        double error = Scope.value(() -> {
            NDArray settled = Tensors.of(samples.getManager(), last.getLast()).expandDims(0);
            return Tensors.norm(fit.resume(
                                    samples.get(sample).expandDims(0),
                                    iterate.apply(1),
                                    iterate.apply(0),
                                    OWN_STEPS,
                                    Listener.NONE)
                            .sub(settled))
                    / Tensors.norm(settled);
        });
        return error < FAITHFUL ? start : List.of();
    }

    private static double dot(FloatArray a, FloatArray b) {
        double sum = 0;
        for (int i = 0; i < a.values().length; i++) {
            sum += (double) a.values()[i] * b.values()[i];
        }
        return sum;
    }
}
