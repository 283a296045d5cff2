package patina.viewer;

import java.util.Optional;
import java.util.TreeMap;

/** The last few results, by number. Those of a drag replace each other, so they never push a solver's out. */
final class Results {
    /** The page keeps no more of a solver's than this. */
    static final int MOST_KEPT = 8;

    private static final int MOST_PREVIEWS = 3;

    private final TreeMap<Integer, Result> kept = new TreeMap<>();
    private final TreeMap<Integer, Result> previews = new TreeMap<>();
    private int count;

    synchronized int add(Result result, boolean preview) {
        TreeMap<Integer, Result> own = preview ? previews : kept;
        own.put(++count, result);
        if (own.size() > (preview ? MOST_PREVIEWS : MOST_KEPT)) {
            own.pollFirstEntry();
        }
        return count;
    }

    synchronized Result get(int id) {
        return Optional.ofNullable(kept.getOrDefault(id, previews.get(id)))
                .orElseThrow(() -> new Guard.Refusal(410, "That result has made way for later ones."));
    }

    synchronized void clear() {
        kept.clear();
        previews.clear();
    }
}
