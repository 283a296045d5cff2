package patina.light;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.engine.Pictures;
import patina.engine.Whitening;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Fluence;
import patina.spi.FluenceProvider;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Setup;

/** Alternates between the absorption that images and a fluence imply, and the fluence that 2D diffusion gives that absorption. */
@Component(service = FluenceProvider.class)
public final class Diffusion implements FluenceProvider {
    private static final Option<Double> ABSORPTION =
            Option.number("absorption", 0.2, 0.001, 5, "The tissue's median absorption at 800 nm, in 1 / cm, at most");
    private static final Option<Double> SCATTERING =
            Option.number("scattering", 10, 1, 100, "The reduced scattering at 800 nm, in 1 / cm");
    private static final Option<Double> POWER =
            Option.number("power", 1, 0, 4, "The power of the wavelength by which scattering falls");
    private static final Option<Double> ESCAPE = Option.number(
            "escape", 2.7, 0, 100, "The loss out of the image's plane, in 1 / cm^2, for a band of light 8 mm wide");
    private static final Option<Double> MOST_GAIN =
            Option.number("most-gain", 1000, 1, 1e6, "The greatest factor by which a pixel is raised");

    private static final double ISOSBESTIC = 800;
    private static final int MOST_CELLS = 96;
    private static final int ROUNDS = 8;

    /** The darker half of the tissue may seem to absorb so many times as much as the brighter. */
    private static final double MOST_RISE = 1.1;

    /** No tissue absorbs more in the near infrared than so much, in 1 / cm. */
    private static final double BLOOD = 12;

    @Override
    public String name() {
        return "diffusion";
    }

    @Override
    public String description() {
        return "Diffusion of light from the skin, inside the outline or below a probe";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(ABSORPTION, SCATTERING, POWER, ESCAPE, MOST_GAIN);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless2d(setup)
                .or(() -> Objections.unless(
                        setup.medium().outline().isPresent()
                                || (setup.sensor().detectors() > 1 && Whitening.isOneSided(setup)),
                        "it needs the body's outline, from reconstruct --calibrate auto or from --outline"));
    }

    @Override
    public Fluence create(Context context) {
        Grid grid = context.setup().grid();
        int factor = (Math.max(grid.size(0), grid.size(1)) + MOST_CELLS - 1) / MOST_CELLS;
        Grid cells = Grid.of(
                factor * grid.pixel(),
                Arrays.stream(grid.shape())
                        .map(size -> (size + factor - 1) / factor)
                        .toArray());
        return (images, nanometres) -> {
            int reference = IntStream.range(0, images.size())
                    .boxed()
                    .min(Comparator.comparingDouble(w -> Math.abs(nanometres.get(w) - ISOSBESTIC)))
                    .orElseThrow();
            Tissue tissue = Tissue.of(cells, Tissue.in(context.setup(), images.get(reference)));
            if (tissue.lit().isZero()) {
                throw new InputException(
                        "The image shows no skin through which light could enter. Give a larger --size, or an --outline.");
            }
            List<FloatArray> absorbed = images.stream()
                    .map(image -> Pictures.resampled(image, grid, cells))
                    .toList();
            return settled(context, tissue, absorbed, nanometres, reference).stream()
                    .map(fluence -> Pictures.resampled(fluence, cells, grid))
                    .toList();
        };
    }

    /**
     * Too high an absorption darkens the depth, which then seems to absorb more still. So whenever the corrected depth comes out
     * brighter than the tissue above it, the level is lowered.
     */
    private static List<FloatArray> settled(
            Context context, Tissue tissue, List<FloatArray> absorbed, List<Double> nanometres, int reference) {
        List<FloatArray> fluences = absorbed.stream()
                .map(image -> FloatArray.generate(i -> 1, image.shape()))
                .toList();
        double level = context.get(ABSORPTION);
        for (int round = 0; round < ROUNDS; round++) {
            float[] light = fluences.get(reference).values();
            IntToDoubleFunction implied = i -> absorbed.get(reference).values()[i] / light[i];
            double middle = median(tissue, i -> true, i -> light[i]);
            level *= Math.min(
                    1,
                    Math.sqrt(MOST_RISE
                            * positive(median(tissue, i -> light[i] >= middle, implied))
                            / positive(median(tissue, i -> light[i] <= middle, implied))));
            double scale = level / positive(median(tissue, i -> implied.applyAsDouble(i) > 0, implied));
            List<FloatArray> before = fluences;
            fluences = IntStream.range(0, absorbed.size())
                    .mapToObj(w -> fluence(
                            context,
                            tissue,
                            nanometres.get(w),
                            i -> Math.max(
                                    0,
                                    Math.min(
                                            BLOOD,
                                            scale
                                                    * absorbed.get(w).values()[i]
                                                    / before.get(w).values()[i]))))
                    .toList();
        }
        return fluences;
    }

    private static FloatArray fluence(
            Context context, Tissue tissue, double nanometres, IntToDoubleFunction absorption) {
        double diffusion = 1 / (3 * context.get(SCATTERING) * Math.pow(ISOSBESTIC / nanometres, context.get(POWER)));
        double escape = context.get(ESCAPE) * diffusion;
        double[] fluence = DiffusionEquation.solve(tissue, diffusion, i -> absorption.applyAsDouble(i) + escape);
        double least = 1 / context.get(MOST_GAIN);
        return FloatArray.generate(
                i -> tissue.inside().values()[i] > 0 ? Math.max(least, fluence[i]) : 1,
                tissue.inside().shape());
    }

    private static double positive(double value) {
        return Math.max(Float.MIN_NORMAL, value);
    }

    private static double median(Tissue tissue, IntPredicate among, IntToDoubleFunction value) {
        float[] inside = tissue.inside().values();
        double[] sorted = IntStream.range(0, inside.length)
                .filter(i -> inside[i] > 0 && among.test(i))
                .mapToDouble(value)
                .sorted()
                .toArray();
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }
}
