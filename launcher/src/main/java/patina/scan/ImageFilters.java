package patina.scan;

import ai.djl.ndarray.NDManager;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.FloatArray;

/** What is computed from a finished image. */
public final class ImageFilters {
    private static final Script SCRIPT = Script.load(ImageFilters.class, "image.torchscript");

    private ImageFilters() {}

    /** Returns the magnitude of the analytic signal along the first axis. */
    public static FloatArray envelope(FloatArray image) {
        try (NDManager manager = Torch.newManager()) {
            return Tensors.toArray(SCRIPT.tensor("envelope", Tensors.of(manager, image)));
        }
    }

    /** Returns how concentrated the image's gradient is: its fourth moment over the square of its second. */
    static double sharpness(FloatArray image) {
        try (NDManager manager = Torch.newManager()) {
            return Tensors.value(SCRIPT.tensor("sharpness", Tensors.of(manager, image)));
        }
    }
}
