package patina.solvers.mcpd;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.spi.Setting;
import patina.spi.TrainableSolver;
import patina.spi.TrainableSolverProvider;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.TestContext;
import patina.testkit.TrainableSolverContract;

class McPdTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new McPd();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("iterations=4", "step-scale=0.7", "memory=constant")
                .map(Setting::parse)
                .toList();
    }

    @Test
    void theWarningDoesNotDependOnTheDatasUnit() {
        for (double unit : List.of(1e-3, 1e3)) {
            try (TestContext plain = new TestContext(setup(), List.of());
                    TestContext context = new TestContext(
                            setup(), List.of(new Setting("tau", unit > 1 ? "8" : "0.5"), new Setting("sigma", "1")))) {
                LinearMap model = LinearMap.of(plain.forward());
                context.withOperators(
                        model.then(Maps.scale(Tensors.table(plain.manager(), i -> unit, 1))),
                        model.transposed().then(Maps.scale(Tensors.table(plain.manager(), i -> 1 / unit, 1))));
                provider().create(context);
                assertThat(context.warnings()).hasSize(unit > 1 ? 1 : 0);
            }
        }
    }

    @Test
    void warnsOnlyWhenTheStepsBreakTheoremOne() {
        for (String tau : List.of("0.5", "8")) {
            try (TestContext context =
                    new TestContext(Setups.smallLine(), List.of(new Setting("tau", tau), new Setting("sigma", "1")))) {
                provider().create(context);
                assertThat(context.warnings())
                        .hasSize(tau.equals("8") ? 1 : 0)
                        .allMatch(warning -> warning.contains("Theorem 1"));
            }
        }
    }

    @Test
    void adjointLossVanishesForTheTrueAdjointAndGrowsWithTheCorrection() {
        try (TestContext context =
                new TestContext(Setups.smallLine(), List.of(new Setting("adjoint-loss", "adjoint")))) {
            TrainableSolver solver = provider().create(context);
            NDList gradients = Tape.zeroGradients(solver.parameters());
            DoubleSupplier penalty = () ->
                    solver.addGradients(data(context), images -> images.sum().mul(0), gradients);
            assertThat(penalty.getAsDouble()).isLessThan(1e-10);
            Checks.perturb(solver.parameters());
            assertThat(penalty.getAsDouble()).isGreaterThan(1e-7);
            assertThat(Tensors.norm(gradients.head())).isGreaterThan(1e-7);
        }
    }
}
