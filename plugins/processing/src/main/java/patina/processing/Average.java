package patina.processing;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.PostprocessorProvider;
import patina.spi.PreprocessorProvider;
import patina.spi.Series;
import patina.spi.Stage;

/** The mean of neighbouring frames, for traces and for images alike. Missing pulses do not count. */
@Component(service = {PreprocessorProvider.class, PostprocessorProvider.class})
public final class Average implements PreprocessorProvider, PostprocessorProvider {
    private static final Option<Optional<Integer>> FRAMES = Option.integer(
                    "frames", 1, 1, Integer.MAX_VALUE, "How many frames make one; auto takes all")
            .orAuto();

    @Override
    public String name() {
        return "average";
    }

    @Override
    public String description() {
        return "The mean of so many frames; --average turns it on";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(FRAMES);
    }

    @Override
    public Stage create(Context context) {
        int frames = context.get(FRAMES).orElse(Integer.MAX_VALUE);
        return new Stage() {
            @Override
            public int merged() {
                return frames;
            }

            @Override
            public FloatArray apply(Series input, int frame, int wavelength) {
                long first = (long) frame * frames;
                if (first > 0 && first + frames > input.frames()) {
                    context.warn("The last frame is the mean of only " + (input.frames() - first)
                            + " frames, where the others have " + frames + ", so it is noisier.");
                }
                return mean(input, (int) first, (int) Math.min(input.frames(), first + frames), wavelength);
            }
        };
    }

    private static FloatArray mean(Series input, int first, int end, int wavelength) {
        FloatArray mean = input.values(first, wavelength);
        int count = mean.isMissing() ? 0 : 1;
        for (int frame = first + 1; frame < end; frame++) {
            FloatArray next = input.values(frame, wavelength);
            if (!next.isMissing()) {
                count++;
                float[] values = mean.values();
                for (int i = 0; i < values.length; i++) {
                    values[i] = count == 1 ? next.values()[i] : values[i] + (next.values()[i] - values[i]) / count;
                }
            }
        }
        return mean;
    }
}
