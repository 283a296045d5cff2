package patina.operators.kwave;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.ForwardModelProvider;
import patina.spi.Setting;
import patina.testkit.ForwardModelContract;

class KSpaceOnJTransformsTest extends ForwardModelContract {
    @Override
    protected ForwardModelProvider provider() {
        return new KSpaceForward();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("layer=4", "fft=jtransforms", "smooth=true")
                .map(Setting::parse)
                .toList();
    }
}
