package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import patina.engine.Operators;
import patina.engine.Tensors;
import patina.spi.ForwardModelProvider;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.LinearOperator;
import patina.spi.Setup;

/** The contract of an {@link Inverse}. */
public abstract class InverseContract extends OperatorContract {
    /** Fewer make no image that could be judged. */
    private static final int FEWEST_DETECTORS = 6;

    /** For subclasses. */
    protected InverseContract() {}

    @Override
    protected abstract InverseProvider provider();

    /** Returns the forward model that this inverse undoes. Without one, {@link #bringsASourceBack} has nothing to run. */
    protected Optional<ForwardModelProvider> inverted() {
        return Optional.empty();
    }

    /** Checks that a source's data gives an image of that source, with its sign, and no brighter. */
    @TestFactory
    public Stream<DynamicTest> bringsASourceBack() {
        return inverted().stream().flatMap(forward -> {
            List<Setup> served = setups().stream()
                    .filter(setup -> setup.sensor().detectors() >= FEWEST_DETECTORS)
                    .filter(setup -> provider()
                            .objection(setup)
                            .or(() -> forward.objection(setup))
                            .isEmpty())
                    .toList();
            assertThat(served)
                    .as("setups that the inverse and the model both serve")
                    .isNotEmpty();
            return served.stream()
                    .map(setup -> DynamicTest.dynamicTest(setup.toString(), () -> checkSource(forward, setup)));
        });
    }

    private void checkSource(ForwardModelProvider forward, Setup setup) {
        double[] place = Arrays.stream(setup.grid().shape())
                .mapToDouble(size -> 0.35 * size)
                .toArray();
        try (TestContext context = new TestContext(setup, settings())) {
            NDArray source = Tensors.of(context.manager(), Setups.gaussian(setup.grid(), 1.2, place))
                    .expandDims(0);
            NDArray image =
                    provider().create(context).apply(forward.create(context).apply(source));
            double overlap = Tensors.dot(image, source);
            assertThat(overlap / Tensors.norm(image) / Tensors.norm(source))
                    .as("likeness to the source")
                    .isGreaterThan(0.4);
            assertThat(overlap / Tensors.dot(source, source)).as("gain").isLessThan(1.3);
        }
    }

    @Override
    int[] inputShape(Setup setup) {
        return setup.dataShape();
    }

    @Override
    int[] outputShape(Setup setup) {
        return setup.grid().shape();
    }

    @Override
    LinearOperator hosted(TestContext context) {
        return Operators.inverse(provider().create(context), context.setup(), context.manager());
    }
}
