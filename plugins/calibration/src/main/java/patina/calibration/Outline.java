package patina.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import patina.engine.Parallel;
import patina.engine.Pictures;
import patina.engine.Traces;
import patina.spi.FloatArray;

/**
 * Finds the skin in an image that is not negative. Each level of brightness gives a mask, and the skin is the edge of the largest one across
 * which the image drops steeply. A lower level wanders through the water's haze, and a higher one through the body.
 */
final class Outline {
    /** Levels go down from the image's bright end by this factor, so many times. */
    private static final double STEP = 1.2;

    private static final int LEVELS = 22;

    /** A part whose peak is not so many times the level is haze. */
    private static final double PEAK = 2.5;

    /** Gaps in the skin of up to twice this share of the image's side are closed. */
    private static final double CLOSING = 0.047;

    /** Parts that are smaller than this share of the image are vessels or bits of skin, and are joined. Larger ones are bodies, and stay apart. */
    private static final double SMALL = 0.02;

    /** The drop is taken between bands of so many pixels on either side of the edge. */
    private static final double BAND = 2.5;

    /** The powers with which the drop, and the share of the image's border that is water, count beside the area. */
    private static final int STEEPNESS = 4;

    private static final int CLEARANCE = 8;

    /** A dimmer body counts if its merit for each pixel is at least this share of the brightest one's. */
    private static final double DIMMER = 0.5;

    private Outline() {}

    /** Returns the mask of all bodies in an image, which may be empty. */
    static FloatArray of(FloatArray image) {
        FloatArray smooth = Pictures.blurred(image, 0.7);
        float[] sorted = smooth.values().clone();
        Arrays.sort(sorted);
        FloatArray[] masks = new FloatArray[LEVELS];
        double[] merits = new double[LEVELS];
        Parallel.forEach(LEVELS, k -> {
            double level = Math.max(sorted[sorted.length * 99 / 100], 0.05 * sorted[sorted.length - 1])
                    * Math.pow(STEP, -2 - k);
            masks[k] = filled(Blobs.partsWhere(
                    Pictures.where(smooth, value -> value > level), smooth, part -> part.getMax() > PEAK * level));
            merits[k] = merit(image, masks[k]) * Math.pow(1 - Blobs.shareOfBorder(masks[k]), CLEARANCE);
        });
        int chosen = IntStream.range(0, LEVELS).reduce(0, (a, b) -> merits[b] > merits[a] ? b : a);
        FloatArray best = withDimmerBodies(image, Arrays.asList(masks).subList(chosen, LEVELS));
        // A dim stretch of skin leaves a notch.
        return Blobs.each(best).map(body -> Blobs.closed(body, reach(image))).reduce(best, Blobs::union);
    }

    /** Returns the first of some masks, with the bodies that only a later one shows, if their edge is about as steep. */
    private static FloatArray withDimmerBodies(FloatArray image, List<FloatArray> masks) {
        FloatArray best = masks.get(0);
        double least = DIMMER * merit(image, best) / best.statistics().getSum();
        return masks.stream()
                .skip(1)
                .map(mask -> Blobs.partsWhere(
                        mask, best, part -> part.getMax() == 0 && part.getCount() >= SMALL * best.values().length))
                .filter(others -> !others.isZero()
                        && Blobs.shareOfBorder(others) == 0
                        && merit(image, others) > least * others.statistics().getSum())
                .findFirst()
                .map(others -> Blobs.union(best, others))
                .orElse(best);
    }

    private static double reach(FloatArray image) {
        return CLOSING * Math.max(image.size(0), image.size(1));
    }

    /** Fills what bright pixels enclose, or would but for a gap. */
    private static FloatArray filled(FloatArray bright) {
        double reach = reach(bright);
        int room = (int) Math.ceil(reach) + 2;
        FloatArray mask = Blobs.framed(bright, room);
        FloatArray sealed = Blobs.union(mask, Pictures.grown(Blobs.holes(Pictures.grown(mask, reach)), reach + 1.5));
        FloatArray solid = Blobs.framed(Blobs.union(sealed, Blobs.holes(sealed)), -room);
        return Blobs.union(
                solid,
                Blobs.closed(
                        Blobs.partsWhere(
                                solid, solid, part -> (double) part.getCount() < SMALL * bright.values().length),
                        reach));
    }

    /**
     * Returns the sum over a mask's parts of their area times a power of their drop. That is the mean along the edge of how much darker the outside is,
     * from 0 to 1. An edge that is faint beside its own part counts less.
     */
    private static double merit(FloatArray image, FloatArray mask) {
        FloatArray depth = Blobs.framed(Pictures.distances(Blobs.inverted(Blobs.framed(mask, 1))), -1);
        float[] inside = near(image, depth);
        float[] outside = near(image, Pictures.distances(mask));
        int[] parts = Blobs.parts(mask);
        double merit = 0;
        for (List<Integer> part : IntStream.range(0, parts.length)
                .filter(i -> parts[i] > 0)
                .boxed()
                .collect(Collectors.groupingBy(i -> parts[i]))
                .values()) {
            double usual = Traces.median(
                    part.stream().mapToDouble(i -> image.values()[i]).toArray());
            double drop = part.stream()
                    .filter(i -> depth.values()[i] == 1)
                    .mapToDouble(i -> (inside[i] - outside[i]) / (inside[i] + outside[i] + usual / 2))
                    .map(share -> share > 0 ? share : 0)
                    .average()
                    .orElse(0);
            merit += part.size() * Math.pow(drop, STEEPNESS);
        }
        return merit;
    }

    /** Returns round each pixel the image's mean in the band that some distances from an edge give, or NaN where that band is not near. */
    private static float[] near(FloatArray image, FloatArray distances) {
        FloatArray band = Pictures.where(distances, distance -> distance > 0 && distance <= BAND);
        float[] counts = Pictures.blurred(band, 2).values();
        float[] sums = Pictures.blurred(FloatArray.generate(i -> band.values()[i] * image.values()[i], band.shape()), 2)
                .values();
        return FloatArray.generate(i -> counts[i] > 0.02 ? sums[i] / counts[i] : Double.NaN, band.shape())
                .values();
    }
}
