package patina.operators.projection;

/**
 * The inner loops of {@link Binning}, in plain Java for one frame at a time. {@code VectorLoops} overrides them with the
 * same operations in the same order, so both give the same bits. Arrays hold so many lanes, or frames, for each value.
 */
class Loops {
    /** So many detectors pass over a tile together. */
    static final int GROUP = 4;

    private static final String MODULE = "jdk.incubator.vector";

    static final Loops PLAIN = new Loops();

    /** Returns the fastest loops that this JVM can run. */
    static Loops tuned() {
        return Tuned.LOOPS;
    }

    /** Returns how many frames it can take at once, beside one. */
    int lanes() {
        return 1;
    }

    /** Fills in the rays' bins and weights. */
    void measure(Rays rays) {
        distances(rays.offsets[0], rays.offsets[1], rays.offsets[2], rays.upper, rays.z, rays.y, rays.x);
        for (int i = 0; i < Tiles.PIXELS; i++) {
            float at = rays.upper[i] * Bins.FINE_PER_PIXEL - rays.origin;
            float rounded = at + Rays.ROUNDER;
            float weight = Math.abs(rays.offsets[0][i] * rays.normalZ
                    + rays.offsets[1][i] * rays.normalY
                    + rays.offsets[2][i] * rays.normalX
                    + rays.constant);
            rays.bin[i] = Float.floatToRawIntBits(rounded) & Rays.LOW_BITS;
            rays.upper[i] = (at - (rounded - Rays.ROUNDER) + 0.5f) * weight;
            rays.lower[i] = weight - rays.upper[i];
        }
    }

    /** This loop holds the square roots, and is small enough for the JIT compiler to vectorise. */
    private static void distances(
            float[] z, float[] y, float[] x, float[] result, float fromZ, float fromY, float fromX) {
        for (int i = 0; i < result.length; i++) {
            float dz = z[i] + fromZ;
            float dy = y[i] + fromY;
            float dx = x[i] + fromX;
            result[i] = (float) Math.sqrt(dz * dz + dy * dy + dx * dx);
        }
    }

    /** Adds a group's fine bins to the tile that starts at an index. */
    void spread(Rays[] group, float[][] fine, float[] image, int start, int lanes) {
        for (int d = 0; d < GROUP; d += 2) {
            Rays a = group[d];
            Rays b = group[d + 1];
            float[] binsA = fine[d];
            float[] binsB = fine[d + 1];
            for (int i = 0; i < Tiles.PIXELS; i++) {
                int binA = a.bin[i];
                int binB = b.bin[i];
                float fromA = binsA[binA] * a.lower[i] + binsA[binA + 1] * a.upper[i];
                float fromB = binsB[binB] * b.lower[i] + binsB[binB + 1] * b.upper[i];
                image[start + i] = image[start + i] + fromA + fromB;
            }
        }
    }

    /** Adds the tile that starts at an index to a group's fine bins. Detectors take turns, so that no sum waits for the last. */
    void collect(Rays[] group, float[][] fine, float[] image, int start, int lanes) {
        for (int d = 0; d < GROUP; d += 2) {
            Rays a = group[d];
            Rays b = group[d + 1];
            float[] binsA = fine[d];
            float[] binsB = fine[d + 1];
            for (int i = 0; i < Tiles.PIXELS; i++) {
                float value = image[start + i];
                int binA = a.bin[i];
                int binB = b.bin[i];
                binsA[binA] += value * a.lower[i];
                binsA[binA + 1] += value * a.upper[i];
                binsB[binB] += value * b.lower[i];
                binsB[binB + 1] += value * b.upper[i];
            }
        }
    }

    /** Sets some of one detector's fine bins from the coarse ones that start at an index. */
    void refine(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int lanes) {
        for (int i = span.from(); i < span.to(); i++) {
            float sum = 0;
            for (int tap = 0; tap < Bins.TAPS; tap++) {
                sum += coarse[start + bins.firstTap[i] + tap] * bins.taps[i * Bins.TAPS + tap];
            }
            fine[i] = sum;
        }
    }

    /** Adds the transpose of {@link #refine}. */
    void coarsen(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int lanes) {
        for (int cell = bins.firstTap[span.from()]; cell < bins.firstTap[span.to() - 1] + Bins.TAPS; cell++) {
            float sum = coarse[start + cell];
            for (int i = bins.from(cell, span), end = bins.to(cell, span); i < end; i++) {
                sum += fine[i] * bins.taps[i * Bins.TAPS + cell - bins.firstTap[i]];
            }
            coarse[start + cell] = sum;
        }
    }

    private static final class Tuned {
        static final Loops LOOPS = load();

        /**
         * With {@code --add-modules}, the JVM prints a warning at every start. So where that flag is missing, this loads
         * the module as the JDK loads its own agents, which needs {@code --add-exports}. With neither, the plain loops serve.
         */
        private static Loops load() {
            try {
                if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                    Class.forName("jdk.internal.module.Modules")
                            .getMethod("loadModule", String.class)
                            .invoke(null, MODULE);
                }
                return Class.forName(Loops.class.getPackageName() + ".VectorLoops")
                        .asSubclass(Loops.class)
                        .getDeclaredConstructor()
                        .newInstance();
            } catch (ReflectiveOperationException | LinkageError unavailable) {
                return PLAIN;
            }
        }
    }
}
