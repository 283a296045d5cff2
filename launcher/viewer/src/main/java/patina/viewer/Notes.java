package patina.viewer;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import patina.spi.FloatArray;
import patina.spi.Monitor;

/** Collects what Patina says about one piece of work, and passes its progress on. */
final class Notes implements Monitor {
    private final Set<String> said = Collections.synchronizedSet(new LinkedHashSet<>());
    private final Monitor following;

    Notes(Monitor following) {
        this.following = following;
    }

    @Override
    public void note(String message) {
        said.add(message);
    }

    @Override
    public void progress(String task, long done, long total) {
        following.progress(task, done, total);
    }

    @Override
    public void iterate(int number, int limit, Supplier<FloatArray> images) {
        following.iterate(number, limit, images);
    }

    List<String> said() {
        synchronized (said) {
            return List.copyOf(said);
        }
    }
}
