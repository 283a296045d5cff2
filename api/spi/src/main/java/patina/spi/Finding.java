package patina.spi;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a calibrator found, or why it found nothing. It is immutable. */
public final class Finding {
    private final String summary;

    // These are set only on a new copy, before it is handed out.
    private @Nullable Setup setup;
    private @Nullable String caveat;
    private double before = Double.NaN;
    private double after = Double.NaN;
    private SortedMap<Double, Double> curve = Collections.emptySortedMap();

    private List<Setting> hints = List.of();

    private Finding(String summary) {
        this.summary = summary;
    }

    /** Returns the finding of a better setup, with one line for the user. Its grid, detectors and samples are as many as before. */
    public static Finding of(Setup setup, String summary) {
        return nothing(summary).copy(copy -> copy.setup = setup);
    }

    /** Returns a finding that changes nothing, with one line on why, or an empty text if that is no news. */
    public static Finding nothing(String summary) {
        return new Finding(summary);
    }

    /** Returns this finding with another better setup. */
    public Finding withSetup(Setup better) {
        return copy(copy -> copy.setup = better);
    }

    /** Returns this finding with a reason not to trust it. It is then applied only if the user asked for this very calibrator. */
    public Finding withCaveat(String reason) {
        return copy(copy -> copy.caveat = reason);
    }

    /** Returns this finding with its evidence: the share of the data that a fit left before it, and with it. */
    public Finding withMisfit(double without, double with) {
        return copy(copy -> {
            copy.before = without;
            copy.after = with;
        });
    }

    /** Returns this finding with how good each value was that the search tried. */
    public Finding withCurve(SortedMap<Double, Double> tried) {
        return copy(copy -> copy.curve = Collections.unmodifiableSortedMap(new TreeMap<>(tried)));
    }

    /** Returns this finding with options for the solver, such as {@code tv.lambda=0.03}. The user's own take precedence. */
    public Finding withHints(List<Setting> options) {
        return copy(copy -> copy.hints = List.copyOf(options));
    }

    /** Returns its options for the solver. */
    public List<Setting> hints() {
        return hints;
    }

    private Finding copy(Consumer<Finding> change) {
        Finding copy = new Finding(summary);
        copy.setup = setup;
        copy.caveat = caveat;
        copy.before = before;
        copy.after = after;
        copy.curve = curve;
        copy.hints = hints;
        change.accept(copy);
        return copy;
    }

    /** Returns the line for the user. */
    public String summary() {
        return summary;
    }

    /** Returns the better setup. */
    public Optional<Setup> setup() {
        return Optional.ofNullable(setup);
    }

    /** Returns why it is not to be trusted. */
    public Optional<String> caveat() {
        return Optional.ofNullable(caveat);
    }

    /** Returns the share of the data that a fit left before, or NaN. */
    public double misfitBefore() {
        return before;
    }

    /** Returns the share that it leaves with the better setup, or NaN. */
    public double misfitAfter() {
        return after;
    }

    /** Returns how good each value was that the search tried; the higher, the better. */
    public SortedMap<Double, Double> curve() {
        return curve;
    }
}
