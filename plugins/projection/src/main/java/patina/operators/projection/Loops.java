package patina.operators.projection;

import patina.spi.DelayModel;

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

    /** Fills in the bins and weights of the detector that the rays are aimed from. */
    void measure(Rays rays) {
        distances(rays.offsets[0], rays.offsets[1], rays.offsets[2], rays.distances, rays.z, rays.y, rays.x);
        float[] k = rays.bend;
        for (int i = 0; rays.bent && i < Tiles.PIXELS; i++) {
            float x = rays.offsets[2][i];
            float y = rays.offsets[1][i];
            float level = x * k[1] + k[0] + (x * k[3] + k[2]) * y;
            float rise = x * k[5] + k[4] + (x * k[7] + k[6]) * y;
            rays.distances[i] = rays.distances[i] * rays.factor + (level + rise * rays.offsets[0][i]);
        }
        for (int i = 0; i < Tiles.PIXELS; i++) {
            float at = rays.distances[i] * Bins.FINE_PER_PIXEL - rays.origin;
            float rounded = at + Rays.ROUNDER;
            float weight = Math.abs(rays.offsets[0][i] * rays.normalZ
                    + rays.offsets[1][i] * rays.normalY
                    + rays.offsets[2][i] * rays.normalX
                    + rays.constant);
            float upper = (at - (rounded - Rays.ROUNDER) + 0.5f) * weight;
            rays.bin[rays.first + i] = rays.firstBin + (Float.floatToRawIntBits(rounded) & Rays.LOW_BITS);
            rays.weights[rays.first + i] = weight - upper;
            rays.weights[Rays.UPPER + rays.first + i] = upper;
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
    void spread(Rays rays, float[] fine, float[] image, int start, int lanes) {
        float[] weights = rays.weights;
        for (int first = 0; first < Rays.UPPER; first += 2 * Tiles.PIXELS) {
            for (int i = 0; i < Tiles.PIXELS; i++) {
                int a = first + i;
                int b = a + Tiles.PIXELS;
                int binA = rays.bin[a];
                int binB = rays.bin[b];
                float fromA = fine[binA] * weights[a] + fine[binA + 1] * weights[Rays.UPPER + a];
                float fromB = fine[binB] * weights[b] + fine[binB + 1] * weights[Rays.UPPER + b];
                image[start + i] = image[start + i] + fromA + fromB;
            }
        }
    }

    /** Adds the tile that starts at an index to a group's fine bins. Detectors take turns, so that no sum waits for the last. */
    void collect(Rays rays, float[] fine, float[] image, int start, int lanes) {
        float[] weights = rays.weights;
        for (int first = 0; first < Rays.UPPER; first += 2 * Tiles.PIXELS) {
            for (int i = 0; i < Tiles.PIXELS; i++) {
                float value = image[start + i];
                int a = first + i;
                int b = a + Tiles.PIXELS;
                int binA = rays.bin[a];
                int binB = rays.bin[b];
                fine[binA] += value * weights[a];
                fine[binA + 1] += value * weights[Rays.UPPER + a];
                fine[binB] += value * weights[b];
                fine[binB + 1] += value * weights[Rays.UPPER + b];
            }
        }
    }

    /**
     * Adds, for one member of a group and a tile of a 2D image, each pixel's value times the slope of the fine bins there to the tile's four
     * corners, by its bilinear weights.
     */
    final void slopes(Rays rays, int member, float[] fine, float[] image, int start, float[] corners) {
        int side = DelayModel.SPACING;
        for (int row = 0; row < side; row++) {
            float whole = 0;
            float running = 0;
            for (int column = 0, i = row * side; column < side; column++, i++) {
                int bin = rays.bin[member * Tiles.PIXELS + i];
                whole += image[start + i] * (fine[bin + 1] - fine[bin]);
                running += whole;
            }
            // The running sums gave each pixel the weight side - column.
            float left = running / side;
            float lower = (float) row / side;
            corners[0] += (1 - lower) * left;
            corners[1] += (1 - lower) * (whole - left);
            corners[2] += lower * left;
            corners[3] += lower * (whole - left);
        }
    }

    /** Sets some of one detector's fine bins from its coarse ones. Each kind begins at an index. */
    void refine(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int first, int lanes) {
        for (int i = span.from(); i < span.to(); i++) {
            float sum = 0;
            for (int tap = 0; tap < Bins.TAPS; tap++) {
                sum += coarse[start + bins.firstTap[i] + tap] * bins.taps[i * Bins.TAPS + tap];
            }
            fine[first + i] = sum;
        }
    }

    /** Adds the transpose of {@link #refine}. The five cells that a fine bin reaches are summed side by side, so that no sum waits. */
    void coarsen(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int first, int lanes) {
        float[] taps = bins.taps;
        int cell = start + bins.firstTap[span.from()];
        float a = coarse[cell];
        float b = coarse[cell + 1];
        float c = coarse[cell + 2];
        float d = coarse[cell + 3];
        float e = coarse[cell + 4];
        for (int i = span.from(); i < span.to(); i++) {
            while (cell < start + bins.firstTap[i]) {
                coarse[cell++] = a;
                a = b;
                b = c;
                c = d;
                d = e;
                e = coarse[cell + 4];
            }
            float value = fine[first + i];
            int tap = i * Bins.TAPS;
            a += value * taps[tap];
            b += value * taps[tap + 1];
            c += value * taps[tap + 2];
            d += value * taps[tap + 3];
            e += value * taps[tap + 4];
        }
        coarse[cell] = a;
        coarse[cell + 1] = b;
        coarse[cell + 2] = c;
        coarse[cell + 3] = d;
        coarse[cell + 4] = e;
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
