package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.spi.Context;
import patina.spi.LinearOperator;
import patina.spi.Provider;
import patina.spi.Setting;
import patina.spi.Setup;

/** What forward models and inverses share. Each test runs on every setup to which the provider does not object. */
public abstract class OperatorContract {
    OperatorContract() {}

    /** Returns the provider under test. */
    protected abstract Provider<? extends LinearOperator, Context> provider();

    /** Returns the setups to try. Override it for a sensor that {@link Setups#everyKind} lacks. */
    protected List<Setup> setups() {
        return Setups.everyKind();
    }

    /** Returns the options to test with. */
    protected List<Setting> settings() {
        return List.of();
    }

    abstract int[] inputShape(Setup setup);

    abstract int[] outputShape(Setup setup);

    /** Returns the operator as the host hands it to a solver. */
    abstract LinearOperator hosted(TestContext context);

    private Stream<DynamicTest> onEachSetup(BiConsumer<LinearOperator, TestContext> check) {
        List<Setup> served = setups().stream()
                .filter(setup -> provider().objection(setup).isEmpty())
                .toList();
        assertThat(served).as("setups to which the provider does not object").isNotEmpty();
        return served.stream()
                .map(setup -> DynamicTest.dynamicTest(setup.toString(), () -> {
                    try (TestContext context = new TestContext(setup, settings())) {
                        check.accept(provider().create(context), context);
                    }
                }));
    }

    /** Checks shapes and linearity. */
    @TestFactory
    public Stream<DynamicTest> isLinearOnEachFrameOfABatch() {
        return onEachSetup((operator, context) -> {
            NDArray a = context.random(1, 2, inputShape(context.setup()));
            NDArray b = context.random(2, 2, inputShape(context.setup()));
            NDArray combined = operator.apply(a.mul(2).sub(b));
            assertThat(Tensors.sizes(combined)).isEqualTo(Tensors.batch(2, outputShape(context.setup())));
            assertThat(Checks.relativeError(combined, operator.apply(a).mul(2).sub(operator.apply(b))))
                    .as("departure from linearity")
                    .isLessThan(1e-4);
            Checks.assertFramesIndependent(operator::apply, a, 1e-5);
        });
    }

    /** The dot-product test. Its y leans towards A x, so that a wrong scale shows as well as a wrong pattern. */
    @TestFactory
    public Stream<DynamicTest> adjointIsTheExactTranspose() {
        return onEachSetup((bare, context) -> {
            for (LinearOperator operator : List.of(bare, hosted(context))) {
                NDArray x = context.random(1, 2, inputShape(context.setup()));
                NDArray image = operator.apply(x);
                NDArray noise = context.random(2, 2, outputShape(context.setup()));
                NDArray y = image.add(noise.mul(Tensors.norm(image) / Tensors.norm(noise)));
                double expected = Tensors.dot(image, y);
                assertThat(Math.abs(Tensors.dot(x, operator.adjoint(y)) / expected - 1))
                        .as("error in the dot-product test")
                        .isLessThan(1e-5);
            }
        });
    }

    /** Checks the gradient that training would get, where the operator is in the middle of a graph. */
    @TestFactory
    public Stream<DynamicTest> gradientAgreesWithFiniteDifferences() {
        return onEachSetup((bare, context) -> {
            LinearOperator operator = hosted(context);
            NDArray x = context.random(1, 1, inputShape(context.setup()));
            NDList gradient = new NDList(x.zerosLike());
            try (Tape tape = Tape.open(context.manager())) {
                NDList input = tape.watch(new NDList(x));
                NDList output = new NDList(operator.apply(input.head().neg()).neg());
                tape.addGradients(output, new NDList(Tensors.detach(output.head())), input, gradient);
            }
            Checks.assertGradient(
                    "the input", gradient.head(), x, () -> Math.pow(Tensors.norm(operator.apply(x)), 2) / 2);
        });
    }

    /** Checks ownership. */
    @TestFactory
    public Stream<DynamicTest> keepsItsInputAndLeaksNothing() {
        return onEachSetup((operator, context) -> {
            Checks.assertWellBehaved(
                    operator::apply, context.random(1, 1, inputShape(context.setup())), context.manager());
            Checks.assertWellBehaved(
                    operator::adjoint, context.random(1, 1, outputShape(context.setup())), context.manager());
        });
    }
}
