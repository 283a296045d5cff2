package patina.operators.projection;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class HandoverTest {
    private final Loops tuned = new Loops();
    private final Handover handover = new Handover(() -> tuned, Duration.ZERO);

    @Test
    void littleWorkExercisesNothing() {
        AtomicInteger exercises = new AtomicInteger();
        assertThat(handover.loopsFor(Handover.WORTH_COMPILING, () -> loops -> exercises.incrementAndGet()))
                .isSameAs(Loops.PLAIN);
        assertThat(handover.settled()).isSameAs(Loops.PLAIN);
        assertThat(exercises).hasValue(0);
    }

    @Test
    void theWorkGoesOnWithThePlainLoopsUntilTheTunedOnesAreQuick() {
        CompletableFuture<Boolean> compiled = new CompletableFuture<>();
        Consumer<Loops> exercise = loops -> compiled.join();
        handover.loopsFor(Handover.WORTH_COMPILING, () -> exercise);
        assertThat(handover.loopsFor(1, () -> exercise)).isSameAs(Loops.PLAIN);
        assertThat(handover.loopsFor(Handover.WORTH_WAITING, () -> exercise)).isSameAs(Loops.PLAIN);
        assertThat(handover.loopsFor(Handover.WORTH_WAITING + 1, () -> exercise))
                .isSameAs(tuned);
        compiled.complete(true);
        handover.settled();
        assertThat(handover.loopsFor(1, () -> exercise)).isSameAs(tuned);
    }

    @Test
    void loopsThatStaySlowAreNotTaken() {
        handover.loopsFor(Handover.WORTH_WAITING, () -> loops -> {
            long end = System.nanoTime() + (loops == tuned ? 20_000 : 0);
            while (System.nanoTime() - end < 0) {
                Thread.onSpinWait();
            }
        });
        assertThat(handover.settled()).isSameAs(Loops.PLAIN);
    }
}
