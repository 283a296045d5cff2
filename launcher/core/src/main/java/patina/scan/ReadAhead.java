package patina.scan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import patina.engine.Torch;
import patina.spi.FloatArray;

/** Reads the pulses that follow while the last ones are solved. The longer they are asked for in order, the farther it goes. */
final class ReadAhead {
    private final int count;
    private final int most;
    private final IntUnaryOperator endOfBlock;
    private final BiFunction<Integer, Integer, List<FloatArray>> read;
    private final Map<Integer, CompletableFuture<FloatArray>> ahead = new HashMap<>();
    private CompletableFuture<?> last = CompletableFuture.completedFuture(null);
    private int lastAsked = -1;
    private int inOrder;
    private int unread;

    /**
     * Serves so many pulses, and goes at most so many beyond the one that is asked for.
     *
     * @param endOfBlock gives the end of the pulses that are best read together with one
     * @param read gives the pulses from one index up to another
     */
    ReadAhead(int count, int most, IntUnaryOperator endOfBlock, BiFunction<Integer, Integer, List<FloatArray>> read) {
        this.count = count;
        this.most = most;
        this.endOfBlock = endOfBlock;
        this.read = read;
    }

    /** Returns a pulse, unless it was not read ahead or that failed. The caller then reads it, and so meets any failure itself. */
    synchronized Optional<FloatArray> take(int index) {
        inOrder = index > 0 && index == lastAsked + 1 ? inOrder + 1 : 0;
        lastAsked = index;
        if (inOrder > 0 && !ahead.containsKey(index)) {
            ahead.clear();
            unread = index;
        }
        while (unread < count && ahead.size() < Math.min(inOrder, most + 1)) {
            start(unread, endOfBlock.applyAsInt(unread));
        }
        return Optional.ofNullable(ahead.remove(index))
                .flatMap(pulse -> pulse.handle((values, failure) -> Optional.ofNullable(values))
                        .join());
    }

    private void start(int from, int to) {
        Executor executor = Torch.threads() > 1 ? task -> new Thread(task, "patina-reader").start() : Runnable::run;
        CompletableFuture<List<FloatArray>> block =
                last.handleAsync((before, failure) -> read.apply(from, to), executor);
        for (int index = from; index < to; index++) {
            int within = index - from;
            ahead.put(index, block.thenApply(pulses -> pulses.get(within)));
        }
        last = block.thenAccept(done -> {});
        unread = to;
    }
}
