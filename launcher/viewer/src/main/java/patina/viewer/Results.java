package patina.viewer;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** The last few results, by number. Those of a drag replace each other, so they never push a solver's out. */
final class Results {
    private static final int MOST_KEPT = 8;
    private static final int MOST_PREVIEWS = 3;

    private final TreeMap<Integer, Result> kept = new TreeMap<>();
    private final TreeMap<Integer, Result> previews = new TreeMap<>();
    private int count;

    synchronized Description.Made add(Result result) {
        boolean preview = result.order.job() == Result.PREVIEW;
        TreeMap<Integer, Result> own = preview ? previews : kept;
        own.put(++count, result);
        if (own.size() > (preview ? MOST_PREVIEWS : MOST_KEPT)) {
            own.pollFirstEntry();
        }
        return Description.Made.of(count, result);
    }

    /** Returns the one that a request names. */
    synchronized Result get(Request request) {
        int id = request.index("id", Integer.MAX_VALUE);
        return Optional.ofNullable(kept.getOrDefault(id, previews.get(id)))
                .orElseThrow(() -> new Guard.Refusal(410, "That result has made way for later ones."));
    }

    /** Returns the jobs' results for one scan, the oldest first. */
    synchronized List<Description.Made> of(int scan) {
        return kept.entrySet().stream()
                .filter(each -> each.getValue().order.place().index() == scan)
                .map(each -> Description.Made.of(each.getKey(), each.getValue()))
                .toList();
    }
}
