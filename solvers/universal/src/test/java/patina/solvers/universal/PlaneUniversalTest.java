package patina.solvers.universal;

import java.util.List;
import patina.solvers.common.Mirrors;
import patina.solvers.common.Unrolled;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.TrainableSolverProvider;
import patina.testkit.Setups;
import patina.testkit.TrainableSolverContract;

class PlaneUniversalTest extends TrainableSolverContract {
    @Override
    protected TrainableSolverProvider provider() {
        return new Universal();
    }

    @Override
    protected Setup setup() {
        return Setups.smallPlane().toBuilder()
                .deadChannels(List.of(1, 7, 8, 20))
                .build();
    }

    @Override
    protected List<Setting> settings() {
        return List.of(Unrolled.ITERATIONS.is(2), Mirrors.MIRROR.is(true));
    }
}
