package patina.saved;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Parameter;

/** Moves values between a solver's parameters and the tensors of a weights file. */
public final class Parameters {
    private Parameters() {}

    /** Returns copies of the parameters' values by name. */
    public static Map<String, FloatArray> values(List<Parameter> parameters) {
        Map<String, FloatArray> values = new LinkedHashMap<>();
        parameters.forEach(parameter -> values.put(parameter.name(), Tensors.toArray(parameter.array())));
        return values;
    }

    /** Sets every parameter, or throws an {@link InputException} that names the first that does not fit. */
    public static void load(List<Parameter> parameters, Map<String, FloatArray> tensors, String source) {
        for (Parameter parameter : parameters) {
            FloatArray tensor = tensors.get(parameter.name());
            int[] shape = Tensors.sizes(parameter.array());
            if (tensor == null || !Arrays.equals(tensor.shape(), shape)) {
                throw new InputException(
                        "The weights in %s do not fit: %s is %s there, but must be %s. Drop the options that change the"
                                + " architecture, or train weights for them.",
                        source, parameter.name(), tensor == null ? "missing" : tensor, FloatArray.describe(shape));
            }
            if (!tensor.isFinite()) {
                throw new InputException("The weights in %s are damaged: %s is not finite.", source, parameter.name());
            }
            Scope.run(() -> Tensors.assign(
                    parameter.array(), Tensors.of(parameter.array().getManager(), tensor)));
        }
    }

    /** A network's first and last layers may have other channels than before. They keep those that both have, and new ones start at zero. */
    private static FloatArray resized(FloatArray layer, int[] shape) {
        int last = shape.length - 1;
        if (layer.rank() != shape.length || last < 0) {
            return layer;
        } else if (Arrays.equals(layer.shape(), 1, shape.length, shape, 1, shape.length)) {
            return FloatArray.of(Arrays.copyOf(layer.values(), FloatArray.count(shape)), shape);
        } else if (!Arrays.equals(layer.shape(), 0, last, shape, 0, last)) {
            return layer;
        }
        int known = layer.size(last);
        return FloatArray.generate(
                i -> i % shape[last] < known ? layer.values()[i / shape[last] * known + i % shape[last]] : 0, shape);
    }

    /**
     * Starts training from other weights. A parameter of {@code primal3} falls back on that of {@code primal}, so shared
     * weights can start a scheme that does not share them. Parameters without a match keep their values.
     */
    public static void initialise(List<Parameter> parameters, Map<String, FloatArray> tensors, String source) {
        Map<String, FloatArray> matches = new HashMap<>();
        for (Parameter parameter : parameters) {
            FloatArray tensor = tensors.getOrDefault(
                    parameter.name(), tensors.get(parameter.name().replaceFirst("^(\\D+)\\d+\\.", "$1.")));
            if (tensor != null) {
                matches.put(parameter.name(), resized(tensor, Tensors.sizes(parameter.array())));
            }
        }
        if (matches.isEmpty()) {
            throw new InputException("The weights in %s share no parameter with this solver. Drop --init.", source);
        }
        load(
                parameters.stream()
                        .filter(parameter -> matches.containsKey(parameter.name()))
                        .toList(),
                matches,
                source);
    }
}
