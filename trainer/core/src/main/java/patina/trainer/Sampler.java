package patina.trainer;

import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Sinc;
import patina.engine.Tensors;
import patina.services.Dataset;
import patina.services.Noise;
import patina.services.Problems;
import patina.services.Trainer;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.TrainableSolver;

/** A data set as problems. Each step's pair follows from the seed and the step's number alone. */
final class Sampler implements Problems {
    private final Dataset dataset;
    private final Trainer.Plan plan;
    private final TrainableSolver solver;
    private final NDManager manager;
    private final List<Dataset.Pair> validation;
    private final boolean mirrors;

    Sampler(Dataset dataset, Trainer.Plan plan, TrainableSolver solver, NDManager manager) {
        if (dataset.training().isEmpty() || dataset.validation().isEmpty()) {
            throw new InputException("The data set has no training or no validation pairs. Make a larger one.");
        }
        this.dataset = dataset;
        this.plan = plan;
        this.solver = solver;
        this.manager = manager;
        validation = dataset.noisy(Dataset.Split.VALIDATION, dataset.snr());
        mirrors = isSymmetric(dataset.setup());
    }

    @Override
    public int validationSize() {
        return validation.size();
    }

    @Override
    public Problem validation(int index) {
        return new Problem(solver, validation.get(index));
    }

    @Override
    public Problem training(int step) {
        SplittableRandom random = new SplittableRandom(new SplittableRandom(plan.seed()).nextLong() + step);
        Dataset.Pair pair =
                dataset.training().get(random.nextInt(dataset.training().size()));
        boolean flip = mirrors && random.nextBoolean();
        FloatArray data = flip ? flip(pair.data()) : pair.data();
        if (plan.speedError() > 0 && random.nextInt(8) == 0) {
            data = faster(data, 1 + plan.speedError() * random.nextDouble(-1, 1));
        }
        double snr = random.nextBoolean()
                ? dataset.snr()
                : plan.snrLow() + random.nextDouble() * (plan.snrHigh() - plan.snrLow());
        return new Problem(
                solver, new Dataset.Pair(flip ? flip(pair.image()) : pair.image(), Noise.atSnr(data, snr, random)));
    }

    /** A medium that is faster by some factor gives the same record, played faster. */
    private FloatArray faster(FloatArray data, double factor) {
        TimeAxis time = dataset.setup().time();
        LinearMap stretch = Sinc.resample(
                time, TimeAxis.of(time.samples(), time.dt() * factor).withTimeZero(time.timeZero()), data.rank() - 1);
        return Scope.value(() -> Tensors.toArray(stretch.apply(Tensors.of(manager, data))));
    }

    /** Tells whether mirroring the image along x just reverses the last axis of the data. */
    private static boolean isSymmetric(Setup setup) {
        List<Position> places = setup.sensor().positions(setup.grid());
        int row = setup.dataShape()[setup.dataShape().length - 1];
        return setup.medium().isIdeal()
                && setup.deadChannels().isEmpty()
                && setup.elements().stream().distinct().count() == 1
                && IntStream.range(0, places.size()).allMatch(i -> {
                    Position twin = places.get(i + row - 1 - 2 * (i % row));
                    return places.get(i).distanceTo(new Position(-twin.x(), twin.y(), twin.z()))
                            < 1e-3 * setup.grid().pixel();
                });
    }

    private static FloatArray flip(FloatArray frame) {
        int columns = frame.size(frame.rank() - 1);
        return FloatArray.generate(i -> frame.values()[i + columns - 1 - 2 * (i % columns)], frame.shape());
    }
}
