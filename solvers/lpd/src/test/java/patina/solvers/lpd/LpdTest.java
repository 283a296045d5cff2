package patina.solvers.lpd;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.Setting;
import patina.spi.TrainableSolverProvider;
import patina.testkit.TrainableSolverContract;

class LpdTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new Lpd();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("iterations=3", "step-scale=0.7").map(Setting::parse).toList();
    }
}
