package patina.embed;

import java.util.Collections;
import java.util.SortedMap;
import patina.scan.Autofocus;

/** The result of a search for the sound speed. */
public final class Focus {
    private final Autofocus search;

    Focus(Autofocus search) {
        this.search = search;
    }

    /** Returns the speed in m/s at which the image is best in focus. */
    public double speed() {
        return search.speed();
    }

    /** Tells whether the curve has one clear peak. If not, do not trust the speed. */
    public boolean isClear() {
        return search.isClear();
    }

    /** Returns how well each speed in m/s that was tried focuses. */
    public SortedMap<Double, Double> curve() {
        return Collections.unmodifiableSortedMap(search.curve());
    }
}
