package patina.viewer;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import patina.embed.Regions;
import patina.embed.Regions.Shape;
import patina.embed.Viewer;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.storage.AtomicFile;
import patina.storage.Links;

/**
 * Each scan's regions, which all tabs share. A change is an edit of what the file holds at that moment, so nobody's work is overwritten. Edits
 * that cannot be stored wait here, and are tried again whenever the regions are asked for.
 */
final class RegionStore {
    private final Viewer.Shelf shelf;
    private final Map<Integer, List<Edit>> waiting = new HashMap<>();

    /** Some regions give way to others, which take the place of the first of them. */
    record Edit(List<Shape> removed, List<Shape> added) {
        Edit reversed() {
            return new Edit(added, removed);
        }

        List<Shape> appliedTo(List<Shape> shapes) {
            List<Shape> left = new ArrayList<>(shapes);
            int place = removed.isEmpty() ? -1 : left.indexOf(removed.get(0));
            removed.forEach(left::remove);
            left.addAll(
                    place < 0 ? left.size() : Math.min(place, left.size()),
                    added.stream().filter(shape -> !left.contains(shape)).toList());
            return left;
        }
    }

    /**
     * A scan's regions.
     *
     * @param stored whether they are all in the folder
     * @param problem why not, if there is a folder
     */
    record Contents(List<Shape> shapes, boolean stored, String problem) {}

    RegionStore(Viewer.Shelf shelf) {
        this.shelf = shelf;
    }

    /** Returns the regions of a place's scan. Files that count pixels are taken to count a setup's. */
    synchronized Contents read(OpenScan.Place place, Setup setup) {
        List<Edit> edits = waiting.computeIfAbsent(place.index(), index -> new ArrayList<>());
        Optional<Path> folder = shelf.regions();
        if (folder.isEmpty()) {
            return new Contents(applied(edits, List.of()), false, "");
        }
        String name = shelf.scans().get(place.index()).name();
        List<Shape> shapes = applied(edits, List.of());
        try {
            Optional<Regions> stored = Regions.fileIn(folder.get(), name)
                    .map(file -> Regions.read(within(folder.get(), file), setup, place.positions()));
            shapes = applied(edits, stored.map(Regions::shapes).orElse(List.of()));
            if (!edits.isEmpty()) {
                write(within(folder.get(), folder.get().resolve(name + ".geojson")), stored, shapes);
                edits.clear();
            }
            return new Contents(shapes, true, "");
        } catch (IOException | InputException e) {
            return new Contents(
                    shapes,
                    false,
                    Reply.message(e)
                            + " The file is left as it is. Until that is mended, new regions last only while the viewer runs, so keep them with Save.");
        }
    }

    /** Makes an edit, unless that would leave more regions than a file can hold. */
    synchronized void edit(OpenScan.Place place, Setup setup, Edit edit) {
        Regions.of(edit.appliedTo(read(place, setup).shapes));
        waiting.computeIfAbsent(place.index(), index -> new ArrayList<>()).add(edit);
    }

    /** Returns shapes as they come back from a file, so that an edit finds them there. */
    static List<Shape> asStored(List<Shape> shapes, Setup setup) {
        return Regions.parse("the page", bytes(shapes), setup, List.of()).shapes();
    }

    /** Another program's file may hold points, lines or properties that a rewrite would drop, so a copy of it stays. */
    private static void write(Path file, Optional<Regions> stored, List<Shape> shapes) throws IOException {
        if (stored.isPresent() && Files.exists(file)) {
            byte[] old = Files.readAllBytes(file);
            if (!Arrays.equals(old, bytes(stored.get().shapes()))) {
                Path copy = Stream.iterate(1, n -> n + 1)
                        .map(n -> file.resolveSibling(file.getFileName() + "." + n + ".original"))
                        .filter(path -> !Files.exists(path) && !Files.isSymbolicLink(path))
                        .findFirst()
                        .orElseThrow();
                AtomicFile.write(copy, old);
            }
        }
        AtomicFile.write(file, bytes(shapes));
    }

    private static byte[] bytes(List<Shape> shapes) {
        return Regions.of(shapes).geoJson().getBytes(StandardCharsets.UTF_8);
    }

    private static List<Shape> applied(List<Edit> edits, List<Shape> shapes) {
        List<Shape> result = shapes;
        for (Edit edit : edits) {
            result = edit.appliedTo(result);
        }
        return result;
    }

    private static Path within(Path folder, Path file) {
        if (!Links.stayWithin(folder, file)) {
            throw new InputException("The folder of regions is gone, or a link leads out of it.");
        }
        return file;
    }
}
