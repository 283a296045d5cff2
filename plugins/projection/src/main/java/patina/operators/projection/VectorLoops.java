package patina.operators.projection;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.stream.Stream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the CPU's widest vectors. Distances are measured for several pixels at once. The sums take frames as
 * lanes, so that each distance serves all of them.
 */
final class VectorLoops extends Loops {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    private static final int LANES = 16;

    /** Narrower vectors, which are NEON's and SSE's, have no instruction to gather. */
    private static final boolean GATHERS = WIDTH >= 8;

    // The JIT compiler inlines nothing through a handle in a field. Inlined into a caller, these loops can exhaust its
    // budget. Each vector then becomes an object, and the loop takes two or three times as long.
    private final MethodHandle measuring = handle("measureOnVectors");
    private final MethodHandle bending = handle("measureBent");
    private final MethodHandle weighing = handle("weigh");
    private final MethodHandle gathering = handle("gather");
    private final MethodHandle spreading = handle(WIDTH < LANES ? "spreadHalves" : "spreadLanes");
    private final MethodHandle collecting = handle(WIDTH < LANES ? "collectHalves" : "collectLanes");

    @Override
    int lanes() {
        return WIDTH <= LANES ? LANES : 1;
    }

    @Override
    void measure(Rays rays) {
        try {
            if (rays.bent) {
                bending.invokeExact(rays);
                weighing.invokeExact(rays);
            } else {
                measuring.invokeExact(rays);
            }
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void measureOnVectors(Rays rays) {
        for (int i = 0; i < Tiles.PIXELS; i += WIDTH) {
            FloatVector z = load(rays.offsets[0], i);
            FloatVector y = load(rays.offsets[1], i);
            FloatVector x = load(rays.offsets[2], i);
            FloatVector dz = z.add(rays.z);
            FloatVector dy = y.add(rays.y);
            FloatVector dx = x.add(rays.x);
            FloatVector at = dz.mul(dz)
                    .add(dy.mul(dy))
                    .add(dx.mul(dx))
                    .sqrt()
                    .mul(Bins.FINE_PER_PIXEL)
                    .sub(rays.origin);
            FloatVector rounded = at.add(Rays.ROUNDER);
            FloatVector weight = z.mul(rays.normalZ)
                    .add(y.mul(rays.normalY))
                    .add(x.mul(rays.normalX))
                    .add(rays.constant)
                    .abs();
            FloatVector upper = at.sub(rounded.sub(Rays.ROUNDER)).add(0.5f).mul(weight);
            rounded.reinterpretAsInts().and(Rays.LOW_BITS).add(rays.firstBin).intoArray(rays.bin, rays.first + i);
            weight.sub(upper).intoArray(rays.weights, rays.first + i);
            upper.intoArray(rays.weights, Rays.UPPER + rays.first + i);
        }
    }

    /** With {@link #weigh} it repeats the last method, which as one loop is faster and as a longer one would exhaust the JIT compiler. */
    static void measureBent(Rays rays) {
        float[] k = rays.bend;
        for (int i = 0; i < Tiles.PIXELS; i += WIDTH) {
            FloatVector z = load(rays.offsets[0], i);
            FloatVector y = load(rays.offsets[1], i);
            FloatVector x = load(rays.offsets[2], i);
            FloatVector level = x.mul(k[1]).add(k[0]).add(x.mul(k[3]).add(k[2]).mul(y));
            FloatVector rise = x.mul(k[5]).add(k[4]).add(x.mul(k[7]).add(k[6]).mul(y));
            FloatVector dz = z.add(rays.z);
            FloatVector dy = y.add(rays.y);
            FloatVector dx = x.add(rays.x);
            dz.mul(dz)
                    .add(dy.mul(dy))
                    .add(dx.mul(dx))
                    .sqrt()
                    .mul(rays.factor)
                    .add(level.add(rise.mul(z)))
                    .intoArray(rays.distances, i);
        }
    }

    static void weigh(Rays rays) {
        for (int i = 0; i < Tiles.PIXELS; i += WIDTH) {
            FloatVector at = load(rays.distances, i).mul(Bins.FINE_PER_PIXEL).sub(rays.origin);
            FloatVector rounded = at.add(Rays.ROUNDER);
            FloatVector weight = load(rays.offsets[0], i)
                    .mul(rays.normalZ)
                    .add(load(rays.offsets[1], i).mul(rays.normalY))
                    .add(load(rays.offsets[2], i).mul(rays.normalX))
                    .add(rays.constant)
                    .abs();
            FloatVector upper = at.sub(rounded.sub(Rays.ROUNDER)).add(0.5f).mul(weight);
            rounded.reinterpretAsInts().and(Rays.LOW_BITS).add(rays.firstBin).intoArray(rays.bin, rays.first + i);
            weight.sub(upper).intoArray(rays.weights, rays.first + i);
            upper.intoArray(rays.weights, Rays.UPPER + rays.first + i);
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
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            for (int i = span.from(); i < span.to(); i++) {
                int at = (start + bins.firstTap[i]) * LANES + lane;
                int tap = i * Bins.TAPS;
                load(coarse, at)
                        .mul(bins.taps[tap])
                        .add(load(coarse, at + LANES).mul(bins.taps[tap + 1]))
                        .add(load(coarse, at + 2 * LANES).mul(bins.taps[tap + 2]))
                        .add(load(coarse, at + 3 * LANES).mul(bins.taps[tap + 3]))
                        .add(load(coarse, at + 4 * LANES).mul(bins.taps[tap + 4]))
                        .intoArray(fine, (first + i) * LANES + lane);
            }
        }
    }

    @Override
    void coarsen(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int first, int lanes) {
        if (lanes == 1) {
            super.coarsen(bins, span, coarse, start, fine, first, 1);
            return;
        }
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            for (int cell = bins.firstTap[span.from()]; cell < bins.firstTap[span.to() - 1] + Bins.TAPS; cell++) {
                FloatVector sum = load(coarse, (start + cell) * LANES + lane);
                for (int i = bins.from(cell, span), end = bins.to(cell, span); i < end; i++) {
                    sum = sum.add(load(fine, (first + i) * LANES + lane)
                            .mul(bins.taps[i * Bins.TAPS + cell - bins.firstTap[i]]));
                }
                sum.intoArray(coarse, (start + cell) * LANES + lane);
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
