package patina.operators.planar;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.ForwardModelProvider;
import patina.spi.Setting;
import patina.testkit.ForwardModelContract;

class ExactForwardFftFormTest extends ForwardModelContract {
    @Override
    protected ForwardModelProvider provider() {
        return new ExactForward();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("form=fft").map(Setting::parse).toList();
    }
}
