package patina.networks.unet;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.CorrectionNetwork;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.Parameter;
import patina.spi.PrimalNetwork;

/**
 * The paper's U-Net: three scales of two 3 x 3 convolutions each, with w, 2w and 4w channels. Its output is added to its
 * input, and its last layer starts at zero.
 */
final class UNet implements CorrectionNetwork, PrimalNetwork {
    /** The type of the hidden layers. The first and last layers, and so the image itself, stay in float32. */
    enum Precision {
        AUTO,
        FLOAT32,
        BFLOAT16
    }

    static final Option<Integer> WIDTH = Option.integer("width", 16, 1, 512, "Channels at the finest scale");
    static final Option<Precision> PRECISION = Option.choice(
            "precision", Precision.AUTO, "Type of the hidden layers; auto takes bfloat16 where the CPU has it");
    static final Option<Boolean> SPECTRAL_NORM =
            Option.flag("spectral-norm", false, "Scale each kernel down to a spectral norm of at most 1");

    private static final Script SCRIPT = Script.load(UNet.class, "unet.torchscript");

    private final List<Parameter> parameters = new ArrayList<>();
    private final NDList kernels = new NDList();
    private final NDList biases = new NDList();
    private final NetworkContext context;
    private final SplittableRandom random;
    private final boolean reduced;
    private final boolean spectralNorm;

    UNet(NetworkContext context, boolean spectralNorm) {
        this.context = context;
        this.spectralNorm = spectralNorm;
        random = new SplittableRandom(context.seed());
        Precision precision = context.get(PRECISION);
        reduced = precision == Precision.BFLOAT16 || (precision == Precision.AUTO && Torch.hasBfloat16());
        int w = context.get(WIDTH);
        block("down1", context.inputChannels(), w);
        block("down2", w, 2 * w);
        block("bottom", 2 * w, 4 * w);
        layer("up2", 4 * w, 2 * w, 2, Math.sqrt(1.0 / (4 * w)));
        block("merge2", 4 * w, 2 * w);
        layer("up1", 2 * w, w, 2, Math.sqrt(1.0 / (2 * w)));
        block("merge1", 2 * w, w);
        layer("out", w, context.outputChannels(), 1, 0);
    }

    private void block(String name, int inputs, int outputs) {
        layer(name + ".1", inputs, outputs, 3, Math.sqrt(2.0 / (9 * inputs)));
        layer(name + ".2", outputs, outputs, 3, Math.sqrt(2.0 / (9 * outputs)));
    }

    /** A kernel is {@code [outputs, rows, columns, inputs]}, which is the channels-last layout that runs fastest. */
    private void layer(String name, int inputs, int outputs, int side, double deviation) {
        NDArray kernel =
                Tensors.table(context.manager(), i -> deviation * random.nextGaussian(), outputs, side, side, inputs);
        NDArray bias = Tensors.table(context.manager(), i -> 0, outputs);
        kernels.add(kernel);
        biases.add(bias);
        parameters.add(new Parameter(context.name() + "." + name + ".kernel", kernel));
        parameters.add(new Parameter(context.name() + "." + name + ".bias", bias));
    }

    @Override
    public NDArray apply(NDArray input) {
        return SCRIPT.tensor("unet", input, kernels, biases, reduced, spectralNorm);
    }

    @Override
    public List<Parameter> parameters() {
        return List.copyOf(parameters);
    }
}
