package patina.processing;

import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.spi.Context;
import patina.spi.Duty;
import patina.spi.FloatArray;
import patina.spi.PreprocessorProvider;
import patina.spi.Stage;

/** Makes pulses of unequal energy comparable. */
@Component(service = PreprocessorProvider.class)
public final class Energies implements PreprocessorProvider {

    @Override
    public String name() {
        return "energies";
    }

    @Override
    public String description() {
        return "Divides traces by their pulse's energy, wherever the file gives it";
    }

    @Override
    public Set<Duty> duties() {
        return Set.of(Duty.ENERGIES);
    }

    @Override
    public Stage create(Context context) {
        return (input, frame, wavelength) -> {
            FloatArray traces = input.values(frame, wavelength);
            float energy = (float) input.pulse(frame, wavelength).energy();
            float[] values = traces.values();
            for (int i = 0; energy > 0 && i < values.length; i++) {
                values[i] /= energy;
            }
            return traces;
        };
    }
}
