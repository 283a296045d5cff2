package patina.experiments;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.FitWindow;
import patina.engine.Parallel;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.services.Dataset;
import patina.services.Retinas;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.spi.Waves;

/** Turns phantoms into pairs of an image and its noiseless data, simulated on a grid some times finer. */
final class PairMaker implements AutoCloseable {
    /** The refinement that the paper's recipe has: none. */
    static final int PAPER = 1;

    /** The refinement unless another is asked for. */
    static final int FINE = 3;

    private final int refinement;
    private final Optional<Refinement> fine;
    private final Run run;

    /** Prepares the forward model of the selection. */
    PairMaker(Plugins plugins, Setup setup, int refinement, Selection selection, Consumer<String> notes) {
        if (refinement % 2 == 0 && !FitWindow.isPlane(setup)) {
            throw new InputException(
                    "The refinement is %d; give an odd number, so that each pixel has a middle.", refinement);
        }
        this.refinement = refinement;
        fine = refinement == PAPER ? Optional.empty() : Optional.of(new Refinement(setup, refinement));
        // On a fine grid the simulator takes some twenty times as long as an exact operator, so it waits to be asked
        // for.
        boolean stepped = fine.isEmpty() || !selection.settings().isEmpty();
        run = Run.simulation(
                plugins,
                fine.map(Refinement::setup).orElse(setup),
                stepped ? withSimulator(selection, setup) : selection,
                notes);
    }

    /** Returns a selection with the simulator as its forward model, unless it names another, or the waves or a distant array need one. */
    static Selection withSimulator(Selection selection, Setup setup) {
        Grid grid = setup.grid();
        double side = Arrays.stream(grid.shape()).max().orElseThrow() * grid.pixel();
        // The simulator's grid would have to hold all the space between the volume and the detectors.
        boolean distant = FitWindow.isScanners(setup)
                && setup.medium().isIdeal()
                && setup.sensor().positions(grid).stream().anyMatch(place -> place.length() > 1.5 * side);
        return setup.waves() == Waves.GRID
                        && !distant
                        && selection.name(Role.FORWARD).isEmpty()
                ? selection.with(Role.FORWARD, "kspace")
                : selection;
    }

    /** Returns the refinement where none is asked for: {@link #FINE}, unless the named forward model cannot serve that. */
    static int usualRefinement(Plugins plugins, Setup setup, Selection selection, Consumer<String> notes) {
        Optional<String> objection = selection.name(Role.FORWARD).flatMap(name -> plugins.named(Role.FORWARD, name)
                .objection(new Refinement(setup, FINE).setup()));
        objection.ifPresent(
                reason -> notes.accept("Simulating on the image's own grid, since on a finer one " + reason + "."));
        return objection.isPresent() ? PAPER : FINE;
    }

    /** Draws some phantoms and simulates them together. */
    List<Dataset.Pair> make(List<Retinas.Patch> phantoms) {
        FloatArray[] drawn = new FloatArray[phantoms.size()];
        Parallel.forEach(drawn.length, i -> drawn[i] = phantoms.get(i).draw(refinement));
        FloatArray data = run.simulate(FloatArray.stack(Stream.of(drawn)
                .map(each -> fine.map(grid -> grid.source(each)).orElse(each))
                .toList()));
        return IntStream.range(0, drawn.length)
                .mapToObj(i -> fine.map(grid -> new Dataset.Pair(grid.image(drawn[i]), grid.data(data.frame(i))))
                        .orElseGet(() -> new Dataset.Pair(drawn[i], data.frame(i))))
                .toList();
    }

    @Override
    public void close() {
        run.close();
    }
}
