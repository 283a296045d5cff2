package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.FloatArray;
import patina.spi.Parameter;

/** The assertions that the contracts are made of. */
public final class Checks {
    private Checks() {}

    /** Returns {@code |actual - expected| / |expected|}. */
    public static double relativeError(NDArray actual, NDArray expected) {
        assertThat(actual.getShape()).as("shape").isEqualTo(expected.getShape());
        return Scope.value(() -> Tensors.norm(actual.sub(expected)) / Tensors.norm(expected));
    }

    /** Asserts that a call leaves its input as it was, repeats its result, and leaves that result alone behind. */
    public static void assertWellBehaved(UnaryOperator<NDArray> call, NDArray values, NDManager tables) {
        try (NDManager caller = Torch.newManager()) {
            FloatArray before = Tensors.toArray(values);
            NDArray input = Tensors.of(caller, before);
            int tablesBefore = tables.getManagedArrays().size();
            NDArray first = call.apply(input);
            assertThat(caller.getManagedArrays().size())
                    .as("arrays of the input's manager: the input and the result")
                    .isEqualTo(2);
            assertThat(tables.getManagedArrays().size())
                    .as("arrays of the component's manager")
                    .isEqualTo(tablesBefore);
            FloatArray result = Tensors.toArray(first);
            first.close();
            assertThat(Tensors.toArray(input).values())
                    .as("the input after the call")
                    .isEqualTo(before.values());
            assertThat(relativeError(call.apply(input), Tensors.of(caller, result)))
                    .as("change on a second call")
                    .isLessThan(1e-6);
        }
    }

    /** Asserts that a batch gives what its frames give one by one. */
    public static void assertFramesIndependent(UnaryOperator<NDArray> call, NDArray batch, double tolerance) {
        assertThat(relativeError(call.apply(batch).get("1:2"), call.apply(batch.get("1:2"))))
                .as("a frame in a batch against that frame alone")
                .isLessThan(tolerance);
    }

    /** Moves parameters a little at random, so that layers which start at zero pass gradients on. */
    public static void perturb(List<Parameter> parameters) {
        for (Parameter parameter : parameters) {
            NDArray array = parameter.array();
            Scope.run(() -> Tensors.assign(
                    array,
                    array.add(
                            Tensors.random(array.getManager(), parameter.name().hashCode(), Tensors.sizes(array))
                                    .mul(0.05))));
        }
    }

    /** Asserts that a gradient agrees with a central difference of a function of a variable, which is changed in place. */
    public static void assertGradient(String what, NDArray gradient, NDArray variable, DoubleSupplier function) {
        Scope.run(() -> {
            NDArray original = variable.duplicate();
            NDArray random = Tensors.random(variable.getManager(), 7, Tensors.sizes(variable));
            // Leaning towards the claimed gradient lifts the difference above rounding; the rest finds what it lacks.
            NDArray direction =
                    random.div(2 * Tensors.norm(random)).add(gradient.div(Math.max(Tensors.norm(gradient), 1e-30)));
            double claimed = Tensors.dot(gradient, direction);
            DoubleUnaryOperator at = step -> {
                Tensors.assign(variable, original.add(direction.mul(step)));
                return function.getAsDouble();
            };
            // A long step crosses kinks and a short one drowns in rounding, so the best of several counts.
            double found = DoubleStream.of(3e-2, 1e-2, 3e-3, 1e-3, 3e-4)
                    .map(step -> (at.applyAsDouble(step) - at.applyAsDouble(-step)) / (2 * step))
                    .boxed()
                    .min(Comparator.comparingDouble(slope -> Math.abs(slope - claimed)))
                    .orElseThrow();
            Tensors.assign(variable, original);
            // What float32 leaves in a difference of two values of the function, over a step of middling length.
            double rounding = 1e-7 * Math.abs(function.getAsDouble()) / 3e-3;
            assertThat(claimed)
                    .as("gradient of %s against finite differences", what)
                    .isCloseTo(found, within(0.03 * Math.abs(found) + rounding));
        });
    }
}
