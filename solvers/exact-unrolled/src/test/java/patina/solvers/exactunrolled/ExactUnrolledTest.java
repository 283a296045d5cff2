package patina.solvers.exactunrolled;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.Setting;
import patina.spi.TrainableSolverProvider;
import patina.testkit.TrainableSolverContract;

class ExactUnrolledTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new ExactUnrolled();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("iterations=3").map(Setting::parse).toList();
    }
}
