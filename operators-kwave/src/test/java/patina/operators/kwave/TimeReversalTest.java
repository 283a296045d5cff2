package patina.operators.kwave;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.spi.ForwardModelProvider;
import patina.spi.InverseProvider;
import patina.spi.Setting;
import patina.testkit.InverseContract;

class TimeReversalTest extends InverseContract {
    @Override
    protected InverseProvider provider() {
        return new TimeReversal();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("layer=4").map(Setting::parse).toList();
    }

    @Override
    protected Optional<ForwardModelProvider> inverted() {
        return Optional.of(new KSpaceForward());
    }
}
