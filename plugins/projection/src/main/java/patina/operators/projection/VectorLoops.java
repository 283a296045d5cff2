package patina.operators.projection;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.stream.Stream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the CPU's widest vectors. Distances are measured for several pixels at once. The sums take frames as
 * lanes, so that each distance serves all of them.
 */
final class VectorLoops extends Loops {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> INTEGERS = SPECIES.withLanes(int.class);
    private static final int WIDTH = SPECIES.length();
    private static final int LANES = 16;
    private static final int WINDOW = 3 * WIDTH;

    /** Narrower vectors, which are NEON's and SSE's, have no instruction to gather. */
    private static final boolean GATHERS = WIDTH >= 8;

    // The JIT compiler inlines nothing through a handle in a field. Inlined into a caller, these loops can exhaust its
    // budget. Each vector then becomes an object, and the loop takes two or three times as long.
    private final MethodHandle measuring = handle("measureOnVectors");
    private final MethodHandle gathering = handle(WIDTH == Tiles.SQUARE * Tiles.SQUARE ? "pick" : "gather");
    private final MethodHandle spreading = handle(WIDTH < LANES ? "spreadHalves" : "spreadLanes");
    private final MethodHandle collecting = handle(WIDTH < LANES ? "collectHalves" : "collectLanes");

    @Override
    int lanes() {
        return WIDTH <= LANES ? LANES : 1;
    }

    @Override
    void measure(Rays rays) {
        try {
            measuring.invokeExact(rays);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void measureOnVectors(Rays rays) {
        float[] k = rays.bend;
        float[] rows = rays.rows;
        for (int layer = 0; layer < rays.layers; layer++) {
            float deep = (rays.z + layer) * (rays.z + layer);
            float constant = rays.constant + layer * rays.normalZ;
            float level = k[0] + layer * k[4];
            float alongX = k[1] + layer * k[5];
            float alongY = k[2] + layer * k[6];
            float twist = k[3] + layer * k[7];
            int first = rays.first + layer * rows.length;
            for (int i = 0; i < rows.length; i += WIDTH) {
                FloatVector y = load(rows, i);
                FloatVector x = load(rays.columns, i);
                FloatVector dy = y.add(rays.y);
                FloatVector dx = x.add(rays.x);
                FloatVector at = dy.mul(dy)
                        .add(dx.mul(dx))
                        .add(deep)
                        .sqrt()
                        .mul(rays.factor)
                        .add(x.mul(alongX)
                                .add(level)
                                .add(x.mul(twist).add(alongY).mul(y)));
                FloatVector rounded = at.add(Rays.ROUNDER);
                FloatVector weight = y.mul(rays.normalY)
                        .add(x.mul(rays.normalX))
                        .add(constant)
                        .abs();
                FloatVector upper = at.sub(rounded.sub(Rays.ROUNDER)).add(0.5f).mul(weight);
                rounded.reinterpretAsInts()
                        .and(Rays.LOW_BITS)
                        .add(rays.firstBin)
                        .intoArray(rays.bin, first + i);
                weight.sub(upper).intoArray(rays.weights, first + i);
                upper.intoArray(rays.weights, Rays.UPPER + first + i);
            }
        }
    }

    @Override
    void spread(Rays rays, float[] fine, float[] image, int start, int lanes) {
        try {
            if (lanes > 1) {
                spreading.invokeExact(rays.bin, rays.weights, fine, image, start * LANES);
            } else if (GATHERS) {
                for (int first = 0; first < Rays.UPPER; first += Tiles.PIXELS) {
                    gathering.invokeExact(rays.bin, rays.weights, first, fine, image, start);
                }
            } else {
                super.spread(rays, fine, image, start, 1);
            }
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void gather(int[] bin, float[] weights, int first, float[] fine, float[] image, int start) {
        for (int i = 0; i < Tiles.PIXELS; i += WIDTH) {
            int ray = first + i;
            FloatVector lower =
                    FloatVector.fromArray(SPECIES, fine, 0, bin, ray).mul(load(weights, ray));
            FloatVector upper =
                    FloatVector.fromArray(SPECIES, fine, 1, bin, ray).mul(load(weights, Rays.UPPER + ray));
            load(image, start + i).add(lower.add(upper)).intoArray(image, start + i);
        }
    }

    /**
     * Does the same for vectors that hold a square of pixels. Its bins lie within three vectors' length, and picking lanes from those
     * takes half as long as gathering. A square that very steep delays stretch further goes pixel by pixel.
     */
    static void pick(int[] bin, float[] weights, int first, float[] fine, float[] image, int start) {
        for (int i = 0; i < Tiles.PIXELS; i += WIDTH) {
            int ray = first + i;
            int from = Math.max(
                    0, Math.min(fine.length - WINDOW - 1, (bin[ray] + bin[ray + WIDTH - 1] - WINDOW + 1) >> 1));
            IntVector within = IntVector.fromArray(INTEGERS, bin, ray).sub(from);
            if (within.max(0)
                    .min(WINDOW - 1)
                    .compare(VectorOperators.NE, within)
                    .anyTrue()) {
                for (int j = 0; j < WIDTH; j++) {
                    image[start + i + j] += fine[bin[ray + j]] * weights[ray + j]
                            + fine[bin[ray + j] + 1] * weights[Rays.UPPER + ray + j];
                }
                continue;
            }
            VectorShuffle<Integer> lane = within.and(WIDTH - 1).toShuffle();
            VectorMask<Integer> second = within.compare(VectorOperators.GE, WIDTH);
            VectorMask<Integer> third = within.compare(VectorOperators.GE, 2 * WIDTH);
            // Java 17 shuffles only integers quickly. A method for the two would at times be compiled alone, and then
            // not be inlined.
            FloatVector lower = load(fine, from)
                    .reinterpretAsInts()
                    .rearrange(lane)
                    .blend(load(fine, from + WIDTH).reinterpretAsInts().rearrange(lane), second)
                    .blend(load(fine, from + 2 * WIDTH).reinterpretAsInts().rearrange(lane), third)
                    .reinterpretAsFloats();
            FloatVector upper = load(fine, from + 1)
                    .reinterpretAsInts()
                    .rearrange(lane)
                    .blend(load(fine, from + 1 + WIDTH).reinterpretAsInts().rearrange(lane), second)
                    .blend(load(fine, from + 1 + 2 * WIDTH).reinterpretAsInts().rearrange(lane), third)
                    .reinterpretAsFloats();
            load(image, start + i)
                    .add(lower.mul(load(weights, ray)).add(upper.mul(load(weights, Rays.UPPER + ray))))
                    .intoArray(image, start + i);
        }
    }

    /** Here and in {@link #collectLanes} the four detectors of a group are written out, which is a tenth faster than a loop. */
    static void spreadLanes(int[] bin, float[] weights, float[] fine, float[] image, int start) {
        for (int a = 0; a < Tiles.PIXELS; a++) {
            int b = a + Tiles.PIXELS;
            int c = b + Tiles.PIXELS;
            int d = c + Tiles.PIXELS;
            load(image, start + a * LANES)
                    .add(between(fine, bin[a] * LANES, weights[a], weights[Rays.UPPER + a]))
                    .add(between(fine, bin[b] * LANES, weights[b], weights[Rays.UPPER + b]))
                    .add(between(fine, bin[c] * LANES, weights[c], weights[Rays.UPPER + c]))
                    .add(between(fine, bin[d] * LANES, weights[d], weights[Rays.UPPER + d]))
                    .intoArray(image, start + a * LANES);
        }
    }

    /** Narrower vectors go two at a time, with two detectors, so that each line of the cache is fetched once. */
    static void spreadHalves(int[] bin, float[] weights, float[] fine, float[] image, int start) {
        for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
            for (int first = 0; first < Rays.UPPER; first += 2 * Tiles.PIXELS) {
                for (int i = 0; i < Tiles.PIXELS; i++) {
                    int pixel = start + i * LANES + lane;
                    int a = first + i;
                    int b = a + Tiles.PIXELS;
                    int atA = bin[a] * LANES + lane;
                    int atB = bin[b] * LANES + lane;
                    float lowerA = weights[a];
                    float upperA = weights[Rays.UPPER + a];
                    float lowerB = weights[b];
                    float upperB = weights[Rays.UPPER + b];
                    load(image, pixel)
                            .add(between(fine, atA, lowerA, upperA))
                            .add(between(fine, atB, lowerB, upperB))
                            .intoArray(image, pixel);
                    load(image, pixel + WIDTH)
                            .add(between(fine, atA + WIDTH, lowerA, upperA))
                            .add(between(fine, atB + WIDTH, lowerB, upperB))
                            .intoArray(image, pixel + WIDTH);
                }
            }
        }
    }

    private static FloatVector between(float[] fine, int at, float lower, float upper) {
        return load(fine, at).mul(lower).add(load(fine, at + LANES).mul(upper));
    }

    @Override
    void collect(Rays rays, float[] fine, float[] image, int start, int lanes) {
        try {
            if (lanes > 1) {
                collecting.invokeExact(rays.bin, rays.weights, fine, image, start * LANES);
            } else {
                super.collect(rays, fine, image, start, 1);
            }
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void collectLanes(int[] bin, float[] weights, float[] fine, float[] image, int start) {
        for (int a = 0; a < Tiles.PIXELS; a++) {
            FloatVector value = load(image, start + a * LANES);
            int b = a + Tiles.PIXELS;
            int c = b + Tiles.PIXELS;
            int d = c + Tiles.PIXELS;
            share(value, fine, bin[a] * LANES, weights[a], weights[Rays.UPPER + a]);
            share(value, fine, bin[b] * LANES, weights[b], weights[Rays.UPPER + b]);
            share(value, fine, bin[c] * LANES, weights[c], weights[Rays.UPPER + c]);
            share(value, fine, bin[d] * LANES, weights[d], weights[Rays.UPPER + d]);
        }
    }

    static void collectHalves(int[] bin, float[] weights, float[] fine, float[] image, int start) {
        for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
            for (int first = 0; first < Rays.UPPER; first += 2 * Tiles.PIXELS) {
                for (int i = 0; i < Tiles.PIXELS; i++) {
                    FloatVector low = load(image, start + i * LANES + lane);
                    FloatVector high = load(image, start + i * LANES + lane + WIDTH);
                    int a = first + i;
                    int b = a + Tiles.PIXELS;
                    int atA = bin[a] * LANES + lane;
                    int atB = bin[b] * LANES + lane;
                    float lowerA = weights[a];
                    float upperA = weights[Rays.UPPER + a];
                    float lowerB = weights[b];
                    float upperB = weights[Rays.UPPER + b];
                    share(low, fine, atA, lowerA, upperA);
                    share(high, fine, atA + WIDTH, lowerA, upperA);
                    share(low, fine, atB, lowerB, upperB);
                    share(high, fine, atB + WIDTH, lowerB, upperB);
                }
            }
        }
    }

    private static void share(FloatVector value, float[] fine, int at, float lower, float upper) {
        load(fine, at).add(value.mul(lower)).intoArray(fine, at);
        load(fine, at + LANES).add(value.mul(upper)).intoArray(fine, at + LANES);
    }

    @Override
    void refine(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int first, int lanes) {
        if (lanes == 1) {
            super.refine(bins, span, coarse, start, fine, first, 1);
            return;
        }
        float[] w = bins.taps;
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            for (int cell = span.from(); cell < span.to(); cell++) {
                int at = (start + cell) * LANES + lane;
                FloatVector a = load(coarse, at);
                FloatVector b = load(coarse, at + LANES);
                FloatVector c = load(coarse, at + 2 * LANES);
                FloatVector d = load(coarse, at + 3 * LANES);
                FloatVector e = load(coarse, at + 4 * LANES);
                for (int member = 0; member < Bins.CELL; member++) {
                    int tap = (cell * Bins.CELL + member) * Bins.TAPS;
                    int i = bins.firstOf[cell] + member;
                    a.mul(w[tap])
                            .add(b.mul(w[tap + 1]))
                            .add(c.mul(w[tap + 2]))
                            .add(d.mul(w[tap + 3]))
                            .add(e.mul(w[tap + 4]))
                            .intoArray(fine, (first + i) * LANES + lane);
                }
            }
        }
    }

    @Override
    void coarsen(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int first, int lanes) {
        if (lanes == 1) {
            super.coarsen(bins, span, coarse, start, fine, first, 1);
            return;
        }
        float[] w = bins.taps;
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            for (int cell = span.from(); cell < span.to(); cell++) {
                int i = bins.firstOf[cell];
                int taps = cell * Bins.CELL * Bins.TAPS;
                int at = (first + i) * LANES + lane;
                FloatVector a = load(fine, at);
                FloatVector b = load(fine, at + LANES);
                FloatVector c = load(fine, at + 2 * LANES);
                FloatVector d = load(fine, at + 3 * LANES);
                for (int tap = 0; tap < Bins.TAPS; tap++) {
                    int to = (start + cell + tap) * LANES + lane;
                    load(coarse, to)
                            .add(a.mul(w[taps + tap])
                                    .add(b.mul(w[taps + tap + Bins.TAPS]))
                                    .add(c.mul(w[taps + tap + 2 * Bins.TAPS]))
                                    .add(d.mul(w[taps + tap + 3 * Bins.TAPS])))
                            .intoArray(coarse, to);
                }
            }
        }
    }

    private static FloatVector load(float[] array, int index) {
        return FloatVector.fromArray(SPECIES, array, index);
    }

    private static MethodHandle handle(String name) {
        try {
            return MethodHandles.lookup()
                    .unreflect(Stream.of(VectorLoops.class.getDeclaredMethods())
                            .filter(method -> method.getName().equals(name))
                            .findFirst()
                            .orElseThrow());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return new IllegalStateException(thrown);
    }
}
