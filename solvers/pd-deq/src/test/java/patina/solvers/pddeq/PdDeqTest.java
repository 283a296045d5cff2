package patina.solvers.pddeq;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.engine.Tensors;
import patina.spi.Setting;
import patina.spi.TrainableSolverProvider;
import patina.testkit.Setups;
import patina.testkit.TestContext;
import patina.testkit.TrainableSolverContract;

class PdDeqTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new PdDeq();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("iterations=60", "tolerance=0", "anderson=joint", "step-scale=0.7")
                .map(Setting::parse)
                .toList();
    }

    @Test
    void staysFiniteFor200IterationsWithoutATolerance() {
        assertThat(iterations("0")).isEqualTo(200);
    }

    @Test
    void stopsEarlyAtTheTolerance() {
        assertThat(iterations("1e-3")).isBetween(3, 100);
    }

    private int iterations(String tolerance) {
        try (TestContext context = new TestContext(
                Setups.smallLine(),
                List.of(
                        new Setting("iterations", "200"),
                        new Setting("sigma", "5"),
                        new Setting("tau", "0.7"),
                        new Setting("tolerance", tolerance)))) {
            AtomicInteger count = new AtomicInteger();
            assertThat(Tensors.norm(
                            provider().create(context).reconstruct(data(context), iterate -> count.incrementAndGet())))
                    .isFinite();
            return count.get();
        }
    }
}
