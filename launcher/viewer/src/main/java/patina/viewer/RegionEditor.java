package patina.viewer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.embed.Regions;
import patina.embed.Regions.Shape;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.Setup;

/** One tab's edits of regions, which it can undo. Regions are in mm, so they hold on any grid. */
final class RegionEditor {
    private final RegionStore store;
    private final Map<Integer, Deque<RegionStore.Edit>> history = new HashMap<>();

    /**
     * A scan's regions as the page knows them.
     *
     * @param version changes whenever they do
     * @param rows their statistics in one result
     */
    record Listing(
            List<Drawn> regions,
            String version,
            boolean stored,
            String problem,
            boolean undoable,
            List<Measures.Line> rows) {}

    /** A region. Its id stays when it is renamed. Without a position in mm it lies in all slices. */
    record Drawn(String id, String name, @Nullable Double position, List<List<Position>> rings) {}

    record Saved(String text) {}

    RegionEditor(RegionStore store) {
        this.store = store;
    }

    List<Shape> shapes(OpenScan.Opened scan) {
        return store.read(scan.place(), scan.setup()).shapes();
    }

    Listing list(OpenScan.Opened scan, @Nullable Result measured) {
        RegionStore.Contents contents = store.read(scan.place(), scan.setup());
        List<Shape> shapes = contents.shapes();
        List<String> ids = ids(shapes);
        return new Listing(
                IntStream.range(0, shapes.size())
                        .mapToObj(i -> new Drawn(
                                ids.get(i),
                                shapes.get(i).name(),
                                shapes.get(i).position().stream()
                                        .boxed()
                                        .findFirst()
                                        .orElse(null),
                                shapes.get(i).rings()))
                        .toList(),
                version(shapes),
                contents.stored(),
                contents.problem(),
                canUndo(scan),
                measured == null ? List.of() : Measures.of(measured, shapes));
    }

    static String version(List<Shape> shapes) {
        return shapes.size() + "-" + Integer.toHexString(shapes.hashCode());
    }

    static List<String> ids(List<Shape> shapes) {
        Map<Integer, Integer> twins = new HashMap<>();
        List<String> ids = new ArrayList<>();
        for (Shape shape : shapes) {
            int hash = List.of(shape.position(), shape.rings()).hashCode();
            ids.add(Integer.toHexString(hash) + "-" + twins.merge(hash, 1, Integer::sum));
        }
        return ids;
    }

    /** Adds an outline that was drawn on an image of some setup, under a name that no region has. */
    synchronized void add(OpenScan.Opened scan, Setup drawnOn, Request request) {
        List<String> names = shapes(scan).stream().map(Shape::name).toList();
        Shape shape = new Shape(
                IntStream.iterate(names.size() + 1, n -> n + 1)
                        .mapToObj(n -> "region " + n)
                        .filter(name -> !names.contains(name))
                        .findFirst()
                        .orElseThrow(),
                request.has("position") ? OptionalDouble.of(request.number("position")) : OptionalDouble.empty(),
                List.of(request.list("corners").stream()
                        .map(corner -> new Position(corner.number("x"), corner.number("y"), 0))
                        .toList()));
        if (Regions.of(List.of(shape)).table(drawnOn, List.of()).regions().stream()
                .allMatch(region -> region.pixels().isEmpty())) {
            throw new InputException("That outline encloses no pixel. Draw a larger one.");
        }
        make(scan, List.of(), List.of(shape));
    }

    synchronized void rename(OpenScan.Opened scan, Request request) {
        Shape old = find(scan, request);
        String name = request.text("name").strip();
        if (name.isEmpty()) {
            throw new InputException("A region needs a name.");
        } else if (!name.equals(old.name())) {
            make(scan, List.of(old), List.of(new Shape(name, old.position(), old.rings())));
        }
    }

    synchronized void remove(OpenScan.Opened scan, Request request) {
        make(scan, List.of(find(scan, request)), List.of());
    }

    /** Adds the regions of a file that the page sent. One that counts pixels counts those of a setup. */
    synchronized void load(OpenScan.Opened scan, Setup setup, Request request) {
        make(
                scan,
                List.of(),
                Regions.parse(
                                request.text("name"),
                                request.bytes("bytes"),
                                setup,
                                scan.place().positions())
                        .shapes());
    }

    synchronized void undo(OpenScan.Opened scan) {
        if (canUndo(scan)) {
            store.edit(scan.place(), scan.setup(), historyOf(scan).pop().reversed());
        }
    }

    private synchronized boolean canUndo(OpenScan.Opened scan) {
        return !historyOf(scan).isEmpty();
    }

    private void make(OpenScan.Opened scan, List<Shape> removed, List<Shape> added) {
        List<Shape> there = shapes(scan);
        RegionStore.Edit edit = new RegionStore.Edit(
                removed,
                RegionStore.asStored(added, scan.setup()).stream()
                        .filter(shape -> !there.contains(shape))
                        .toList());
        store.edit(scan.place(), scan.setup(), edit);
        historyOf(scan).push(edit);
    }

    private Shape find(OpenScan.Opened scan, Request request) {
        List<Shape> shapes = shapes(scan);
        int index = ids(shapes).indexOf(request.text("region"));
        if (index < 0) {
            throw new InputException("That region is gone. Another tab or program has removed it.");
        }
        return shapes.get(index);
    }

    private Deque<RegionStore.Edit> historyOf(OpenScan.Opened scan) {
        return history.computeIfAbsent(scan.place().index(), index -> new ArrayDeque<>());
    }
}
