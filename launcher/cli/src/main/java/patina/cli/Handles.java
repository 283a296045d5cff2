package patina.cli;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import patina.spi.InputException;

/** What the Python package holds in this process, by numbers. */
final class Handles {
    private final Map<Integer, Held> held = new HashMap<>();
    private int count;

    private record Held(Object value, Runnable closing) {}

    /** Returns an answer that names it. */
    Message add(Message answer, Object value, Runnable closing) {
        held.put(++count, new Held(value, closing));
        return answer.with("handle", count);
    }

    /** Returns what a request names, if that is of some type. */
    <T> Optional<T> find(Message request, Class<T> type) {
        return Optional.ofNullable(held.get(request.number("handle")))
                .map(Held::value)
                .filter(type::isInstance)
                .map(type::cast);
    }

    <T> T get(Message request, Class<T> type) {
        return find(request, type).orElseThrow(() -> new InputException("This scan, model or problem is closed."));
    }

    <T> Stream<T> all(Class<T> type) {
        return held.values().stream().map(Held::value).filter(type::isInstance).map(type::cast);
    }

    void close(int handle) {
        Optional.ofNullable(held.remove(handle)).ifPresent(each -> each.closing.run());
    }
}
