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
    private final MethodHandle gathering = handle("gather");
    private final MethodHandle spreading = handle("spreadLanes");
    private final MethodHandle collecting = handle("collectLanes");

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
            rounded.reinterpretAsInts().and(Rays.LOW_BITS).intoArray(rays.bin, i);
            upper.intoArray(rays.upper, i);
            weight.sub(upper).intoArray(rays.lower, i);
        }
    }

    @Override
    void spread(Rays[] group, float[][] fine, float[] image, int start, int lanes) {
        try {
            if (lanes > 1) {
                spreading.invokeExact(group[0], group[1], fine[0], fine[1], image, start * LANES);
                spreading.invokeExact(group[2], group[3], fine[2], fine[3], image, start * LANES);
            } else if (GATHERS) {
                for (int d = 0; d < GROUP; d++) {
                    gathering.invokeExact(group[d], fine[d], image, start);
                }
            } else {
                super.spread(group, fine, image, start, 1);
            }
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void gather(Rays rays, float[] bins, float[] image, int start) {
        for (int i = 0; i < Tiles.PIXELS; i += WIDTH) {
            FloatVector lower =
                    FloatVector.fromArray(SPECIES, bins, 0, rays.bin, i).mul(load(rays.lower, i));
            FloatVector upper =
                    FloatVector.fromArray(SPECIES, bins, 1, rays.bin, i).mul(load(rays.upper, i));
            load(image, start + i).add(lower.add(upper)).intoArray(image, start + i);
        }
    }

    static void spreadLanes(Rays a, Rays b, float[] binsA, float[] binsB, float[] image, int start) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            for (int i = 0; i < Tiles.PIXELS; i++) {
                int pixel = start + i * LANES + lane;
                int atA = a.bin[i] * LANES + lane;
                int atB = b.bin[i] * LANES + lane;
                load(image, pixel)
                        .add(load(binsA, atA)
                                .mul(a.lower[i])
                                .add(load(binsA, atA + LANES).mul(a.upper[i])))
                        .add(load(binsB, atB)
                                .mul(b.lower[i])
                                .add(load(binsB, atB + LANES).mul(b.upper[i])))
                        .intoArray(image, pixel);
            }
        }
    }

    @Override
    void collect(Rays[] group, float[][] fine, float[] image, int start, int lanes) {
        try {
            if (lanes > 1) {
                collecting.invokeExact(group[0], group[1], fine[0], fine[1], image, start * LANES);
                collecting.invokeExact(group[2], group[3], fine[2], fine[3], image, start * LANES);
            } else {
                super.collect(group, fine, image, start, 1);
            }
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void collectLanes(Rays a, Rays b, float[] binsA, float[] binsB, float[] image, int start) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            for (int i = 0; i < Tiles.PIXELS; i++) {
                FloatVector value = load(image, start + i * LANES + lane);
                int atA = a.bin[i] * LANES + lane;
                int atB = b.bin[i] * LANES + lane;
                load(binsA, atA).add(value.mul(a.lower[i])).intoArray(binsA, atA);
                load(binsA, atA + LANES).add(value.mul(a.upper[i])).intoArray(binsA, atA + LANES);
                load(binsB, atB).add(value.mul(b.lower[i])).intoArray(binsB, atB);
                load(binsB, atB + LANES).add(value.mul(b.upper[i])).intoArray(binsB, atB + LANES);
            }
        }
    }

    @Override
    void refine(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int lanes) {
        if (lanes == 1) {
            super.refine(bins, span, coarse, start, fine, 1);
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
                        .intoArray(fine, i * LANES + lane);
            }
        }
    }

    @Override
    void coarsen(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int lanes) {
        if (lanes == 1) {
            super.coarsen(bins, span, coarse, start, fine, 1);
            return;
        }
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            for (int cell = bins.firstTap[span.from()]; cell < bins.firstTap[span.to() - 1] + Bins.TAPS; cell++) {
                FloatVector sum = load(coarse, (start + cell) * LANES + lane);
                for (int i = bins.from(cell, span), end = bins.to(cell, span); i < end; i++) {
                    sum = sum.add(load(fine, i * LANES + lane).mul(bins.taps[i * Bins.TAPS + cell - bins.firstTap[i]]));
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
