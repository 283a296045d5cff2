package patina.operators.projection;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Goes over from the plain loops to the tuned ones. Until the JIT compiler has taken those, they are up to a hundred times slower. So
 * a thread of its own exercises them, while the work goes on with the plain ones. Both give the same bits.
 */
final class Handover {
    /** A process that passes over fewer pairs of a pixel and a detector ends before compiling pays off. */
    static final long WORTH_COMPILING = 150_000_000;

    /** A pass over so many takes longer on the plain loops than compiling does. */
    static final long WORTH_WAITING = 250_000_000;

    static final Handover SHARED = new Handover(Loops::tuned, Duration.ofNanos(5_000));

    /** A round repeats the exercise so often. */
    private static final int REPEATS = 32;

    /**
     * These hold several times the calls after which a JVM compiles a loop by default. Then the plain loops stay, as they should on one
     * without an optimising compiler.
     */
    private static final int ROUNDS = 256;

    /** Loops that take no more than so many times as long as the plain ones are compiled. */
    private static final int COMPILED = 3;

    private final Supplier<Loops> tuned;
    private final Duration firstPause;
    private final AtomicLong pairsSoFar = new AtomicLong();
    private volatile CompletableFuture<Loops> better = CompletableFuture.completedFuture(Loops.PLAIN);

    /** The pauses between rounds grow with the square of their number, which gives a busy compiler time. */
    Handover(Supplier<Loops> tuned, Duration firstPause) {
        this.tuned = tuned;
        this.firstPause = firstPause;
    }

    /** Returns the loops for a pass over so many pairs. An exercise is a tile's worth of such work, on arrays of its own. */
    Loops loopsFor(long pairs, Supplier<Consumer<Loops>> exercise) {
        long before = pairsSoFar.getAndAdd(pairs);
        if (before <= WORTH_COMPILING && before + pairs > WORTH_COMPILING) {
            Consumer<Loops> own = exercise.get();
            better = CompletableFuture.supplyAsync(() -> onceCompiled(own), Handover::start);
        }
        return pairs > WORTH_WAITING ? tuned.get() : better.getNow(Loops.PLAIN);
    }

    /** Waits for the exercise to end, and returns the loops that it has left. */
    Loops settled() {
        return better.join();
    }

    private static void start(Runnable work) {
        Thread thread = new Thread(work, "patina-handover");
        thread.setDaemon(true);
        thread.start();
    }

    private Loops onceCompiled(Consumer<Loops> exercise) {
        Loops loops = tuned.get();
        for (int round = 1; round <= ROUNDS; round++) {
            if (shortest(exercise, loops) <= COMPILED * shortest(exercise, Loops.PLAIN)) {
                return loops;
            }
            LockSupport.parkNanos(firstPause.toNanos() * round * round);
        }
        return Loops.PLAIN;
    }

    private static long shortest(Consumer<Loops> exercise, Loops loops) {
        long shortest = Long.MAX_VALUE;
        for (int i = 0; i < REPEATS; i++) {
            long start = System.nanoTime();
            exercise.accept(loops);
            shortest = Math.min(shortest, System.nanoTime() - start);
        }
        return shortest;
    }
}
