package patina.pipeline;

import java.time.Duration;
import java.util.function.Supplier;
import patina.engine.Activity;
import patina.engine.Tensors;
import patina.spi.Iterate;
import patina.spi.Monitor;
import patina.spi.Solver;

/** Tells a monitor of a solver's iterates, and of the first slow call of an operator, which for {@code direct} is the whole image. */
final class Solving implements Solver.Listener {
    private static final Duration SLOW = Duration.ofMillis(300);

    private final Monitor monitor;
    private boolean showing;
    private boolean shown;

    Solving(Monitor monitor) {
        this.monitor = monitor;
    }

    <T> T follow(Supplier<T> work) {
        long start = System.nanoTime();
        return Activity.follow(
                fraction -> {
                    if (!shown
                            && (showing
                                    || (fraction > 0 && fraction < 1 && System.nanoTime() - start > SLOW.toNanos()))) {
                        showing = true;
                        shown = fraction == 1;
                        monitor.progress("Projecting", Math.round(100 * fraction), 100);
                    }
                },
                work);
    }

    @Override
    public void accept(Iterate iterate) {
        shown = true;
        monitor.iterate(iterate.number(), iterate.limit(), () -> Tensors.toArray(iterate.image()));
    }
}
