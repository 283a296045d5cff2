package patina.processing;

import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.engine.Traces;
import patina.spi.Context;
import patina.spi.Duty;
import patina.spi.FloatArray;
import patina.spi.PreprocessorProvider;
import patina.spi.Stage;

/** Takes each trace's median for its converter's offset. */
@Component(service = PreprocessorProvider.class)
public final class Offsets implements PreprocessorProvider {

    @Override
    public String name() {
        return "offsets";
    }

    @Override
    public String description() {
        return "Subtracts each trace's median; --offset turns it on and off";
    }

    @Override
    public Set<Duty> duties() {
        return Set.of(Duty.OFFSETS);
    }

    @Override
    public Stage create(Context context) {
        return (input, frame, wavelength) -> {
            FloatArray traces = input.values(frame, wavelength);
            return traces.isMissing() ? traces : Traces.removeMedians(traces);
        };
    }
}
