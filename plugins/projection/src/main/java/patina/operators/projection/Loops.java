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

    /**
     * Fills in the bins and weights of the detector that the rays are aimed from. The JIT compiler puts the first two loops on vectors
     * by itself, as long as they are short and all their arrays have one index.
     */
    void measure(Rays rays) {
        float[] k = rays.bend;
        float[] rows = rays.rows;
        float[] columns = rays.columns;
        float[] ways = rays.ways;
        float[] lower = rays.lower;
        float[] upper = rays.upper;
        for (int layer = 0; layer < rays.layers; layer++) {
            float deep = (rays.z + layer) * (rays.z + layer);
            float constant = rays.constant + layer * rays.normalZ;
            float level = k[0] + layer * k[4];
            float alongX = k[1] + layer * k[5];
            float alongY = k[2] + layer * k[6];
            float twist = k[3] + layer * k[7];
            for (int i = 0; i < rows.length; i++) {
                float dy = rows[i] + rays.y;
                float dx = columns[i] + rays.x;
                ways[i] = (float) Math.sqrt(dy * dy + dx * dx + deep) * rays.factor
                        + (columns[i] * alongX + level + (columns[i] * twist + alongY) * rows[i]);
            }
            for (int i = 0; i < rows.length; i++) {
                float rounded = ways[i] + Rays.ROUNDER;
                float weight = Math.abs(rows[i] * rays.normalY + columns[i] * rays.normalX + constant);
                float next = (ways[i] - (rounded - Rays.ROUNDER) + 0.5f) * weight;
                ways[i] = rounded;
                lower[i] = weight - next;
                upper[i] = next;
            }
            int first = rays.first + layer * rows.length;
            for (int i = 0; i < rows.length; i++) {
                rays.bin[first + i] = rays.firstBin + (Float.floatToRawIntBits(ways[i]) & Rays.LOW_BITS);
            }
            System.arraycopy(lower, 0, rays.weights, first, rows.length);
            System.arraycopy(upper, 0, rays.weights, Rays.UPPER + first, rows.length);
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
        for (int a = 0; a < Tiles.PIXELS; a++) {
            float value = image[start + a];
            int b = a + Tiles.PIXELS;
            int c = b + Tiles.PIXELS;
            int d = c + Tiles.PIXELS;
            int binA = rays.bin[a];
            int binB = rays.bin[b];
            int binC = rays.bin[c];
            int binD = rays.bin[d];
            fine[binA] += value * weights[a];
            fine[binA + 1] += value * weights[Rays.UPPER + a];
            fine[binB] += value * weights[b];
            fine[binB + 1] += value * weights[Rays.UPPER + b];
            fine[binC] += value * weights[c];
            fine[binC + 1] += value * weights[Rays.UPPER + c];
            fine[binD] += value * weights[d];
            fine[binD + 1] += value * weights[Rays.UPPER + d];
        }
    }

    /**
     * Takes, for one member of a group and a tile of a 2D image, each pixel's value times the slope of the fine bins there. The tile's four
     * corners get the sums of those, by their bilinear weights.
     */
    final void slopes(Rays rays, int member, float[] fine, float[] image, int start, float[] corners) {
        float sum = 0;
        float right = 0;
        float low = 0;
        float both = 0;
        for (int first = 0; first < Tiles.PIXELS; first += Tiles.SQUARE) {
            float run = 0;
            float moment = 0;
            for (int i = 0; i < Tiles.SQUARE; i++) {
                int bin = rays.bin[member * Tiles.PIXELS + first + i];
                float slope = image[start + first + i] * (fine[bin + 1] - fine[bin]);
                run += slope;
                moment += i * slope;
            }
            moment += run * rays.columns[first];
            sum += run;
            right += moment;
            low += run * rays.rows[first];
            both += moment * rays.rows[first];
        }
        corners[3] = both / Tiles.PIXELS;
        corners[2] = low / DelayModel.SPACING - corners[3];
        corners[1] = right / DelayModel.SPACING - corners[3];
        corners[0] = sum - corners[1] - corners[2] - corners[3];
    }

    /** Sets some of one detector's fine bins from its coarse ones. Each kind begins at an index. */
    void refine(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int first, int lanes) {
        float[] w = bins.taps;
        for (int cell = span.from(); cell < span.to(); cell++) {
            float a = coarse[start + cell];
            float b = coarse[start + cell + 1];
            float c = coarse[start + cell + 2];
            float d = coarse[start + cell + 3];
            float e = coarse[start + cell + 4];
            for (int member = 0; member < Bins.CELL; member++) {
                int tap = (cell * Bins.CELL + member) * Bins.TAPS;
                int i = bins.firstOf[cell] + member;
                fine[first + i] = a * w[tap] + b * w[tap + 1] + c * w[tap + 2] + d * w[tap + 3] + e * w[tap + 4];
            }
        }
    }

    /** Adds the transpose of {@link #refine}. */
    void coarsen(Bins bins, Bins.Span span, float[] coarse, int start, float[] fine, int first, int lanes) {
        float[] w = bins.taps;
        for (int cell = span.from(); cell < span.to(); cell++) {
            int i = bins.firstOf[cell];
            int taps = cell * Bins.CELL * Bins.TAPS;
            float a = fine[first + i];
            float b = fine[first + i + 1];
            float c = fine[first + i + 2];
            float d = fine[first + i + 3];
            for (int tap = 0; tap < Bins.TAPS; tap++) {
                coarse[start + cell + tap] += a * w[taps + tap]
                        + b * w[taps + tap + Bins.TAPS]
                        + c * w[taps + tap + 2 * Bins.TAPS]
                        + d * w[taps + tap + 3 * Bins.TAPS];
            }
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
