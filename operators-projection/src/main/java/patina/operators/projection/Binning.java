package patina.operators.projection;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import patina.engine.Activity;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Parallel;
import patina.engine.Scope;
import patina.engine.Stop;
import patina.engine.Tensors;
import patina.spi.FloatArray;

/** Sums an image or volume into {@link Bins} of distance from each detector, and spreads such bins back. */
final class Binning {
    /** Fewer frames than this are quicker one by one than as lanes. */
    private static final int FEWEST_LANES = 4;

    /** Compiling the tuned loops takes as long as the plain ones do for so many pairs of a pixel and a detector. */
    private static final long WARM_UP = 20_000_000;

    /** About a tenth of a second's pairs, after which progress is reported. */
    private static final long PAIRS_PER_ROUND = 200_000_000;

    private static final AtomicLong PAIRS_SO_FAR = new AtomicLong();

    private final Bins bins;
    private final Tiles tiles;
    private final List<Facet> facets;
    private final int groups;

    /** Each pixel is weighted as the detector's facet says. */
    Binning(Tiles tiles, List<Facet> facets, Bins bins) {
        this.tiles = tiles;
        this.facets = facets;
        this.bins = bins;
        groups = (facets.size() + Loops.GROUP - 1) / Loops.GROUP;
        FloatArray.count(facets.size(), bins.coarse);
    }

    /** Returns the map from images to {@code [batch, detector, coarse bin]}. */
    LinearMap asMap() {
        return asMap(() -> PAIRS_SO_FAR.get() > WARM_UP ? Loops.tuned() : Loops.PLAIN);
    }

    LinearMap asMap(Supplier<Loops> loops) {
        int pixels = tiles.count() * Tiles.PIXELS;
        int binned = facets.size() * bins.coarse;
        return tiles.cutting()
                .then(LinearMap.of(
                        x -> inLanes(x, binned, loops, Pass::collect), y -> inLanes(y, pixels, loops, Pass::spread)))
                .then(Maps.reshape(new int[] {binned}, new int[] {facets.size(), bins.coarse}));
    }

    /** Runs a pass on {@code [batch, values]}, with as many frames at once as the loops and the memory allow. */
    private NDArray inLanes(NDArray batch, int outputs, Supplier<Loops> choice, Consumer<Pass> work) {
        int frames = (int) batch.size(0);
        PAIRS_SO_FAR.addAndGet((long) frames * facets.size() * tiles.count() * Tiles.PIXELS);
        Loops loops = choice.get();
        boolean fits = Math.max(outputs, batch.size(1)) * loops.lanes() <= FloatArray.MAX_VALUES / 4;
        NDArray result = Kernel.SCRIPT.tensor("empty", batch, outputs);
        for (int done = 0; done < frames; ) {
            int first = done;
            int lanes = fits && frames - done >= FEWEST_LANES ? loops.lanes() : 1;
            Scope.run(() -> {
                float[] input = Tensors.toArray(Kernel.SCRIPT.tensor("to_lanes", batch, first, lanes))
                        .values();
                Pass pass = new Pass(loops, lanes, input, new float[outputs * lanes]);
                work.accept(pass);
                Kernel.SCRIPT.run(
                        "from_lanes",
                        result,
                        first,
                        Tensors.of(batch.getManager(), FloatArray.of(pass.output, outputs, lanes)));
            });
            done += lanes;
        }
        return result;
    }

    /** Some frames on their way. No sum depends on the number of threads. */
    private final class Pass {
        private final Loops loops;
        private final int lanes;
        private final float[] input;
        private final float[] output;
        private final int threads = Parallel.freeThreads();

        Pass(Loops loops, int lanes, float[] input, float[] output) {
            this.loops = loops;
            this.lanes = lanes;
            this.input = input;
            this.output = output;
        }

        /** Each thread takes some detectors, and all tiles. */
        void collect() {
            inRounds((from, to) -> Parallel.forEach(Math.min(threads, to - from), thread -> {
                Group group = new Group();
                for (int g = from + thread; g < to; g += threads) {
                    Stop.check();
                    Stream.of(group.fine).forEach(fine -> Arrays.fill(fine, 0));
                    for (int tile = 0; tile < tiles.count(); tile++) {
                        loops.collect(group.aimed(g, tile), group.fine, input, tile * Tiles.PIXELS, lanes);
                    }
                    for (int d = g * Loops.GROUP; d < Math.min(facets.size(), (g + 1) * Loops.GROUP); d++) {
                        loops.coarsen(bins, output, d * bins.coarse, group.fine[d % Loops.GROUP], lanes);
                    }
                }
            }));
        }

        /** Each thread takes some tiles, and all detectors. */
        void spread() {
            int parts = Math.min(threads, tiles.count());
            inRounds((from, to) -> Parallel.forEach(parts, part -> {
                Group group = new Group();
                for (int g = from; g < to; g++) {
                    Stop.check();
                    for (int d = g * Loops.GROUP; d < (g + 1) * Loops.GROUP; d++) {
                        if (d < facets.size()) {
                            loops.refine(bins, input, d * bins.coarse, group.fine[d % Loops.GROUP], lanes);
                        } else {
                            Arrays.fill(group.fine[d % Loops.GROUP], 0);
                        }
                    }
                    for (int tile = part * tiles.count() / parts; tile < (part + 1) * tiles.count() / parts; tile++) {
                        loops.spread(group.aimed(g, tile), group.fine, output, tile * Tiles.PIXELS, lanes);
                    }
                }
            }));
        }

        /** Hands out the groups of detectors in ranges. */
        private void inRounds(BiConsumer<Integer, Integer> round) {
            int each =
                    threads * (int) Math.max(1, PAIRS_PER_ROUND / threads / Loops.GROUP / Tiles.PIXELS / tiles.count());
            for (int from = 0; from < groups; from += each) {
                Activity.report(from, groups);
                round.accept(from, Math.min(groups, from + each));
            }
            Activity.report(groups, groups);
        }

        /** One thread's room for a group of detectors. The last group repeats the last detector. */
        private final class Group {
            final float[][] fine = new float[Loops.GROUP][bins.fine * lanes];
            private final Rays[] rays = Stream.generate(() -> new Rays(tiles, bins))
                    .limit(Loops.GROUP)
                    .toArray(Rays[]::new);

            Rays[] aimed(int group, int tile) {
                int depth = tiles.first(tile, 0);
                int row = tiles.first(tile, 1);
                int column = tiles.first(tile, 2);
                for (int i = 0; i < rays.length; i++) {
                    rays[i].aim(facets.get(Math.min(facets.size() - 1, group * Loops.GROUP + i)), depth, row, column);
                    loops.measure(rays[i]);
                }
                return rays;
            }
        }
    }
}
