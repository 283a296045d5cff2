package patina.operators.projection;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import patina.engine.Activity;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Parallel;
import patina.engine.Scope;
import patina.engine.Stop;
import patina.engine.Tensors;
import patina.spi.DelayModel;
import patina.spi.FloatArray;

/** Sums an image or volume into {@link Bins} of distance from each detector, and spreads such bins back. */
final class Binning {
    /** Fewer frames than this are quicker one by one than as lanes. */
    private static final int FEWEST_LANES = 4;

    /** About a tenth of a second's pairs, after which progress is reported. */
    private static final long PAIRS_PER_ROUND = 200_000_000;

    /** The bins of so many groups, over all lanes, are spread at a time, so that their copy stays in a cache. */
    private static final int MOST_GROUPS_AT_ONCE = 256;

    private final Bins bins;
    private final Tiles tiles;
    private final List<Facet> facets;
    private Paths paths;
    private List<Tiles.Block> blocks;
    private final int groups;

    /** Each pixel is weighted as the detector's facet says. */
    Binning(Tiles tiles, Paths paths, Bins bins) {
        this.paths = paths;
        this.tiles = tiles;
        facets = paths.facets;
        this.bins = bins;
        blocks = tiles.blocks();
        groups = (facets.size() + Loops.GROUP - 1) / Loops.GROUP;
        FloatArray.count(facets.size(), bins.coarse);
    }

    /** Takes other ways to the same detectors, which the bins must cover. */
    void setPaths(Paths value) {
        paths = value;
    }

    /** Skips the tiles in which a mask is zero. */
    void restrictTo(FloatArray mask) {
        blocks = tiles.blocks(tiles.touchedBy(mask)::get);
    }

    /** Returns the derivative of {@code binned . asMap(image)} in the delay at each node, for one 2D image. */
    FloatArray slopes(NDArray image, NDArray binned) {
        float[] pixels =
                Scope.value(() -> Tensors.toArray(tiles.cutting().apply(image))).values();
        float[] coarse = Tensors.toArray(binned).values();
        FloatArray slopes = FloatArray.zeros(
                facets.size(), DelayModel.nodes((int) image.size(1)), DelayModel.nodes((int) image.size(2)));
        Pass pass = new Pass(loops(1), 1, binned, 0, slopes.values());
        pass.share(
                0,
                groups,
                (room, group) -> blocks.forEach(block -> room.slopes(group, block, coarse, pixels, slopes.size(2))));
        return slopes;
    }

    private Loops loops(int frames) {
        return Handover.SHARED.loopsFor((long) frames * facets.size() * tiles.count() * Tiles.PIXELS, this::exercise);
    }

    private Consumer<Loops> exercise() {
        Rays rays = new Rays(tiles, paths, bins);
        float[] fine = new float[Loops.GROUP * bins.fine];
        float[] image = new float[Tiles.PIXELS];
        return loops -> {
            for (int i = 0; i < Loops.GROUP; i++) {
                rays.aim(i, 0);
                loops.measure(rays);
            }
            loops.spread(rays, fine, image, 0, 1);
        };
    }

    /** Returns the map from images to {@code [batch, detector, coarse bin]}. */
    LinearMap asMap() {
        return asMap(this::loops);
    }

    LinearMap asMap(IntFunction<Loops> loops) {
        int pixels = tiles.count() * Tiles.PIXELS;
        int binned = facets.size() * bins.coarse;
        return tiles.cutting()
                .then(LinearMap.of(
                        x -> inLanes(x, binned, loops, Pass::collect), y -> inLanes(y, pixels, loops, Pass::spread)))
                .then(Maps.reshape(new int[] {binned}, new int[] {facets.size(), bins.coarse}));
    }

    /** Runs a pass on {@code [batch, values]}, with as many frames at once as the loops and the memory allow. */
    private NDArray inLanes(NDArray batch, int outputs, IntFunction<Loops> choice, Consumer<Pass> work) {
        int frames = (int) batch.size(0);
        Loops loops = choice.apply(frames);
        boolean fits = Math.max(outputs, batch.size(1)) * loops.lanes() <= FloatArray.MAX_VALUES / 4;
        NDArray result = batch.getManager().create(Tensors.shape(frames, outputs));
        for (int done = 0; done < frames; ) {
            int first = done;
            int lanes = fits && frames - done >= FEWEST_LANES ? loops.lanes() : 1;
            Scope.run(() -> {
                Pass pass = new Pass(loops, lanes, batch, first, new float[outputs * lanes]);
                work.accept(pass);
                pass.write(result);
            });
            done += lanes;
        }
        return result;
    }

    /** Some frames on their way. No sum depends on the number of threads. */
    private final class Pass {
        private final Loops loops;
        private final int lanes;
        private final NDArray batch;
        private final int first;
        private final float[] output;
        private final int threads = Parallel.freeThreads();
        private final Map<Integer, Group> rooms = new ConcurrentHashMap<>();

        Pass(Loops loops, int lanes, NDArray batch, int first, float[] output) {
            this.loops = loops;
            this.lanes = lanes;
            this.batch = batch;
            this.first = first;
            this.output = output;
        }

        /** Each task is a group of detectors, with all blocks. */
        void collect() {
            float[] image = new float[(int) batch.size(1) * lanes];
            read(0, (int) batch.size(1), image);
            inRounds(
                    groups,
                    (from, to) -> share(
                            from, to, (room, group) -> blocks.forEach(block -> room.collect(group, block, image))));
        }

        /** Each task is a block, or a part of one where there are few, with all detectors of a round. */
        void spread() {
            int parts = blocks.size() % threads == 0 || blocks.size() > 4 * threads ? 1 : threads;
            int most = Math.min(groups, MOST_GROUPS_AT_ONCE / lanes);
            int perGroup = Loops.GROUP * bins.coarse;
            float[] coarse = new float[most * perGroup * lanes];
            inRounds(most, (from, to) -> {
                read(from * perGroup, (int) Math.min(batch.size(1), (long) to * perGroup), coarse);
                share(0, blocks.size() * parts, (room, task) -> {
                    Tiles.Block block = blocks.get(task / parts);
                    int count = block.tiles().size();
                    List<Integer> some =
                            block.tiles().subList(task % parts * count / parts, (task % parts + 1) * count / parts);
                    for (int g = from; g < to && !some.isEmpty(); g++) {
                        room.spread(g, block, some, coarse, (g - from) * perGroup);
                    }
                });
            });
        }

        /** Runs a range of tasks, each on the next thread that is free, and in that thread's room. */
        void share(int from, int to, ObjIntConsumer<Group> work) {
            AtomicInteger next = new AtomicInteger(from);
            Parallel.forEach(Math.min(threads, to - from), thread -> {
                Group room = rooms.computeIfAbsent(thread, first -> new Group());
                for (int task = next.getAndIncrement(); task < to; task = next.getAndIncrement()) {
                    work.accept(room, task);
                }
            });
        }

        /** Copies a range of each frame's values into an array, as lanes. */
        private void read(int from, int to, float[] into) {
            Scope.run(() -> Tensors.buffer(Kernel.SCRIPT.tensor("to_lanes", batch, first, lanes, from, to))
                    .get(into, 0, (to - from) * lanes));
        }

        /** Copies the output into its frames of a new batch. */
        void write(NDArray result) {
            if (lanes == 1 && !result.getDevice().isGpu()) {
                Tensors.buffer(result.get(first)).put(output);
            } else {
                Kernel.SCRIPT.run(
                        "from_lanes",
                        result,
                        first,
                        Tensors.of(result.getManager(), FloatArray.of(output, output.length / lanes, lanes)));
            }
        }

        /** Hands out the groups of detectors in ranges of at most so many. */
        private void inRounds(int most, BiConsumer<Integer, Integer> round) {
            int each = Math.min(
                    most,
                    threads
                            * (int) Math.max(
                                    1, PAIRS_PER_ROUND / threads / Loops.GROUP / Tiles.PIXELS / tiles.count()));
            for (int from = 0; from < groups; from += each) {
                Activity.report(from, groups);
                round.accept(from, Math.min(groups, from + each));
            }
            Activity.report(groups, groups);
        }

        /** One thread's room for a group of detectors. The last group repeats the last detector. */
        private final class Group {
            private final float[] fine = new float[Loops.GROUP * bins.fine * lanes];
            private final Rays rays = new Rays(tiles, paths, bins);

            void collect(int group, Tiles.Block block, float[] image) {
                Stop.check();
                Bins.Span[] spans = new Bins.Span[Loops.GROUP];
                for (int i = 0; i < spans.length; i++) {
                    spans[i] = bins.touched(block, paths, detector(group, i));
                    clear(i, spans[i]);
                }
                for (int tile : block.tiles()) {
                    loops.collect(aimed(group, tile), fine, image, tile * Tiles.PIXELS, lanes);
                }
                for (int i = 0, d = group * Loops.GROUP; i < spans.length && d < facets.size(); i++, d++) {
                    loops.coarsen(bins, spans[i], output, d * bins.coarse, fine, i * bins.fine, lanes);
                }
            }

            /** The group's coarse bins begin at an index. */
            void spread(int group, Tiles.Block block, List<Integer> some, float[] coarse, int start) {
                refine(group, block, coarse, start);
                for (int tile : some) {
                    loops.spread(aimed(group, tile), fine, output, tile * Tiles.PIXELS, lanes);
                }
            }

            /** Adds to the output, which has the nodes of each detector in rows of some length. */
            void slopes(int group, Tiles.Block block, float[] coarse, float[] image, int columns) {
                refine(group, block, coarse, group * Loops.GROUP * bins.coarse);
                float[] corners = new float[4];
                for (int tile : block.tiles()) {
                    aimed(group, tile);
                    int node = tiles.number(tile, 1) * columns + tiles.number(tile, 2);
                    for (int i = 0, d = group * Loops.GROUP; i < Loops.GROUP && d < facets.size(); i++, d++) {
                        loops.slopes(rays, i, fine, image, tile * Tiles.PIXELS, corners);
                        for (int corner = 0; corner < corners.length; corner++) {
                            output[d * (output.length / facets.size()) + node + corner / 2 * columns + corner % 2] +=
                                    Bins.FINE_PER_PIXEL * corners[corner];
                        }
                    }
                }
            }

            private void refine(int group, Tiles.Block block, float[] coarse, int start) {
                Stop.check();
                for (int i = 0, d = group * Loops.GROUP; i < Loops.GROUP; i++, d++) {
                    if (d < facets.size()) {
                        loops.refine(
                                bins,
                                bins.touched(block, paths, d),
                                coarse,
                                start + i * bins.coarse,
                                fine,
                                i * bins.fine,
                                lanes);
                    } else {
                        clear(i, bins.all());
                    }
                }
            }

            private void clear(int member, Bins.Span span) {
                int first = member * bins.fine;
                Arrays.fill(
                        fine,
                        (first + bins.firstOf[span.from()]) * lanes,
                        (first + bins.firstOf[span.to() - 1] + Bins.CELL) * lanes,
                        0);
            }

            private int detector(int group, int member) {
                return Math.min(facets.size() - 1, group * Loops.GROUP + member);
            }

            private Rays aimed(int group, int tile) {
                rays.turnTo(tile);
                for (int i = 0; i < Loops.GROUP; i++) {
                    rays.aim(i, detector(group, i));
                    loops.measure(rays);
                }
                return rays;
            }
        }
    }
}
