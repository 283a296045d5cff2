package patina.solvers.unet;

import patina.spi.TrainableSolverProvider;
import patina.testkit.TrainableSolverContract;

class PostProcessingTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new PostProcessing();
    }
}
