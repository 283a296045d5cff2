package patina.viewer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import patina.engine.Stop;

class LatestTest {
    @Test
    void ofManyRequestsDuringOneOnlyTheLastRuns() throws Exception {
        Latest latest = new Latest(Duration.ofHours(1));
        List<Integer> ran = Collections.synchronizedList(new ArrayList<>());
        CompletableFuture<Boolean> started = new CompletableFuture<>();
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        Thread waiting = new Thread(() -> latest.run(() -> started.complete(true) && release.join(), () -> {}));
        waiting.start();
        started.join();
        for (int i = 0; i < 20; i++) {
            int number = i;
            Thread before = waiting;
            waiting = new Thread(() -> latest.run(() -> ran.add(number), () -> {}));
            waiting.setUncaughtExceptionHandler((thread, superseded) -> {});
            waiting.start();
            while (waiting.getState() != Thread.State.TIMED_WAITING) {
                Thread.onSpinWait();
            }
            if (i > 0) {
                // It leaves at once, though the first is still at work.
                before.join();
            }
        }
        release.complete(true);
        waiting.join();
        assertThat(ran).containsExactly(19);
    }

    @Test
    void longWorkGivesWayAndIsRepairedFirst() {
        Latest latest = new Latest(Duration.ZERO);
        List<String> happened = Collections.synchronizedList(new ArrayList<>());
        CompletableFuture<Boolean> started = new CompletableFuture<>();
        CompletableFuture<Boolean> endless = CompletableFuture.supplyAsync(() -> latest.run(
                () -> {
                    started.complete(true);
                    while (true) {
                        Stop.check();
                    }
                },
                () -> happened.add("repair")));
        started.join();
        latest.run(() -> happened.add("next"), () -> happened.add("needless"));
        assertThat(happened).containsExactly("repair", "next");
        assertThatThrownBy(endless::join).hasCauseInstanceOf(CancellationException.class);
    }
}
