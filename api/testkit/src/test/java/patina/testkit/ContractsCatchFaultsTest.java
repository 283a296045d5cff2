package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.engine.LinearMap;
import patina.spi.Calibrator;
import patina.spi.CalibratorContext;
import patina.spi.CalibratorProvider;
import patina.spi.Context;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.PostprocessorProvider;
import patina.spi.Prior;
import patina.spi.PriorProvider;
import patina.spi.Provider;
import patina.spi.Series;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;
import patina.spi.Stage;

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

    /** It fills every new role, and changes nothing. */
    private abstract static class Idle<T, C extends Context> implements Provider<T, C> {
        @Override
        public String name() {
            return "idle";
        }

        @Override
        public String description() {
            return "Does nothing";
        }
    }

    @Test
    void aPriorThatOnlyClipsFails() {
        class Clip extends Idle<Prior, Context> implements PriorProvider {
            @Override
            public Prior create(Context context) {
                return images -> (values, steps, weights) -> values.maximum(0);
            }
        }
        PriorContract contract = new PriorContract() {
            @Override
            protected PriorProvider provider() {
                return new Clip();
            }
        };
        contract.keepsItsInputAndLeaksNothing();
        assertThatThrownBy(contract::takesNoiseAwayAndLeavesNothingNegative).isInstanceOf(AssertionError.class);
    }

    @ParameterizedTest
    @ValueSource(floats = {1, 2})
    void aStageThatChangesNothingFailsWhateverIsExpected(float expected) {
        class Same extends Idle<Stage, Context> implements PostprocessorProvider {
            @Override
            public Stage create(Context context) {
                return Series::values;
            }
        }
        PostprocessorContract contract = new PostprocessorContract() {
            @Override
            protected PostprocessorProvider provider() {
                return new Same();
            }

            @Override
            protected TestSeries example() {
                return TestSeries.of(FloatArray.generate(i -> 1, 9, 10));
            }

            @Override
            protected FloatArray expected(int frame, int wavelength) {
                return FloatArray.generate(i -> expected, 9, 10);
            }
        };
        assertThatThrownBy(contract::bringsTheExampleToWhatIsExpected).isInstanceOf(AssertionError.class);
    }

    @Test
    void aCalibratorThatHandsItsSetupBackFails() {
        class Same extends Idle<Calibrator, CalibratorContext> implements CalibratorProvider {
            @Override
            public Calibrator create(CalibratorContext context) {
                return () -> Finding.of(context.setup(), "All is well.");
            }
        }
        CalibratorContract contract = new CalibratorContract() {
            @Override
            protected CalibratorProvider provider() {
                return new Same();
            }

            @Override
            protected Setup assumed() {
                return Setups.smallLine();
            }

            @Override
            protected FloatArray recorded() {
                return FloatArray.generate(Math::sin, assumed().dataShape());
            }

            @Override
            protected double error(Setup setup) {
                return Math.abs(setup.medium().soundSpeed() - 1540);
            }
        };
        assertThatThrownBy(contract::removesMostOfTheError).isInstanceOf(AssertionError.class);
        assertThatThrownBy(contract::findsNothingWithoutSignal).isInstanceOf(AssertionError.class);
    }

    @Test
    void aSolverThatReturnsZerosFails() {
        class Zeros extends Idle<Solver, SolverContext> implements SolverProvider {
            @Override
            public Solver create(SolverContext context) {
                return (data, listener) -> context.inverse().apply(data).zerosLike();
            }
        }
        SolverContract contract = new SolverContract() {
            @Override
            protected SolverProvider provider() {
                return new Zeros();
            }

            @Override
            protected OptionalDouble errorOnAKnownSource() {
                return OptionalDouble.of(0.5);
            }
        };
        assertThatThrownBy(contract::imageScalesWithTheDataAndIsZeroForZeros).isInstanceOf(AssertionError.class);
        assertThatThrownBy(contract::findsAKnownSource).isInstanceOf(AssertionError.class);
    }
}
