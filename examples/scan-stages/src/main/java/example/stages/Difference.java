package example.stages;

import java.util.HashMap;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.PostprocessorProvider;
import patina.spi.Stage;

/** Shows what has changed since the first frame, such as a dye that has arrived. */
@Component(service = PostprocessorProvider.class)
public final class Difference implements PostprocessorProvider {

    @Override
    public String name() {
        return "difference";
    }

    @Override
    public String description() {
        return "Subtracts the first frame's image";
    }

    @Override
    public Stage create(Context context) {
        Map<Integer, FloatArray> first = new HashMap<>();
        return (input, frame, wavelength) -> {
            FloatArray base = first.computeIfAbsent(wavelength, unused -> input.values(0, wavelength));
            FloatArray image = input.values(frame, wavelength);
            return FloatArray.generate(i -> image.values()[i] - base.values()[i], image.shape());
        };
    }
}
