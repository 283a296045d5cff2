package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import java.util.function.Supplier;

/**
 * Frees native memory, which the garbage collector does not. Every array that the calling thread makes inside a scope
 * is closed at its end, except for the result.
 */
public final class Scope {
    private Scope() {}

    /** Computes an array, and attaches it to the manager of {@code owner}. */
    public static NDArray array(NDArray owner, Supplier<NDArray> body) {
        return list(owner.getManager(), () -> new NDList(body.get())).head();
    }

    /** Computes arrays, and attaches them to {@code owner}. They are new handles even if the body returns old ones. */
    public static NDList list(NDManager owner, Supplier<NDList> body) {
        NDList result = value(() -> {
            NDList views = new NDList(body.get().stream()
                    .map(array -> array.reshape(array.getShape()))
                    .toList());
            NDScope.unregister(views);
            return views;
        });
        for (NDArray array : result) {
            array.attach(owner);
            NDScope.register(array);
        }
        return result;
    }

    /** Computes something that holds no array of the scope. */
    public static <T> T value(Supplier<T> body) {
        Torch.prepareThread();
        try (NDScope scope = BufferKeeper.newScope()) {
            scope.suppressNotUsedWarning();
            return body.get();
        }
    }

    /** Runs code for its effects. */
    public static void run(Runnable body) {
        value(() -> {
            body.run();
            return true;
        });
    }

    /** Computes a table that outlives every scope, so that only its manager closes it. */
    public static NDArray constant(NDManager owner, Supplier<NDArray> body) {
        NDArray table = list(owner, () -> new NDList(body.get())).head();
        NDScope.unregister(table);
        return table;
    }
}
