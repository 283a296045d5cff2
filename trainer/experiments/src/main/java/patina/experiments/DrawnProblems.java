package patina.experiments;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import patina.engine.Problem;
import patina.host.Plugins;
import patina.host.Run;
import patina.host.Selection;
import patina.saved.Weights;
import patina.services.Dataset;
import patina.services.Problems;
import patina.services.Trainer;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Setup;
import patina.spi.TrainableSolver;

/**
 * Problems that are made on the fly: a scanner, a phantom simulated on a grid twice as fine, model errors and noise.
 * Building a scanner costs as much as a few steps, so several are kept and take turns.
 */
final class DrawnProblems implements Problems, AutoCloseable {
    private static final int REFINEMENT = 2;
    private static final int KEPT = 12;
    private static final int USES = 8;
    private static final int VALIDATION_SIZE = 40;
    private static final double SHARE_WITH_ERRORS = 0.55;
    private static final double SHARE_WITHOUT_LOW_FREQUENCIES = 0.2;

    /** One scanner in so many also hears a rim of so many pixels round its image. */
    private static final int SURROUNDED_EVERY = 4;

    private static final int RIM = 12;
    private static final int RIM_OF_A_VOLUME = 8;

    /** A plane's film is broadband, and all its points are alike, so its problems have errors this much as often. */
    private static final double ERRORS_OF_A_PLANE = 0.5;

    private final Plugins plugins;
    private final Selection selection;
    private final Optional<Weights> architecture;
    private final Trainer.Plan plan;
    private final Function<SplittableRandom, Setup> scanners;
    private final PhantomMix phantoms;

    /** The scanners in use by their slot. The last slot is for validation. */
    private final Map<Integer, Bench> benches = new HashMap<>();

    private record Bench(long number, Setup setup, Surroundings scene, Refinement fine, Run solver, Run simulator) {
        void close() {
            solver.close();
            simulator.close();
        }
    }

    DrawnProblems(
            Plugins plugins,
            Selection selection,
            Optional<Weights> architecture,
            Trainer.Plan plan,
            Function<SplittableRandom, Setup> scanners,
            Optional<Path> retinas) {
        this.plugins = plugins;
        this.selection = selection;
        this.architecture = architecture;
        this.plan = plan;
        this.scanners = scanners;
        phantoms = new PhantomMix(plugins, retinas);
    }

    @Override
    public Problem training(int step) {
        int slot = step % KEPT;
        long first = new SplittableRandom(plan.seed()).nextLong();
        return draw(
                bench(slot, first + (long) step / (KEPT * USES) * KEPT + slot),
                Dataset.Split.TRAINING,
                ~(first + step));
    }

    @Override
    public int validationSize() {
        return VALIDATION_SIZE;
    }

    @Override
    public Problem validation(int index) {
        return draw(bench(KEPT, index), Dataset.Split.VALIDATION, ~index);
    }

    private Problem draw(Bench bench, Dataset.Split split, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Grid grid = bench.scene.setup().grid();
        FloatArray phantom = phantoms.draw(grid, split, REFINEMENT, random);
        FloatArray data = simulate(bench, phantom);
        double often = grid.dimensions() == 3 ? ERRORS_OF_A_PLANE : 1;
        if (random.nextDouble() < often * SHARE_WITH_ERRORS) {
            FloatArray other = phantoms.draw(grid, split, REFINEMENT, random);
            data = ModelErrors.add(data, simulate(bench, other), bench.setup, random);
        }
        if (random.nextDouble() < often * SHARE_WITHOUT_LOW_FREQUENCIES) {
            data = ModelErrors.withoutLowFrequencies(data, bench.setup, random);
        }
        double snr = plan.snrLow() + random.nextDouble() * (plan.snrHigh() - plan.snrLow());
        return new Problem(
                (TrainableSolver) bench.solver.solver(),
                new Dataset.Pair(
                        new Refinement(bench.setup, REFINEMENT).image(bench.scene.inside(phantom, REFINEMENT)),
                        ModelErrors.addNoise(data, snr, random)));
    }

    private static FloatArray simulate(Bench bench, FloatArray phantom) {
        FloatArray source = bench.fine.source(bench.scene.beforeTheSensor(phantom, REFINEMENT));
        return bench.fine.data(
                bench.simulator.simulate(FloatArray.stack(List.of(source))).frame(0));
    }

    private Bench bench(int slot, long number) {
        Bench bench = benches.get(slot);
        if (bench == null || bench.number != number) {
            Optional.ofNullable(benches.remove(slot)).ifPresent(Bench::close);
            Setup setup = scanners.apply(new SplittableRandom(number));
            int rim = setup.grid().dimensions() == 3 ? RIM_OF_A_VOLUME : RIM;
            Surroundings scene = new Surroundings(setup, number % SURROUNDED_EVERY == 0 ? rim : 0);
            Refinement fine = new Refinement(scene.setup(), REFINEMENT);
            bench = new Bench(
                    number,
                    setup,
                    scene,
                    fine,
                    new Run(plugins, setup, selection, architecture, warning -> {}),
                    new Run(plugins, fine.setup(), Selection.NONE, warning -> {}));
            benches.put(slot, bench);
        }
        return bench;
    }

    @Override
    public void close() {
        benches.values().forEach(Bench::close);
        phantoms.close();
    }
}
