package patina.operators.kwave;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.spi.FloatArray;

/** FFTs in libtorch, all fields in one call, through tensors whose memory Java reads and writes directly. */
final class TorchSpectral implements Spectral {
    private static final Script SCRIPT = Script.load(TorchSpectral.class, "spectral.torchscript");

    private final NDArray multipliers;
    private final NDArray fields;
    private final FloatBuffer memory;
    private final int points;

    TorchSpectral(NDManager manager, Domain domain, List<Multiplier> list) {
        points = domain.points;
        int[] complex =
                IntStream.concat(Arrays.stream(domain.shape), IntStream.of(2)).toArray();
        FloatArray stacked = FloatArray.stack(
                list.stream().map(each -> FloatArray.of(each.values(), complex)).toList());
        multipliers = Scope.constant(manager, () -> SCRIPT.tensor("half_spectrum", Tensors.of(manager, stacked)));
        fields = Scope.constant(manager, () -> manager.zeros(Tensors.shape(Tensors.batch(list.size(), domain.shape))));
        memory = Tensors.buffer(fields);
    }

    @Override
    public void apply(float[][] inputs, float[][] outputs) {
        for (int i = 0; i < inputs.length; i++) {
            memory.put(i * points, inputs[i]);
        }
        SCRIPT.run("multiply", fields, inputs.length, multipliers);
        for (int i = 0; i < outputs.length; i++) {
            memory.get(i * points, outputs[i]);
        }
    }
}
