package patina.networks.unet;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.testkit.Setups;

class VolumeUNetTest extends PrimalUNetTest {
    @Override
    protected Setup setup() {
        return Setups.smallPlane();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("width=4", "precision=float32", "leak=0.05")
                .map(Setting::parse)
                .toList();
    }
}
