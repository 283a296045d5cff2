package patina.operators.kwave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.engine.Torch;
import patina.spi.ForwardModel;
import patina.spi.Setup;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class SpinningTeamTest {
    private final int threadsBefore = Torch.threads();

    @AfterEach
    void restoreThreads() {
        Torch.setThreads(threadsBefore);
    }

    static Stream<Setup> setups() {
        return Setups.everyKind().stream()
                .filter(setup -> !setup.medium().isIdeal() || setup.grid().dimensions() == 3);
    }

    @ParameterizedTest
    @MethodSource("setups")
    void axesSideBySideGiveWhatOneThreadGives(Setup setup) {
        try (TestContext context = new TestContext(setup, List.of(Domain.LAYER.is(4)))) {
            ForwardModel model = new KSpaceForward().create(context);
            NDArray image = context.random(1, 1, setup.grid().shape());
            Torch.setThreads(1);
            NDArray data = model.apply(image);
            NDArray back = model.adjoint(data);
            Torch.setThreads(3);
            assertThat(Checks.relativeError(model.apply(image), data)).isLessThan(1e-5);
            assertThat(Checks.relativeError(model.adjoint(data), back)).isLessThan(1e-5);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aFailureOfAnyMemberEndsTheRun(boolean inLeader) {
        Torch.setThreads(2);
        Phaser bothBusy = new Phaser(2);
        assertThatThrownBy(() -> SpinningTeam.run(2, crew -> {
                    Thread leader = Thread.currentThread();
                    crew.forEach(index -> {
                        bothBusy.arriveAndAwaitAdvance();
                        if (Thread.currentThread().equals(leader) == inLeader) {
                            throw new IllegalStateException("broken");
                        }
                    });
                }))
                .hasMessage("broken");
    }
}
