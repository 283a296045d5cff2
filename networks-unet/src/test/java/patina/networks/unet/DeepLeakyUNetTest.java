package patina.networks.unet;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.Setting;

class DeepLeakyUNetTest extends PrimalUNetTest {
    @Override
    protected List<Setting> settings() {
        return Stream.of("width=4", "precision=float32", "scales=4", "leak=0.05")
                .map(Setting::parse)
                .toList();
    }
}
