package patina.engine;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.SplittableRandom;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;

/** Tells sound from noise. Sound adds up to peaks in a back-projection, and loses them if each detector gets a random sign. Noise stays what it was. */
public final class Coherence {
    /** Noise has 1, give or take a tenth. */
    public static final double OF_NOISE = 1.5;

    private Coherence() {}

    /** Returns the sum of the fourth powers of one frame's back-projection, over that with random signs. */
    public static double of(ForwardModel model, NDArray data) {
        SplittableRandom random = new SplittableRandom(1);
        int[] detectors = Arrays.stream(data.getShape().getShape())
                .skip(2)
                .mapToInt(Math::toIntExact)
                .toArray();
        return Scope.value(() -> {
            NDArray image = model.adjoint(data);
            NDArray scrambled = model.adjoint(data.mul(
                    Tensors.of(data.getManager(), FloatArray.generate(i -> random.nextBoolean() ? 1 : -1, detectors))));
            double scale = Math.max(1e-30, Tensors.norm(image));
            return Math.pow(
                    Tensors.norm(image.div(scale).square())
                            / Math.max(1e-30, Tensors.norm(scrambled.div(scale).square())),
                    2);
        });
    }
}
