package patina.networks.torchscript;

import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.DataType;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.spi.Context;
import patina.spi.CorrectionNetwork;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Parameter;
import patina.spi.PrimalNetwork;

/** A user's TorchScript module as a network. Each call is held to the contract, and a breach is answered with it. */
final class SavedNetwork implements PrimalNetwork, CorrectionNetwork {
    /** Rounding may change a result by this part of its norm. */
    private static final double REPEATABLE = 5e-3;

    private final Path file;
    private final Script module;
    private final NDList own = new NDList();
    private final int inputs;
    private final int outputs;

    /** The prefix of its parameters' names, if training is to change them. */
    private final Optional<String> trainedAs;

    /** Loads the file that an option names, and tries it on a batch of two frames of a shape. */
    SavedNetwork(
            Context context,
            Option<Optional<Path>> option,
            int inputs,
            int outputs,
            int[] frame,
            Optional<String> trainedAs) {
        file = context.get(option)
                .orElseThrow(() ->
                        new InputException("A TorchScript file is needed. Give it with --set %s=FILE.", option.name()));
        module = Script.loadFile(file, context.manager(), own);
        this.inputs = inputs;
        this.outputs = outputs;
        this.trainedAs = trainedAs;
        Scope.run(() -> tryOn(Tensors.random(context.manager(), 1, Tensors.batch(2, Tensors.batch(inputs, frame)))));
    }

    /** Tracing writes the training mode into a module, with its dropout and its statistics over the batch. */
    private void tryOn(NDArray pair) {
        NDArray together = apply(pair).get("1:2");
        if (Tensors.norm(apply(pair.get("1:2")).sub(together)) > REPEATABLE * Tensors.norm(together)) {
            throw new InputException(
                    "The module in %s gives one frame different results from call to call, or in a batch and alone."
                            + " Call eval() on it before it is traced, and have it treat each frame by itself.",
                    file);
        }
    }

    @Override
    public NDArray apply(NDArray input) {
        int[] wanted = Tensors.sizes(input);
        wanted[1] = outputs;
        // A module may work in place.
        return Scope.array(input, () -> {
            NDArray output;
            try {
                output = module.tensor("forward", input.mul(1));
            } catch (EngineException e) {
                throw breach(
                                input,
                                "failed with: "
                                        + String.valueOf(e.getMessage())
                                                .strip()
                                                .lines()
                                                .reduce("", (first, last) -> last))
                        .causedBy(e);
            }
            if (!Arrays.equals(Tensors.sizes(output), wanted) || output.getDataType() != DataType.FLOAT32) {
                throw breach(
                        input, "gave " + FloatArray.describe(Tensors.sizes(output)) + " of " + output.getDataType());
            }
            return output;
        });
    }

    @Override
    public List<Parameter> parameters() {
        return trainedAs.stream()
                .flatMap(prefix -> own.stream().map(array -> new Parameter(prefix + "." + array.getName(), array)))
                .toList();
    }

    private InputException breach(NDArray input, String happened) {
        String axes = input.getShape().dimension() == 4 ? "rows, columns" : "depth, y, x";
        return new InputException(
                "The module in %s must take one float32 tensor of [batch, %d, %s], for any batch, and return one of [batch, %d, %s] with the same sizes. Given %s, it %s",
                file,
                inputs,
                axes,
                outputs,
                axes,
                FloatArray.describe(Tensors.sizes(input)),
                happened.endsWith(".") ? happened : happened + ".");
    }
}
