package patina.solvers.universal;

import java.util.List;
import patina.solvers.common.Unrolled;
import patina.spi.Setting;
import patina.spi.TrainableSolverProvider;
import patina.testkit.TrainableSolverContract;

class UniversalTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new Universal();
    }

    @Override
    protected List<Setting> settings() {
        return List.of(Unrolled.ITERATIONS.is(3), new Setting("start", "fit"));
    }
}
