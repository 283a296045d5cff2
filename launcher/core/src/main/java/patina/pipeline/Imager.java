package patina.pipeline;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Stop;
import patina.host.Plugins;
import patina.host.Selection;
import patina.scan.Provenance;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.Setup;
import patina.spi.Solver;

/** Turns frames of one setup into images: it holds the chosen solver, and gives each image its last check. */
public final class Imager implements AutoCloseable {
    private final Monitor monitor;
    private final List<String> notes = new ArrayList<>();
    private final PreparedSolver solver;
    private final Optional<Image> trial;

    /**
     * One frame's image.
     *
     * @param residual its relative residual, or NaN if that was not taken
     * @param notes why its solver was chosen, and any warnings
     */
    public record Image(FloatArray values, double residual, List<String> notes) {}

    /** Chooses the solver, if need be on a sample frame. */
    public Imager(
            Plugins plugins,
            Setup setup,
            Selection selection,
            Supplier<FloatArray> sample,
            boolean spectral,
            Solver.Listener listener,
            Monitor monitor) {
        this.monitor = monitor;
        Supplier<FloatArray> once = Suppliers.memoize(sample::get);
        AutoSolver.Chosen chosen =
                AutoSolver.choose(plugins, setup, selection, once, spectral, stopping(listener), noting());
        solver = chosen.solver();
        try {
            trial = chosen.trial()
                    .map(outcome -> checked(List.of(once.get()), outcome).get(0));
        } catch (RuntimeException e) {
            solver.close();
            throw e;
        }
    }

    public PreparedSolver solver() {
        return solver;
    }

    /** Returns the image of the sample, if the choice has made one. */
    public Optional<Image> trial() {
        return trial;
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Returns the solver's part of an output's record. */
    public Provenance provenance() {
        return new Provenance("", solver.architecture(), solver.weightsSource(), List.of(), Map.of());
    }

    /** Reconstructs frames together, and takes the residuals of the first few. */
    public List<Image> solve(List<FloatArray> frames, int judged, Solver.Listener listener) {
        return frames.isEmpty() ? List.of() : checked(frames, solver.reconstruct(frames, judged, stopping(listener)));
    }

    private List<Image> checked(List<FloatArray> frames, PreparedSolver.Outcome outcome) {
        if (!outcome.images().isFinite()) {
            throw new IllegalStateException("The solver '" + solver.solverName()
                    + "' gave values that are not finite. Check its options, or choose another.");
        }
        return IntStream.range(0, frames.size())
                .mapToObj(i -> {
                    FloatArray image = outcome.images().frame(i);
                    double residual =
                            i < outcome.residuals().size() ? outcome.residuals().get(i) : Double.NaN;
                    Optional<String> warning = LastCheck.of(
                            frames.get(i), image, solver.fitsData() ? residual : Double.NaN, () -> outcome.coherences()
                                    .get(i));
                    warning.ifPresent(monitor::note);
                    return new Image(
                            image,
                            residual,
                            Stream.concat(notes.stream(), warning.stream()).toList());
                })
                .toList();
    }

    private static Solver.Listener stopping(Solver.Listener listener) {
        return iterate -> {
            Stop.check();
            listener.accept(iterate);
        };
    }

    private Monitor noting() {
        return new Monitor() {
            @Override
            public void note(String message) {
                notes.add(message);
                monitor.note(message);
            }

            @Override
            public void routine(String message) {
                notes.add(message);
                monitor.routine(message);
            }

            @Override
            public void detail(String message) {
                notes.add(message);
                monitor.detail(message);
            }
        };
    }

    @Override
    public void close() {
        solver.close();
    }
}
