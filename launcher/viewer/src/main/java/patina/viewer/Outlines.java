package patina.viewer;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.embed.RegionTable;
import patina.embed.Regions;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.Setup;
import patina.storage.AtomicFile;
import patina.storage.ImageAxis;
import patina.storage.Links;

/** Takes regions between the page, which counts pixels and slices, and files, which hold the scanner's coordinates. */
final class Outlines {
    private static final int MOST = 256;

    private Outlines() {}

    record Corner(double row, double column) {}

    /** A region on the page. A slice of -1 stands for all. */
    record Drawn(String name, int slice, List<Corner> corners, List<List<Corner>> holes) {}

    record Loaded(List<Drawn> regions) {}

    record Saved(String text) {}

    /** Returns an empty table for the regions of a request, which all lie at the position on screen. */
    static RegionTable table(Request request, Setup setup) {
        if (request.list("regions").isEmpty()) {
            throw new InputException("Draw from 1 to %d regions first.", MOST);
        }
        return regions(request, setup, List.of()).table(setup, List.of());
    }

    /** Returns a request's regions as GeoJSON, which also goes to the folder of regions if there is one. */
    static Saved save(Request request, OpenScan scan) {
        OpenScan.Opened opened = scan.required();
        Regions regions = regions(request, opened.setup(), opened.file().positions());
        scan.shelf.regions().ifPresent(folder -> {
            Path file = within(
                    folder, folder.resolve(scan.shelf.scans().get(scan.index).name() + ".geojson"));
            try {
                AtomicFile.write(file, regions.geoJson().getBytes(StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new InputException("The regions could not be written to %s. Save them with the button.", file)
                        .causedBy(e);
            }
        });
        return new Saved(regions.geoJson());
    }

    /** Returns the regions of the bytes that the page sent, or else those that the folder keeps for the scan. */
    static Loaded load(Request request, OpenScan scan) {
        Setup setup = scan.required().setup();
        List<Double> positions = scan.required().file().positions();
        Optional<Regions> regions = request.has("bytes")
                ? Optional.of(Regions.parse(
                        request.text("name"), Base64.getMimeDecoder().decode(request.text("bytes")), setup, positions))
                : scan.shelf.regions().flatMap(folder -> Regions.fileIn(
                                folder, scan.shelf.scans().get(scan.index).name())
                        .map(file -> Regions.read(within(folder, file), setup, positions)));
        return new Loaded(regions.stream()
                .flatMap(found -> found.shapes().stream())
                .map(shape -> drawn(shape, setup, Regions.slices(setup, positions)))
                .toList());
    }

    private static Path within(Path folder, Path file) {
        if (!Links.stayWithin(folder, file)) {
            throw new Guard.Refusal(403, "A link leads out of the folder of regions.");
        }
        return file;
    }

    private static Drawn drawn(Regions.Shape shape, Setup setup, List<Double> slices) {
        ImageAxis down = ImageAxis.of(setup, setup.grid().dimensions() - 2);
        ImageAxis across = ImageAxis.of(setup, setup.grid().dimensions() - 1);
        List<List<Corner>> rings = shape.rings().stream()
                .map(ring -> ring.stream()
                        .map(at -> new Corner(
                                (at.y() - down.first()) / down.step(), (at.x() - across.first()) / across.step()))
                        .toList())
                .toList();
        int slice = shape.position().isEmpty()
                ? -1
                : IntStream.range(0, slices.size())
                        .boxed()
                        .min(Comparator.comparingDouble(
                                i -> Math.abs(slices.get(i) - shape.position().orElseThrow())))
                        .orElse(-1);
        return new Drawn(shape.name(), slice, rings.get(0), rings.subList(1, rings.size()));
    }

    private static Regions regions(Request request, Setup setup, List<Double> positions) {
        List<Request> drawn = request.list("regions");
        if (drawn.size() > MOST) {
            throw new InputException("Draw from 1 to %d regions first.", MOST);
        }
        return Regions.of(drawn.stream()
                .map(region -> Regions.inPixels(
                        region.text("name"),
                        IntStream.of((int) region.number("slice"))
                                .filter(slice -> slice >= 0)
                                .findFirst(),
                        Stream.concat(Stream.of(region.list("corners")), region.lists("holes").stream())
                                .map(ring -> ring.stream()
                                        .map(corner -> new Position(corner.number("column"), corner.number("row"), 0))
                                        .toList())
                                .toList(),
                        setup,
                        positions))
                .toList());
    }
}
