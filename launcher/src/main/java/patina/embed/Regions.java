package patina.embed;

import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import patina.engine.Stop;
import patina.saved.TextTable;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.Setup;
import patina.storage.GeoJson;
import patina.storage.ImageAxis;
import patina.storage.ImageJRois;
import patina.storage.TextFile;

/** Named shapes in the scanner's coordinates, which hold at any pixel size. It is immutable. */
public final class Regions {
    /** The endings of the files that hold shapes. */
    public static final List<String> ENDINGS = List.of("geojson", "json", "roi", "zip");

    private static final int MOST_BYTES = 4 << 20;
    private static final int MOST_SHAPES = 1000;
    private static final int MOST_CORNERS = 100_000;

    private final List<Shape> shapes;

    /**
     * One region.
     *
     * @param name what the table calls it
     * @param position the stage's position, or a volume's slice, in mm; without one it lies in all
     * @param rings its closed outlines in mm, with x along the columns and y along the rows, as a figure's axes show them
     */
    public record Shape(String name, OptionalDouble position, List<List<Position>> rings) {}

    private Regions(List<Shape> shapes) {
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
        return new Regions(shapes);
    }

    /** Reads GeoJSON, or ImageJ's .roi or .zip. ImageJ counts pixels and slices, which are taken to be those of a setup and of some positions in mm. */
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
            return of(
                    ImageJRois.recognises(bytes)
                            ? ImageJRois.read(new File(name).getName(), bytes, MOST_BYTES).stream()
                                    .map(roi -> inPixels(roi.name(), roi.slice(), roi.rings(), setup, positions))
                                    .toList()
                            : GeoJson.read(TextFile.decodeUnicode(bytes)).stream()
                                    .map(each -> new Shape(each.name(), each.position(), each.rings()))
                                    .toList());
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
        List<RegionTable.Region> regions = new ArrayList<>();
        for (Shape shape : shapes) {
            BitSet flat = pixels(shape, setup);
            BitSet volume = new BitSet();
            for (int slice : slicesOf(shape, places, grid)) {
                BitSet own = grid.dimensions() == 3 ? volume : new BitSet();
                flat.stream().forEach(i -> own.set(slice * plane + i));
                if (grid.dimensions() == 2) {
                    regions.add(new RegionTable.Region(shape.name, own));
                }
            }
            if (grid.dimensions() == 3) {
                regions.add(new RegionTable.Region(shape.name, volume));
            }
        }
        return new RegionTable(grid, positions, regions);
    }

    /** Images of one position have no use for the regions of others. */
    private static int[] slicesOf(Shape shape, List<Double> places, Grid grid) {
        double near = grid.dimensions() == 3 ? 500 * grid.pixel() : 0.02;
        int[] found = IntStream.range(0, Math.max(1, places.size()))
                .filter(i -> shape.position.isEmpty()
                        || places.isEmpty()
                        || Math.abs(places.get(i) - shape.position.getAsDouble()) <= near)
                .toArray();
        if (found.length == 0 && places.size() > 1) {
            throw new InputException(
                    "The region '%s' lies at %s mm, where the images have no slice.",
                    TextTable.printable(shape.name), shape.position.orElseThrow());
        }
        return shape.position.isPresent() ? Arrays.stream(found).limit(1).toArray() : found;
    }

    private static BitSet pixels(Shape shape, Setup setup) {
        ImageAxis down = axis(setup, 2);
        ImageAxis across = axis(setup, 1);
        Path2D outline = new Path2D.Double(Path2D.WIND_EVEN_ODD);
        for (List<Position> ring : shape.rings) {
            for (int i = 0; i < ring.size(); i++) {
                // Rounding keeps a corner that was drawn on a pixel's centre there, on its way through mm.
                double column = Math.rint(1e8 * (ring.get(i).x() - across.first()) / across.step()) / 1e8;
                double row = Math.rint(1e8 * (ring.get(i).y() - down.first()) / down.step()) / 1e8;
                if (i == 0) {
                    outline.moveTo(column, row);
                } else {
                    outline.lineTo(column, row);
                }
            }
            outline.closePath();
        }
        int columns = setup.grid().size(setup.grid().dimensions() - 1);
        int rows = setup.grid().size(setup.grid().dimensions() - 2);
        Rectangle2D box = outline.getBounds2D();
        BitSet pixels = new BitSet();
        for (int row = (int) Math.max(0, box.getMinY()); row < rows && row <= box.getMaxY(); row++) {
            Stop.check();
            for (int column = (int) Math.max(0, box.getMinX()); column < columns && column <= box.getMaxX(); column++) {
                pixels.set(row * columns + column, outline.contains(column, row));
            }
        }
        return pixels;
    }
}
