package patina.processing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.engine.Pictures;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.PostprocessorProvider;
import patina.spi.Series;
import patina.spi.Setup;
import patina.spi.Stage;

/** Shifts each image onto the series' first, to a fraction of a pixel, by the correlation of their detail. */
@Component(service = PostprocessorProvider.class)
public final class Register implements PostprocessorProvider {
    private static final Option<Integer> REACH =
            Option.integer("reach", 10, 2, 64, "The greatest shift that is searched, in pixels");
    private static final int LOBES = 3;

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
        return (input, frame, wavelength) -> {
            FloatArray image = input.values(frame, wavelength);
            return image.isMissing()
                    ? image
                    : aligned(image, references.computeIfAbsent(input, Register::reference), context);
        };
    }

    private static FloatArray reference(Series input) {
        for (int i = 0; ; i++) {
            FloatArray image = input.values(i / input.wavelengths(), i % input.wavelengths());
            if (!image.isMissing()) {
                return Pictures.detail(image);
            }
        }
    }

    private static FloatArray aligned(FloatArray image, FloatArray reference, Context context) {
        FloatArray detail = Pictures.detail(image);
        int reach = context.get(REACH);
        int side = 2 * reach + 1;
        double[] scores = IntStream.range(0, side * side)
                .mapToDouble(i -> overlap(reference, detail, i / side - reach, i % side - reach))
                .toArray();
        int best = IntStream.range(0, scores.length).reduce(scores.length / 2, (a, b) -> scores[b] > scores[a] ? b : a);
        int down = best / side - reach;
        int across = best % side - reach;
        if (Math.max(Math.abs(down), Math.abs(across)) == reach) {
            context.warn("Warning: an image has moved by " + reach
                    + " pixels or more, and is left out. Raise register.reach, or take --motion reject.");
            return FloatArray.missing(image.shape());
        }
        return shiftedAlongRows(
                        shiftedAlongRows(image, across + peak(scores, best, 1)).transpose(),
                        down + peak(scores, best, side))
                .transpose();
    }

    private static double overlap(FloatArray fixed, FloatArray moved, int down, int across) {
        int columns = fixed.size(1);
        float[] a = fixed.values();
        float[] b = moved.values();
        double sum = 0;
        for (int row = Math.max(0, -down); row < fixed.size(0) - Math.max(0, down); row++) {
            for (int i = row * columns + Math.max(0, -across); i < (row + 1) * columns - Math.max(0, across); i++) {
                sum += (double) a[i] * b[i + down * columns + across];
            }
        }
        return sum;
    }

    /** Returns the top of a parabola through three scores, from the middle one. */
    private static double peak(double[] scores, int at, int stride) {
        double bend = 2 * scores[at] - scores[at - stride] - scores[at + stride];
        return bend > 0 ? (scores[at + stride] - scores[at - stride]) / (2 * bend) : 0;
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
