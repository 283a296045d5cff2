package patina.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.saved.Architecture;
import patina.saved.Weights;
import patina.services.Dataset;
import patina.services.Problems;
import patina.services.Trainer;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Loss;
import patina.spi.Medium;
import patina.spi.Parameter;
import patina.spi.PlanarSensor;
import patina.spi.Recipe;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.TrainableSolver;

class SolverTrainerTest {
    private static final Setup SETUP = Setup.builder(
                    Grid.of(1, 4, 4), PlanarSensor.line(4, 1), TimeAxis.of(4, 0.5), Medium.of(1))
            .build();

    /** {@code x = gain y}, whose gradient turns to NaN in the third step. */
    private static final class Gain implements TrainableSolver {
        private final NDArray gain;
        private final NDArray unused;
        private int steps;

        Gain(NDManager manager) {
            gain = Tensors.table(manager, i -> 0, 1);
            gain.setRequiresGradient(true);
            unused = Tensors.table(manager, i -> 1, 1);
        }

        @Override
        public NDArray reconstruct(NDArray data, Listener listener) {
            return data.mul(gain);
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(new Parameter("gain", gain), new Parameter("unused", unused));
        }

        @Override
        public double addGradients(NDArray data, Loss loss, NDList gradients) {
            try (Tape tape = Tape.open(data.getManager())) {
                NDArray value = loss.of(data.mul(gain));
                tape.addGradients(
                        new NDList(value),
                        new NDList(value.onesLike().mul(++steps == 3 ? Double.NaN : 1)),
                        new NDList(gain),
                        new NDList(gradients.head()));
                return Tensors.value(value);
            }
        }
    }

    @Test
    void trainingFindsTheGainSkipsABadStepNamesADeadLayerAndHoldsNoMoreArraysAtTheEnd(@TempDir Path folder)
            throws IOException {
        FloatArray data = FloatArray.zeros(4, 4);
        FloatArray image = FloatArray.zeros(4, 4);
        Arrays.fill(data.values(), 1);
        Arrays.fill(image.values(), 2);
        List<Dataset.Pair> pairs = List.of(new Dataset.Pair(image, data));
        Trainer.Plan plan =
                new Trainer.Plan(200, 0.1, Recipe.Objective.SQUARED, Recipe.Optimiser.ADAM, 0, 60, 60, 0, 50);
        Weights header = new Weights(new Architecture(List.of(), List.of()), SETUP, Map.of(), Map.of());
        try (NDManager manager = Torch.newManager()) {
            Set<Integer> arraysHeld = new HashSet<>();
            List<String> warnings = new ArrayList<>();
            Trainer trainer = new SolverTrainer();
            Gain solver = new Gain(manager);
            Problems problems =
                    trainer.problems(new Dataset(SETUP, 60, "", pairs, pairs, pairs), plan, solver, manager);
            trainer.train(
                    new Trainer.Job(solver, manager, problems, plan, header, folder),
                    log -> arraysHeld.add(manager.getManagedArrays().size()),
                    warnings::add);
            assertThat(arraysHeld).hasSize(1);
            assertThat(warnings).isNotEmpty().allMatch(warning -> warning.contains("reaches them: unused."));
        }
        assertThat(Weights.read(folder.resolve(Trainer.LAST))
                        .tensors()
                        .get("gain")
                        .values()[0])
                .isCloseTo(2, within(0.01f));
        assertThat(Files.readAllLines(folder.resolve("log.csv")))
                .hasSize(201)
                .filteredOn(line -> line.contains("NaN"))
                .containsExactly("3,NaN,");
    }
}
