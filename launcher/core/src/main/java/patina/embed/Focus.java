package patina.embed;

import java.util.SortedMap;
import patina.spi.Finding;

/** The result of a search for the sound speed. */
public final class Focus {
    private final Finding search;

    Focus(Finding search) {
        this.search = search;
    }

    /** Returns the speed in m/s at which the image is best in focus. */
    public double speed() {
        return search.setup().orElseThrow().medium().soundSpeed();
    }

    /** Tells whether the curve has one clear peak. If not, do not trust the speed. */
    public boolean isClear() {
        return search.caveat().isEmpty();
    }

    /** Returns how well each speed in m/s that was tried focuses. */
    public SortedMap<Double, Double> curve() {
        return search.curve();
    }
}
