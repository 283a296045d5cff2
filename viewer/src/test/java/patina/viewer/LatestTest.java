package patina.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LatestTest {
    @Test
    void ofManyRequestsDuringOneOnlyTheLastRuns() throws Exception {
        Latest latest = new Latest();
        List<Integer> ran = Collections.synchronizedList(new ArrayList<>());
        CompletableFuture<Boolean> started = new CompletableFuture<>();
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        Thread waiting = new Thread(() -> latest.run(() -> started.complete(true) && release.join()));
        waiting.start();
        started.join();
        for (int i = 0; i < 20; i++) {
            int number = i;
            Thread before = waiting;
            waiting = new Thread(() -> latest.run(() -> ran.add(number)));
            waiting.setUncaughtExceptionHandler((thread, superseded) -> {});
            waiting.start();
            while (waiting.getState() != Thread.State.WAITING) {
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
}
