package patina.networks.unet;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import patina.engine.Memory;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.CorrectionNetwork;
import patina.spi.FloatArray;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.Parameter;
import patina.spi.PrimalNetwork;

/**
 * A U-Net for images or volumes, with two convolutions of side 3 at each scale, and w, 2w, 4w, 4w, ... channels. With the default options it is the
 * paper's. Its output is added to its input, and its last layer starts at zero.
 */
final class UNet implements CorrectionNetwork, PrimalNetwork {
    /** The type of the hidden layers. The last layer, and so the image itself, stays in float32, as does the first in 2D. */
    enum Precision {
        AUTO,
        FLOAT32,
        BFLOAT16
    }

    static final Option<Integer> WIDTH = Option.integer("width", 16, 1, 512, "Channels at the finest scale");
    static final Option<Precision> PRECISION = Option.choice(
            "precision", Precision.AUTO, "Type of the hidden layers; auto takes bfloat16 where the CPU has it");
    static final Option<Integer> SCALES =
            Option.integer("scales", 3, 2, 6, "Number of scales; each one doubles how far the network sees");
    static final Option<Double> LEAK =
            Option.number("leak", 0, 0, 0.5, "Slope of the activation below zero; above 0, no layer can die");
    static final Option<Boolean> SPECTRAL_NORM =
            Option.flag("spectral-norm", false, "Scale each kernel down to a spectral norm of at most 1");

    /** What one frame takes at the least, for each pixel and channel of the finest scale. */
    private static final double BYTES_PER_VALUE = 45;

    /** The same for a volume, which passes in tiles. */
    private static final double BYTES_PER_TILED_VALUE = 10;

    private static final Script SCRIPT = Script.load(UNet.class, "unet.torchscript");

    private final List<Parameter> parameters = new ArrayList<>();
    private final NDList kernels = new NDList();
    private final NDList biases = new NDList();
    private final NetworkContext context;
    private final SplittableRandom random;
    private final boolean reduced;
    private final boolean spectralNorm;
    private final int axes;
    private final int scales;
    private final double leak;

    /** Makes a network for frames of the given shape. It takes any other size with as many axes. */
    UNet(NetworkContext context, int[] frame, boolean spectralNorm) {
        axes = frame.length;
        this.context = context;
        this.spectralNorm = spectralNorm;
        random = new SplittableRandom(context.seed());
        Precision precision = context.get(PRECISION);
        reduced = precision == Precision.BFLOAT16
                || (precision == Precision.AUTO
                        && Torch.hasBfloat16()
                        && !context.manager().getDevice().isGpu());
        Memory.require(
                (axes == 2 ? BYTES_PER_VALUE : BYTES_PER_TILED_VALUE) * context.get(WIDTH) * FloatArray.count(frame),
                "A network on " + context.setup().grid());
        scales = context.get(SCALES);
        leak = context.get(LEAK);
        IntUnaryOperator width = scale -> context.get(WIDTH) << Math.min(2, scale - 1);
        for (int scale = 1; scale <= scales; scale++) {
            // Weights files know the last of three scales by this name.
            String name = scale == 3 && scales == 3 ? "bottom" : "down" + scale;
            block(name, scale == 1 ? context.inputChannels() : width.applyAsInt(scale - 1), width.applyAsInt(scale));
        }
        for (int scale = scales - 1; scale >= 1; scale--) {
            int below = width.applyAsInt(scale + 1);
            int here = width.applyAsInt(scale);
            layer("up" + scale, below, here, 2, Math.sqrt(1.0 / below));
            block("merge" + scale, 2 * here, here);
        }
        layer("out", context.get(WIDTH), context.outputChannels(), 1, 0);
    }

    private void block(String name, int inputs, int outputs) {
        layer(name + ".1", inputs, outputs, 3, Math.sqrt(2 / (Math.pow(3, axes) * inputs)));
        layer(name + ".2", outputs, outputs, 3, Math.sqrt(2 / (Math.pow(3, axes) * outputs)));
    }

    /** A kernel is {@code [outputs, axes, inputs]}, which is the channels-last layout that runs fastest. */
    private void layer(String name, int inputs, int outputs, int side, double deviation) {
        int[] shape =
                axes == 2 ? new int[] {outputs, side, side, inputs} : new int[] {outputs, side, side, side, inputs};
        NDArray kernel = Tensors.table(context.manager(), i -> deviation * random.nextGaussian(), shape);
        NDArray bias = Tensors.table(context.manager(), i -> 0, outputs);
        kernels.add(kernel);
        biases.add(bias);
        parameters.add(new Parameter(context.name() + "." + name + ".kernel", kernel));
        parameters.add(new Parameter(context.name() + "." + name + ".bias", bias));
    }

    @Override
    public NDArray apply(NDArray input) {
        return SCRIPT.tensor("unet", input, kernels, biases, scales, leak, reduced, spectralNorm);
    }

    @Override
    public List<Parameter> parameters() {
        return List.copyOf(parameters);
    }
}
