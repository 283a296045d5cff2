package patina.embed;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import patina.host.Plugins;

/** Something that is built from the bundles when it is first used, and dropped whenever they change. Calls from several threads take turns. */
final class Held<T> implements AutoCloseable {
    private final Patina patina;
    private final Choice choice;
    private final Object lock;
    private final Consumer<T> closing;
    private final Runnable release = this::release;
    private @Nullable T value;
    private boolean closed;

    Held(Patina patina, Choice choice, Object lock, Consumer<T> closing) {
        this.patina = patina;
        this.choice = choice;
        this.lock = lock;
        this.closing = closing;
        patina.remember(release);
    }

    /** Does some work with it, on the choice's threads. */
    <R> R use(Function<Plugins, T> building, Function<T, R> work) {
        return choice.run(() -> patina.using(plugins -> {
            synchronized (lock) {
                if (closed) {
                    throw new IllegalStateException("This is closed.");
                } else if (value == null) {
                    value = building.apply(plugins);
                }
                return work.apply(value);
            }
        }));
    }

    private void release() {
        synchronized (lock) {
            Optional.ofNullable(value).ifPresent(closing);
            value = null;
        }
    }

    @Override
    public void close() {
        synchronized (lock) {
            closed = true;
            release();
        }
        patina.forget(release);
    }
}
