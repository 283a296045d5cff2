package patina.engine;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.Position;

/** Smoothing, resampling and distances on 2D maps in plain arrays. */
public final class Pictures {
    private static final float FAR = 1e6f;
    private static final float DIAGONAL = (float) Math.sqrt(2);
    private static final float KNIGHT = (float) Math.sqrt(5);

    private Pictures() {}

    /** Returns a map under a Gaussian of some deviation in pixels. Beyond the edge it counts as zero, so the blur is its own transpose. */
    public static FloatArray blurred(FloatArray map, double deviation) {
        int reach = (int) Math.ceil(3 * deviation);
        double[] taps = IntStream.rangeClosed(-reach, reach)
                .mapToDouble(i -> Math.exp(-0.5 * i * i / (deviation * deviation)))
                .toArray();
        double sum = Arrays.stream(taps).sum();
        UnaryOperator<FloatArray> down = input -> {
            int columns = input.size(1);
            float[] from = input.values();
            float[] to = new float[from.length];
            for (int k = -reach; k <= reach; k++) {
                float tap = (float) (taps[k + reach] / sum);
                int shift = k * columns;
                for (int i = Math.max(0, -shift); i < Math.min(to.length, to.length - shift); i++) {
                    to[i] += tap * from[i + shift];
                }
            }
            return FloatArray.of(to, input.shape()).transpose();
        };
        return down.apply(down.apply(map));
    }

    /** Returns a map on another grid with the same centre, read linearly. Its edge's values go on beyond it. */
    public static FloatArray resampled(FloatArray map, Grid from, Grid to) {
        return resampled(map, from, to, Position.ORIGIN);
    }

    private static FloatArray resampled(FloatArray map, Grid from, Grid to, Position centre) {
        StraightRays reader = new StraightRays(from.shape(), 1);
        double ratio = to.pixel() / from.pixel();
        Position middle = TravelTimes.indexOf(from, centre);
        int columns = to.size(1);
        return FloatArray.generate(
                i -> reader.value(
                        map.values(),
                        (i % columns - (columns - 1) / 2.0) * ratio + middle.x(),
                        (Math.floorDiv(i, columns) - (to.size(0) - 1) / 2.0) * ratio + middle.y(),
                        0),
                to.shape());
    }

    /** Returns a medium with its maps on another grid with the same centre. */
    public static Medium resampled(Medium medium, Grid from, Grid to) {
        return resampled(medium, from, to, Position.ORIGIN)
                .withSurroundings(medium.surroundings().orElse(null));
    }

    /** The same for a grid whose centre lies some metres from the first one's. The surroundings are dropped. */
    static Medium resampled(Medium medium, Grid from, Grid to, Position centre) {
        UnaryOperator<FloatArray> moved = map -> map.rank() == 0 ? map : resampled(map, from, to, centre);
        return medium.withSoundSpeed(moved.apply(medium.soundSpeeds()))
                .withDensity(moved.apply(medium.densities()))
                .withOutline(medium.outline()
                        .map(moved)
                        .map(mask -> where(mask, value -> value > 0.5))
                        .orElse(null));
    }

    /** Returns the place of a pixel, by its row-major index, in metres from the grid's centre. */
    public static Position place(Grid grid, int index) {
        return new Position(
                        index % grid.size(1) - (grid.size(1) - 1) / 2.0,
                        Math.floorDiv(index, grid.size(1)) - (grid.size(0) - 1) / 2.0,
                        0)
                .times(grid.pixel());
    }

    /** Returns 1 where a map's value passes a test, and 0 elsewhere. */
    public static FloatArray where(FloatArray map, DoublePredicate test) {
        return FloatArray.generate(i -> test.test(map.values()[i]) ? 1 : 0, map.shape());
    }

    /** Returns a mask with all pixels added that lie within some distance of it. */
    public static FloatArray grown(FloatArray mask, double pixels) {
        return where(distances(mask), distance -> distance <= pixels);
    }

    /** Returns each pixel's distance from the nearest that is not 0, by two sweeps, to within 3 %. */
    public static FloatArray distances(FloatArray mask) {
        int rows = mask.size(0);
        int columns = mask.size(1);
        // A margin of two pixels that are far from everything saves the sweeps from checking for the edge.
        int stride = columns + 2;
        int first = 2 * stride + 2;
        float[] away = new float[2 * first + rows * stride];
        Arrays.fill(away, FAR);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                away[first + row * stride + column] = mask.values()[row * columns + column] == 0 ? FAR : 0;
            }
        }
        for (int row = 0; row < rows; row++) {
            sweep(away, first + row * stride, columns, 1, stride);
        }
        FloatArray distances = FloatArray.zeros(rows, columns);
        for (int row = rows - 1; row >= 0; row--) {
            sweep(away, first + row * stride + columns - 1, columns, -1, -stride);
            System.arraycopy(away, first + row * stride, distances.values(), row * columns, columns);
        }
        return distances;
    }

    /** Goes along a row, and shortens each distance by way of the neighbours that were passed, up to a knight's move away. */
    private static void sweep(float[] away, int first, int count, int across, int down) {
        for (int n = 0, i = first; n < count; n++, i += across) {
            float straight = least(away[i - across], away[i - down]);
            float diagonal = least(away[i - down - across], away[i - down + across]);
            float knight = least(
                    least(away[i - down - 2 * across], away[i - down + 2 * across]),
                    least(away[i - 2 * down - across], away[i - 2 * down + across]));
            away[i] = least(least(away[i], straight + 1), least(diagonal + DIAGONAL, knight + KNIGHT));
        }
    }

    /** Math.min is slower, since it must care for NaN. */
    private static float least(float a, float b) {
        return a < b ? a : b;
    }

    /** Returns what a 2D image has at the scale of small vessels, without its background and its finest noise. */
    public static FloatArray detail(FloatArray image) {
        float[] fine = blurred(image, 1).values();
        float[] background = blurred(image, 5).values();
        return FloatArray.generate(i -> fine[i] - background[i], image.shape());
    }

    /** Returns the sum of the products of two maps' values. */
    public static double dot(FloatArray a, FloatArray b) {
        float[] first = a.values();
        float[] second = b.values();
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += (double) first[i] * second[i];
        }
        return sum;
    }
}
