package patina.host;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import patina.engine.LinearMap;
import patina.spi.Loss;
import patina.spi.Parameter;
import patina.spi.Setting;
import patina.spi.Solver;
import patina.spi.TrainableSolver;

/** A solver that takes data as it was recorded, and hands it on conditioned. */
class Conditioned implements Solver {
    private final Solver solver;
    private final LinearMap conditioning;

    private Conditioned(Solver solver, LinearMap conditioning) {
        this.solver = solver;
        this.conditioning = conditioning;
    }

    /** The result is trainable if the solver is. */
    static Solver of(Solver solver, LinearMap conditioning) {
        return solver instanceof TrainableSolver trainable
                ? new Trainable(trainable, conditioning)
                : new Conditioned(solver, conditioning);
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        try (NDArray conditioned = conditioning.apply(data)) {
            return solver.reconstruct(conditioned, listener);
        }
    }

    @Override
    public Solver near(NDArray samples) {
        Solver near = solver.near(conditioning.apply(samples));
        return near.equals(solver) ? this : of(near, conditioning);
    }

    private static final class Trainable extends Conditioned implements TrainableSolver {
        private final TrainableSolver learner;
        private final LinearMap map;

        Trainable(TrainableSolver learner, LinearMap map) {
            super(learner, map);
            this.learner = learner;
            this.map = map;
        }

        @Override
        public List<Parameter> parameters() {
            return learner.parameters();
        }

        @Override
        public double addGradients(NDArray data, Loss loss, NDList gradients) {
            try (NDArray conditioned = map.apply(data)) {
                return learner.addGradients(conditioned, loss, gradients);
            }
        }

        @Override
        public List<Setting> derivedSettings() {
            return learner.derivedSettings();
        }
    }
}
