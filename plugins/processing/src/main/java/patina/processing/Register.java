package patina.processing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.PostprocessorProvider;
import patina.spi.Series;
import patina.spi.Setup;
import patina.spi.Stage;

/** Shifts each image onto the first that shows anything, to a fraction of a pixel, by the correlation of their {@link Shift#structure}. */
@Component(service = PostprocessorProvider.class)
public final class Register implements PostprocessorProvider {
    private static final Option<Integer> REACH =
            Option.integer("reach", 10, 2, 64, "The greatest shift that is searched, in pixels");
    private static final int LOBES = 3;

    /** Two images show the same thing if they correlate by this much. Noise reaches about 0.15 in an image of 40 x 40, and less in a larger one. */
    private static final double ALIKE = 0.3;

    /** The reference is sought among so many images. */
    private static final int CANDIDATES = 64;

    @Override
    public String name() {
        return "register";
    }

    @Override
    public String description() {
        return "Aligns frames, and the wavelengths within one; --motion register turns it on";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(REACH);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless2d(setup);
    }

    @Override
    public Stage create(Context context) {
        Map<Series, FloatArray> references = new HashMap<>();
        DoubleSummaryStatistics lengths = new DoubleSummaryStatistics();
        return (input, frame, wavelength) -> {
            FloatArray image = input.values(frame, wavelength);
            if (!image.isMissing()) {
                FloatArray reference =
                        references.computeIfAbsent(input, series -> reference(series, context.get(REACH)));
                Shift shift = Shift.between(reference, Shift.structure(image), context.get(REACH));
                image = aligned(image, shift, context);
                lengths.accept(
                        shift.likeness() < ALIKE || shift.beyond()
                                ? 0
                                : 1e3 * context.setup().grid().pixel() * Math.hypot(shift.down(), shift.across()));
            }
            if (frame == input.frames() - 1 && wavelength == input.wavelengths() - 1 && lengths.getCount() > 1) {
                context.warn(String.format(
                        Locale.ROOT,
                        "Registration moved the images by %.2f mm on average, and by %.2f mm at most.",
                        lengths.getAverage(),
                        lengths.getMax()));
            }
            return image;
        };
    }

    /** Returns the structure of the first image that one of the next few resembles. An image of noise alone, as before a shutter opens, resembles none. */
    private static FloatArray reference(Series input, int reach) {
        Deque<FloatArray> recent = new ArrayDeque<>();
        List<FloatArray> first = new ArrayList<>();
        for (int i = 0; i < input.frames() * input.wavelengths() && (i < CANDIDATES || first.isEmpty()); i++) {
            FloatArray image = input.values(i / input.wavelengths(), i % input.wavelengths());
            if (!image.isMissing()) {
                FloatArray next = Shift.structure(image);
                for (FloatArray earlier : recent) {
                    if (Shift.between(earlier, next, reach).likeness() >= ALIKE) {
                        return earlier;
                    }
                }
                recent.addLast(next);
                if (recent.size() > 3) {
                    recent.removeFirst();
                }
                if (first.isEmpty()) {
                    first.add(next);
                }
            }
        }
        return first.get(0);
    }

    private static FloatArray aligned(FloatArray image, Shift shift, Context context) {
        if (shift.likeness() < ALIKE) {
            context.warn("Warning: some images are too unlike the first to be registered, and stay where they are.");
            return image;
        } else if (shift.beyond()) {
            context.warn("Warning: an image has moved by " + context.get(REACH)
                    + " pixels or more, and is left out. Raise register.reach, or take --motion reject.");
            return FloatArray.missing(image.shape());
        }
        return shiftedAlongRows(shiftedAlongRows(image, shift.across()).transpose(), shift.down())
                .transpose();
    }

    /** Interpolates with a Lanczos kernel, which keeps a small vessel's peak. */
    private static FloatArray shiftedAlongRows(FloatArray image, double shift) {
        int first = (int) Math.floor(shift) - LOBES + 1;
        double[] weights = IntStream.range(0, 2 * LOBES)
                .mapToDouble(k -> Math.PI * (first + k - shift))
                .map(x -> x == 0 ? 1 : LOBES * Math.sin(x) * Math.sin(x / LOBES) / (x * x))
                .toArray();
        double total = Arrays.stream(weights).sum();
        int columns = image.size(1);
        return FloatArray.generate(
                i -> {
                    double sum = 0;
                    for (int k = 0; k < weights.length; k++) {
                        sum += weights[k]
                                * image.values()[
                                        i - i % columns + Math.max(0, Math.min(columns - 1, i % columns + first + k))];
                    }
                    return sum / total;
                },
                image.shape());
    }
}
