package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import patina.engine.LinearMap;
import patina.spi.Context;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Setup;

class ContractsCatchFaultsTest {
    private static ForwardModelContract contractFor(UnaryOperator<LinearMap> fault) {
        ForwardModelProvider provider = new ForwardModelProvider() {
            @Override
            public String name() {
                return "faulty";
            }

            @Override
            public String description() {
                return "A matrix with a fault";
            }

            @Override
            public ForwardModel create(Context context) {
                return fault.apply(StandIns.matrix(context));
            }
        };
        return new ForwardModelContract() {
            @Override
            protected ForwardModelProvider provider() {
                return provider;
            }

            @Override
            protected List<Setup> setups() {
                return List.of(Setups.smallLine());
            }
        };
    }

    private static Throwable outcome(Stream<DynamicTest> tests) {
        return catchThrowable(
                () -> tests.findFirst().orElseThrow().getExecutable().execute());
    }

    @Test
    void aSoundModelPasses() {
        assertThat(outcome(contractFor(map -> map).adjointIsTheExactTranspose()))
                .isNull();
    }

    @Test
    void anAdjointThatIsOffByAThousandthFails() {
        ForwardModelContract contract =
                contractFor(map -> LinearMap.of(map::apply, y -> map.adjoint(y).mul(1.001)));
        assertThat(outcome(contract.adjointIsTheExactTranspose())).hasMessageContaining("dot-product");
    }

    @Test
    void aFlippedAdjointFailsTheGradientCheck() {
        ForwardModelContract contract =
                contractFor(map -> LinearMap.of(map::apply, y -> map.adjoint(y).flip(2)));
        assertThat(outcome(contract.gradientAgreesWithFiniteDifferences())).hasMessageContaining("finite differences");
    }

    @Test
    void anAbsoluteValueFailsTheLinearityCheck() {
        ForwardModelContract contract = contractFor(map -> LinearMap.of(x -> map.apply(x.abs()), map::adjoint));
        assertThat(outcome(contract.isLinearOnEachFrameOfABatch())).hasMessageContaining("linearity");
    }

    @Test
    void aLeakAndAChangedInputFail() {
        try (TestContext context = new TestContext(Setups.smallLine(), List.of())) {
            NDArray x = context.random(1, 1, 4);
            assertThatThrownBy(
                            () -> Checks.assertWellBehaved(input -> input.add(1).mul(2), x, context.manager()))
                    .hasMessageContaining("input's manager");
            assertThatThrownBy(() ->
                            Checks.assertWellBehaved(input -> input.muli(2).add(0), x, context.manager()))
                    .hasMessageContaining("input after");
        }
    }
}
