package example.descent;

import patina.spi.TrainableSolverProvider;
import patina.testkit.TrainableSolverContract;

class LearnedDescentTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new LearnedDescent();
    }
}
