package patina.viewer;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import patina.spi.Monitor;

/** Collects what Patina says about one piece of work. */
class Notes implements Monitor {
    private final Set<String> said = Collections.synchronizedSet(new LinkedHashSet<>());

    @Override
    public void note(String message) {
        said.add(message);
    }

    List<String> said() {
        synchronized (said) {
            return List.copyOf(said);
        }
    }
}
