package patina.testkit;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.SplittableRandom;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.spi.Context;
import patina.spi.CorrectionNetwork;
import patina.spi.FloatArray;
import patina.spi.Parameter;
import patina.spi.PrimalNetwork;

/** The components that a solver under test gets. */
final class StandIns {
    private StandIns() {}

    /** Returns a dense matrix that records no gradients, so that the host's path through the adjoint is tested too. */
    static LinearMap matrix(Context context) {
        int[] image = context.setup().grid().shape();
        int[] data = context.setup().dataShape();
        int[] sizes = {FloatArray.count(image), FloatArray.count(data)};
        SplittableRandom random = new SplittableRandom(1);
        double deviation = 1 / (Math.sqrt(sizes[0]) + Math.sqrt(sizes[1]));
        LinearMap map = Maps.reshape(image, new int[] {sizes[0]})
                .then(Maps.matrix(Tensors.table(context.manager(), i -> deviation * random.nextGaussian(), sizes)))
                .then(Maps.reshape(new int[] {sizes[1]}, data));
        return LinearMap.of(x -> map.apply(Tensors.detach(x)), y -> map.adjoint(Tensors.detach(y)));
    }

    /** {@code x + gain tanh(mix of the channels + bias)} at each pixel. */
    static final class Layer implements CorrectionNetwork, PrimalNetwork {
        private final List<Parameter> parameters;
        private final int outputs;

        Layer(NDManager manager, String name, int inputs, int outputs) {
            this.outputs = outputs;
            parameters = List.of(
                    new Parameter(name + ".mix", Tensors.table(manager, i -> Math.cos(i), inputs, outputs)),
                    new Parameter(name + ".bias", Tensors.table(manager, i -> 0.3, outputs)),
                    new Parameter(name + ".gain", Tensors.table(manager, i -> 0, outputs)));
        }

        @Override
        public NDArray apply(NDArray input) {
            return Scope.array(input, () -> {
                int last = input.getShape().dimension() - 1;
                NDArray hidden = input.swapAxes(1, last)
                        .matMul(parameters.get(0).array())
                        .add(parameters.get(1).array())
                        .tanh();
                return input.get(":, :{}", outputs)
                        .add(hidden.mul(parameters.get(2).array()).swapAxes(1, last));
            });
        }

        @Override
        public List<Parameter> parameters() {
            return parameters;
        }
    }
}
