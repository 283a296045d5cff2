package patina.networks.unet;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.PrimalNetworkProvider;
import patina.spi.Setting;
import patina.testkit.PrimalNetworkContract;

class PrimalUNetTest extends PrimalNetworkContract {
    @Override
    protected PrimalNetworkProvider provider() {
        return new PrimalUNet();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("width=4", "precision=float32", "spectral-norm=true")
                .map(Setting::parse)
                .toList();
    }
}
