package example.stages;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.PreprocessorProvider;
import patina.spi.Stage;

/** What all channels record at the same moment is taken for electrical interference. */
@Component(service = PreprocessorProvider.class)
public final class CommonMode implements PreprocessorProvider {
    private static final Option<Double> SHARE = Option.number("share", 1, 0, 1, "How much of it to take out");

    @Override
    public String name() {
        return "common-mode";
    }

    @Override
    public String description() {
        return "Subtracts what all channels share";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SHARE);
    }

    @Override
    public Stage create(Context context) {
        int channels = context.setup().sensor().detectors();
        double share = context.get(SHARE);
        return (input, frame, wavelength) -> {
            FloatArray traces = input.values(frame, wavelength);
            double[] sums = new double[traces.size(0)];
            for (int i = 0; i < traces.values().length; i++) {
                sums[i / channels] += traces.values()[i];
            }
            return FloatArray.generate(i -> traces.values()[i] - share * sums[i / channels] / channels, traces.shape());
        };
    }
}
