package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.spi.Network;
import patina.spi.NetworkContext;
import patina.spi.Parameter;
import patina.spi.Provider;
import patina.spi.Setting;
import patina.spi.Setup;

/** What correction and primal networks share. They are built with three channels in and two out. */
public abstract class NetworkContract {
    NetworkContract() {}

    /** Returns the provider under test. */
    protected abstract Provider<? extends Network, NetworkContext> provider();

    /** Returns the options to test with. Finite differences need float32. */
    protected List<Setting> settings() {
        return List.of();
    }

    /** Returns the setup to build it for. With a volume under a plane, every test runs on three axes. */
    protected Setup setup() {
        return Setups.smallLine();
    }

    /** Returns so many channels of a size, with an axis of depth before that for a volume. */
    private int[] frame(int channels, int rows, int columns) {
        return setup().grid().dimensions() == 2
                ? new int[] {channels, rows, columns}
                : new int[] {channels, 5, rows, columns};
    }

    private void withNetwork(BiConsumer<Network, TestContext> check) {
        try (TestContext context = new TestContext(setup(), settings())) {
            check.accept(provider().create(context), context);
        }
    }

    /** Checks shapes and the start of training. */
    @Test
    public void startsAsTheIdentityAtAnySize() {
        withNetwork((network, context) -> {
            for (int[] size : List.of(frame(3, 33, 50), frame(3, 16, 8), frame(3, 1, 3))) {
                NDArray input = context.random(1, 2, size);
                assertThat(Checks.relativeError(network.apply(input), input.get(":, :2")))
                        .isLessThan(1e-6);
            }
        });
    }

    /** Checks what a weights file relies on. */
    @Test
    public void namesItsParametersUniquelyUnderItsPrefix() {
        withNetwork((network, context) -> assertThat(network.parameters())
                .extracting(Parameter::name)
                .isNotEmpty()
                .doesNotHaveDuplicates()
                .allMatch(name -> name.startsWith(context.name() + ".")));
    }

    /** Checks ownership. */
    @Test
    public void keepsItsInputAndLeaksNothing() {
        withNetwork((network, context) -> {
            Checks.perturb(network.parameters());
            Checks.assertWellBehaved(network::apply, context.random(1, 1, frame(3, 9, 10)), context.manager());
            Checks.assertFramesIndependent(network::apply, context.random(1, 2, frame(3, 9, 10)), 1e-5);
        });
    }

    /** Checks the gradient of the input and of every parameter. */
    @Test
    public void gradientsAgreeWithFiniteDifferences() {
        withNetwork((network, context) -> {
            Checks.perturb(network.parameters());
            NDArray x = context.random(1, 1, frame(3, 9, 10));
            NDArray weights = context.random(2, 1, frame(2, 9, 10));
            List<Parameter> variables = Stream.concat(
                            Stream.of(new Parameter("the input", x)), network.parameters().stream())
                    .toList();
            NDList leaves = new NDList(variables.stream().map(Parameter::array).toList());
            NDList gradients = Tape.zerosLike(leaves);
            leaves.forEach(leaf -> leaf.setRequiresGradient(true));
            try (Tape tape = Tape.open(context.manager())) {
                tape.addGradients(new NDList(network.apply(x)), new NDList(weights), leaves, gradients);
            }
            for (int i = 0; i < leaves.size(); i++) {
                assertThat(Tensors.norm(gradients.get(i)))
                        .as("gradient of %s", variables.get(i).name())
                        .isPositive();
                Checks.assertGradient(
                        variables.get(i).name(),
                        gradients.get(i),
                        leaves.get(i),
                        () -> Tensors.dot(network.apply(x), weights));
            }
        });
    }
}
