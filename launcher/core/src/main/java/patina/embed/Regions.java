package patina.embed;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Stop;
import patina.saved.TextTable;
import patina.scan.Positions;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.Setup;
import patina.storage.GeoJson;
import patina.storage.ImageAxis;
import patina.storage.ImageJRois;
import patina.storage.Polygons;
import patina.storage.TextFile;

/** Named shapes in the scanner's coordinates, which hold at any pixel size. It is immutable. */
public final class Regions {
    /** The endings of the files that hold shapes. */
    public static final List<String> ENDINGS = List.of("geojson", "json", "roi", "zip");

    private static final int MOST_BYTES = 4 << 20;
    private static final int MOST_SHAPES = 1000;
    private static final int MOST_CORNERS = 100_000;

    private final List<Shape> shapes;
    private final List<String> skipped;
    private final boolean metric;

    /**
     * One region.
     *
     * @param name what the table calls it
     * @param position the stage's position, or a volume's slice, in mm; without one it lies in all
     * @param rings its closed outlines in mm, with x along the columns and y along the rows, as a figure's axes show them
     */
    public record Shape(String name, OptionalDouble position, List<List<Position>> rings) {}

    private Regions(List<Shape> shapes, List<String> skipped, boolean metric) {
        this.skipped = skipped;
        this.metric = metric;
        if (shapes.size() > MOST_SHAPES
                || shapes.stream()
                                .flatMap(shape -> shape.rings.stream())
                                .mapToLong(List::size)
                                .sum()
                        > MOST_CORNERS) {
            throw new InputException(
                    "There are over %d regions, or over %d corners. Give fewer.", MOST_SHAPES, MOST_CORNERS);
        }
        shapes.stream()
                .filter(shape -> shape.rings.isEmpty() || shape.rings.stream().anyMatch(ring -> ring.size() < 3))
                .findFirst()
                .ifPresent(shape -> {
                    throw new InputException(
                            "The region '%s' has an outline of fewer than three corners.",
                            TextTable.printable(shape.name));
                });
        this.shapes = List.copyOf(shapes);
    }

    /** Returns some shapes. */
    public static Regions of(List<Shape> shapes) {
        return new Regions(shapes, List.of(), true);
    }

    /** Reads GeoJSON, or ImageJ's .roi or .zip. ImageJ and QuPath count pixels and slices, which are taken to be those of a setup and of some positions in mm. */
    public static Regions read(Path file, Setup setup, List<Double> positions) {
        try (InputStream in = Files.newInputStream(file)) {
            return parse(file.toString(), in.readNBytes(MOST_BYTES + 1), setup, positions);
        } catch (IOException e) {
            throw new InputException("Cannot read the regions in %s. Check the path.", file).causedBy(e);
        }
    }

    /** Does the same for the bytes of a file of some name. */
    public static Regions parse(String name, byte[] bytes, Setup setup, List<Double> positions) {
        try {
            if (bytes.length > MOST_BYTES) {
                throw new IOException("it has over " + MOST_BYTES + " bytes");
            }
            GeoJson.Contents contents = ImageJRois.recognises(bytes)
                    ? new GeoJson.Contents(
                            List.of(), ImageJRois.read(new File(name).getName(), bytes, MOST_BYTES), List.of())
                    : GeoJson.contents(TextFile.decodeUnicode(bytes));
            return new Regions(
                    Stream.concat(
                                    contents.inMillimetres().stream()
                                            .map(each -> new Shape(each.name(), each.position(), each.rings())),
                                    contents.inPixels().stream()
                                            .map(roi ->
                                                    inPixels(roi.name(), roi.slice(), roi.rings(), setup, positions)))
                            .toList(),
                    List.copyOf(contents.skipped()),
                    !contents.inMillimetres().isEmpty());
        } catch (IOException e) {
            throw new InputException("Cannot read the regions in %s: %s.", name, e.getMessage()).causedBy(e);
        }
    }

    /** Returns the file in a folder that holds the regions of a scan, whose name may lead into subfolders. */
    public static Optional<Path> fileIn(Path folder, String scan) {
        return ENDINGS.stream()
                .map(ending -> folder.resolve(scan + "." + ending))
                .filter(Files::isRegularFile)
                .findFirst();
    }

    /** Returns the shape of outlines that count a setup's pixels, with their centres at whole numbers, and perhaps one of its {@link #slices}. */
    public static Shape inPixels(
            String name, OptionalInt slice, List<List<Position>> rings, Setup setup, List<Double> positions) {
        List<Double> places = slices(setup, positions);
        if (places.size() > 1 && slice.orElse(0) >= places.size()) {
            throw new InputException(
                    "The region '%s' lies in slice %d of %d.",
                    TextTable.printable(name), slice.orElseThrow() + 1, places.size());
        }
        ImageAxis down = axis(setup, 2);
        ImageAxis across = axis(setup, 1);
        return new Shape(
                name,
                slice.stream()
                        .filter(at -> places.size() > 1)
                        .mapToDouble(places::get)
                        .findFirst(),
                rings.stream()
                        .map(ring -> ring.stream()
                                .map(at -> new Position(
                                        across.first() + at.x() * across.step(),
                                        down.first() + at.y() * down.step(),
                                        0))
                                .toList())
                        .toList());
    }

    /** Returns the places in mm of a volume's slices, or else the stage's positions. */
    public static List<Double> slices(Setup setup, List<Double> positions) {
        if (setup.grid().dimensions() == 2) {
            return positions;
        }
        ImageAxis depth = ImageAxis.of(setup, 0);
        return IntStream.range(0, setup.grid().size(0))
                .mapToObj(i -> depth.first() + i * depth.step())
                .toList();
    }

    private static ImageAxis axis(Setup setup, int fromLast) {
        return ImageAxis.of(setup, setup.grid().dimensions() - fromLast);
    }

    /** Returns the shapes. */
    public List<Shape> shapes() {
        return shapes;
    }

    /** Returns the names of what their file had that encloses nothing, such as points and lines. */
    public List<String> skipped() {
        return skipped;
    }

    /** Tells whether any was given in mm, and not in pixels. */
    boolean isMetric() {
        return metric;
    }

    /** Returns them as GeoJSON. */
    public String geoJson() {
        return GeoJson.write(shapes.stream()
                .map(shape -> new GeoJson.Feature(shape.name, shape.position, shape.rings))
                .toList());
    }

    /** Returns an empty table for images of a setup, with a slice for each of some positions in mm if there are any. A pixel counts if its centre lies inside. */
    public RegionTable table(Setup setup, List<Double> positions) {
        if (shapes.isEmpty()) {
            throw new InputException("There are no regions. Draw some, or give a file that holds some.");
        }
        Grid grid = setup.grid();
        List<Double> places = slices(setup, positions);
        int plane = grid.size(grid.dimensions() - 2) * grid.size(grid.dimensions() - 1);
        List<RegionTable.Part> parts = new ArrayList<>();
        for (Shape shape : shapes) {
            BitSet flat = pixels(shape, setup);
            int[] slices = slicesOf(shape, places, grid);
            if (grid.dimensions() == 2) {
                Arrays.stream(slices).forEach(slice -> parts.add(new RegionTable.Part(shape.name, slice, flat)));
            } else {
                BitSet volume = new BitSet();
                Arrays.stream(slices).forEach(slice -> flat.stream().forEach(i -> volume.set(slice * plane + i)));
                parts.add(new RegionTable.Part(shape.name, 0, volume));
            }
        }
        return RegionTable.of(grid, positions, parts);
    }

    /** Images of one position have no use for the regions of others. */
    private static int[] slicesOf(Shape shape, List<Double> places, Grid grid) {
        if (shape.position.isEmpty() || places.isEmpty()) {
            return IntStream.range(0, Math.max(1, places.size())).toArray();
        }
        double near = grid.dimensions() == 3 ? 500 * grid.pixel() : Positions.SCATTER_IN_MM;
        ToDoubleFunction<Integer> away = i -> Math.abs(places.get(i) - shape.position.getAsDouble());
        int nearest = IntStream.range(0, places.size())
                .boxed()
                .min(Comparator.comparingDouble(away))
                .orElseThrow();
        if (away.applyAsDouble(nearest) > near && places.size() > 1) {
            throw new InputException(
                    "The region '%s' lies at %s mm, where the images have no slice.",
                    TextTable.printable(shape.name), shape.position.orElseThrow());
        }
        return IntStream.of(nearest).filter(i -> away.applyAsDouble(i) <= near).toArray();
    }

    private static BitSet pixels(Shape shape, Setup setup) {
        ImageAxis down = axis(setup, 2);
        ImageAxis across = axis(setup, 1);
        // Rounding keeps a corner that was drawn on a pixel's centre there, on its way through mm.
        UnaryOperator<Position> inPixels = at -> new Position(
                Math.rint(1e8 * (at.x() - across.first()) / across.step()) / 1e8,
                Math.rint(1e8 * (at.y() - down.first()) / down.step()) / 1e8,
                0);
        Grid grid = setup.grid();
        Stop.check();
        return Polygons.fill(
                shape.rings.stream()
                        .map(ring -> ring.stream().map(inPixels).toList())
                        .toList(),
                grid.size(grid.dimensions() - 2),
                grid.size(grid.dimensions() - 1));
    }
}
