package patina.engine;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;

/** Tells sound from noise. Sound adds up to peaks in a back-projection, and loses them if each detector gets a random sign. Noise stays what it was. */
public final class Coherence {
    /** Noise has 1, give or take a tenth. */
    public static final double OF_NOISE = 1.5;

    private Coherence() {}

    /** Returns the sum of the fourth powers of one frame's back-projection, over that with random signs. */
    public static double of(ForwardModel model, NDArray data) {
        return ofEach(model, data).get(0);
    }

    /** The same for each frame of a batch, which a model may back-project far faster than it would one by one. */
    public static List<Double> ofEach(ForwardModel model, NDArray data) {
        SplittableRandom random = new SplittableRandom(1);
        int[] detectors = Arrays.stream(data.getShape().getShape())
                .skip(2)
                .mapToInt(Math::toIntExact)
                .toArray();
        return Scope.value(() -> {
            NDArray image = model.adjoint(data);
            NDArray scrambled = model.adjoint(data.mul(
                    Tensors.of(data.getManager(), FloatArray.generate(i -> random.nextBoolean() ? 1 : -1, detectors))));
            return IntStream.range(0, (int) data.size(0))
                    .mapToObj(frame -> ratio(image.get(frame), scrambled.get(frame)))
                    .toList();
        });
    }

    private static double ratio(NDArray image, NDArray scrambled) {
        double scale = Math.max(1e-30, Tensors.norm(image));
        return Math.pow(
                Tensors.norm(image.div(scale).square())
                        / Math.max(1e-30, Tensors.norm(scrambled.div(scale).square())),
                2);
    }
}
