package patina.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import patina.engine.Objections;

/** Takes the first of some solvers that suits, fits in memory and explains the data. It is a pure function of what they declare and what trials show. */
final class SolverRanking {
    static final String UNEXPLAINED =
            "Warning: no image that was tried explains the data, so do not trust this one." + LastCheck.CAUSES;

    /**
     * What a solver and its weights declare for a setup.
     *
     * @param name its name
     * @param unsuited why it is not for this kind of setup
     * @param doubt why it would spoil this scan's image; this is asked only of a solver that is otherwise free
     * @param bytes the memory that it needs
     * @param general whether it fits the plain model, as every other general one does
     */
    record Candidate(
            String name, Optional<String> unsuited, Supplier<Optional<String>> doubt, double bytes, boolean general) {}

    /**
     * What a solver made of a frame.
     *
     * @param fault why that will not do
     * @param unexplained whether the fault is that it does not explain the data
     * @param hopeless whether it explains nothing at all
     */
    record Trial(Optional<String> fault, boolean unexplained, boolean hopeless) {
        static final Trial PASSED = new Trial(Optional.empty(), false, false);
    }

    /** Runs the trials. */
    interface Trials {
        /** Returns why no image of the plain model explains a coarse copy of the frame. */
        Optional<String> coarse();

        Trial run(String solver, boolean last);
    }

    /** Why a solver was passed over, and whether that goes without saying. */
    record Rejection(String solver, String reason, boolean routine) {}

    /** The solver that was taken, those before it, and whether any of those failed to explain the data. */
    record Ranking(Optional<String> solver, List<Rejection> rejections, boolean unexplained) {}

    private SolverRanking() {}

    /** Goes through some candidates, the best first, with so many bytes to spare. The last is tried whatever the others showed. */
    static Ranking of(List<Candidate> candidates, double bytes, Trials trials) {
        List<Rejection> rejections = new ArrayList<>();
        boolean unexplained = false;
        Optional<String> hopeless = Optional.empty();
        for (Candidate candidate : candidates) {
            boolean last = rejections.size() == candidates.size() - 1;
            Optional<String> declared = candidate
                    .unsuited
                    .or(() -> tooLarge(candidate, bytes))
                    .or(() -> last ? Optional.empty() : candidate.doubt.get());
            Optional<String> foreseen = declared.isPresent() || last ? declared : hopeless;
            Trial trial = foreseen.isPresent() ? new Trial(foreseen, false, false) : tried(candidate, last, trials);
            if (trial.fault.isEmpty()) {
                return new Ranking(Optional.of(candidate.name), rejections, unexplained);
            }
            rejections.add(new Rejection(candidate.name, trial.fault.get(), candidate.unsuited.isPresent()));
            unexplained |= trial.unexplained;
            if (trial.hopeless && candidate.general) {
                hopeless = Optional.of("it would fit the same model as " + candidate.name + ", which explains nothing");
            }
        }
        return new Ranking(Optional.empty(), rejections, unexplained);
    }

    private static Optional<String> tooLarge(Candidate candidate, double bytes) {
        return Objections.unless(
                candidate.bytes <= bytes,
                String.format(
                        Locale.ROOT,
                        "it would need about %.1f GB of memory, but %.1f GB can be had",
                        candidate.bytes / 1e9,
                        bytes / 1e9));
    }

    private static Trial tried(Candidate candidate, boolean last, Trials trials) {
        Optional<String> coarse = candidate.general && !last ? trials.coarse() : Optional.empty();
        return coarse.isPresent() ? new Trial(coarse, true, false) : trials.run(candidate.name, last);
    }
}
