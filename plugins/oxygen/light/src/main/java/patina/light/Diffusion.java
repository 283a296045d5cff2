package patina.light;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.engine.Pictures;
import patina.engine.Traces;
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
    private static final Option<Double> BLOOD = Option.number(
            "blood", 4.4, 0.01, 1000, "The strongest absorption at 800 nm, in 1 / cm; by default that of whole blood");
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

    private static final int LAYERS = 12;

    /** The layers that get this share of the light give the background's spectrum. */
    private static final double BRIGHT = 0.25;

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
        return List.of(ABSORPTION, BLOOD, SCATTERING, POWER, ESCAPE, MOST_GAIN);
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
     * Left free, each wavelength's absorption would run away with depth: too high a value darkens the depth, which then seems to absorb more
     * still. So the background is taken to be the same at every depth, with the spectrum of the brightest layers, and the images only say
     * what stands out from its own layer. Its level is lowered until the depth is no brighter than those layers.
     */
    private static List<FloatArray> settled(
            Context context, Tissue tissue, List<FloatArray> absorbed, List<Double> nanometres, int reference) {
        double assumed = context.get(ABSORPTION);
        List<FloatArray> fluences = nanometres.stream()
                .map(each -> fluence(context, tissue, each, i -> assumed))
                .toList();
        int[] layers = layers(tissue, fluences.get(reference));
        float[] first = fluences.get(reference).values();
        long bright = IntStream.range(0, LAYERS)
                .filter(k -> k == 0 || median(layers, layer -> layer == k, i -> first[i]) > BRIGHT)
                .count();
        double last = assumed;
        for (int round = 0; round < ROUNDS; round++) {
            List<FloatArray> before = fluences;
            IntFunction<IntToDoubleFunction> implied =
                    w -> i -> absorbed.get(w).values()[i] / before.get(w).values()[i];
            IntToDoubleFunction shallow = w -> median(layers, layer -> layer < bright, implied.apply(w));
            double rise = median(layers, layer -> layer >= LAYERS / 2, implied.apply(reference))
                    / median(layers, layer -> layer < LAYERS / 4, implied.apply(reference));
            double level = Math.min(assumed, last / Math.sqrt(rise));
            double most = Math.max(1, context.get(BLOOD) / level);
            last = level;
            fluences = IntStream.range(0, absorbed.size())
                    .mapToObj(w -> {
                        IntToDoubleFunction own = implied.apply(w);
                        double background =
                                level * Math.min(most, shallow.applyAsDouble(w) / shallow.applyAsDouble(reference));
                        double[] usual = IntStream.range(0, LAYERS)
                                .mapToDouble(k -> median(layers, layer -> layer == k, own))
                                .toArray();
                        return fluence(
                                context,
                                tissue,
                                nanometres.get(w),
                                i -> layers[i] < 0
                                        ? 0
                                        : background
                                                * Math.max(0, Math.min(most, own.applyAsDouble(i) / usual[layers[i]])));
                    })
                    .toList();
        }
        return fluences;
    }

    /** Sorts the tissue's cells into layers of equal size, from the brightest on. Other cells get -1. */
    private static int[] layers(Tissue tissue, FloatArray fluence) {
        float[] inside = tissue.inside().values();
        List<Integer> cells = IntStream.range(0, inside.length)
                .filter(i -> inside[i] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -fluence.values()[i]))
                .toList();
        int[] layers = new int[inside.length];
        Arrays.fill(layers, -1);
        for (int rank = 0; rank < cells.size(); rank++) {
            layers[cells.get(rank)] = rank * LAYERS / cells.size();
        }
        return layers;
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

    /** Returns the median of the values above 0 in some layers, or 1 if there are none. */
    private static double median(int[] layers, IntPredicate among, IntToDoubleFunction value) {
        double[] positive = IntStream.range(0, layers.length)
                .filter(i -> layers[i] >= 0 && among.test(layers[i]))
                .mapToDouble(value)
                .filter(each -> each > 0)
                .toArray();
        return positive.length == 0 ? 1 : Traces.median(positive);
    }
}
