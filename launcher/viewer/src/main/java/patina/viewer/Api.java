package patina.viewer;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Answers the pages. Each browser tab has a {@link Tab} of its own, so that none can change what another shows. */
final class Api implements AutoCloseable {
    private static final int MOST_TABS = 8;

    private final Supplier<Tab> fresh;

    /** It serves the requests that name no tab. */
    private final Tab first;

    /** By their numbers, the least recently used first. */
    private final Map<Integer, Tab> tabs = new LinkedHashMap<>(MOST_TABS, 1, true);

    private int count;

    private record Opened(int tab) {}

    Api(Tab first, Supplier<Tab> fresh) {
        this.first = first;
        this.fresh = fresh;
    }

    Reply answer(String route, String body) {
        Request request = Request.parse(body);
        if (route.equals("tab")) {
            return Reply.json(new Opened(add()));
        } else if (request.has("tab")) {
            return tab(request.index("tab", Integer.MAX_VALUE)).answer(route, request);
        }
        return first.answer(route, request);
    }

    private int add() {
        Tab tab = fresh.get();
        synchronized (this) {
            tabs.put(++count, tab);
            if (tabs.size() > MOST_TABS) {
                Objects.requireNonNull(tabs.remove(tabs.keySet().iterator().next()))
                        .close();
            }
            return count;
        }
    }

    private synchronized Tab tab(int number) {
        return Optional.ofNullable(tabs.get(number))
                .orElseThrow(() -> new Guard.Refusal(404, "This tab has made way for later ones. Reload the page."));
    }

    @Override
    public synchronized void close() {
        tabs.values().forEach(Tab::close);
        first.close();
    }
}
