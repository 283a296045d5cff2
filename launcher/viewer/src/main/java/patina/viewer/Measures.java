package patina.viewer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.embed.RegionTable;
import patina.embed.Regions;
import patina.embed.Regions.Shape;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.saved.TextTable;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.StackAxis;

/** The regions' statistics in a result, and in every frame under its plan. */
final class Measures {
    private final RegionTable table;

    /** The ids of the regions that lie in the result's position, in the table's order. */
    private final List<String> ids = new ArrayList<>();

    /** One quantity in one frame of the region with some id. */
    record Line(
            int frame,
            Double seconds,
            String region,
            String quantity,
            Double area,
            Double mean,
            Double median,
            Double deviation) {}

    /**
     * The statistics in every frame.
     *
     * @param job the job that took them
     * @param label that of the plan
     * @param version that of the regions
     * @param csv the table of a study, with a last column for the solver
     */
    record Course(int job, int index, int position, String label, String version, List<Line> rows, String csv) {}

    private Measures(Result result, List<Shape> shapes) {
        List<String> all = RegionEditor.ids(shapes);
        List<Shape> here = new ArrayList<>();
        for (int i = 0; i < shapes.size(); i++) {
            if (liesIn(result, shapes.get(i))) {
                here.add(shapes.get(i));
                ids.add(all.get(i));
            }
        }
        table = here.isEmpty() ? new RegionTable(result.setup().grid(), List.of()) : table(result, here);
    }

    private static boolean liesIn(Result result, Shape shape) {
        try {
            return shape.position().isEmpty()
                    || !table(result, List.of(shape)).regions().isEmpty();
        } catch (InputException beyondTheVolume) {
            return false;
        }
    }

    private static RegionTable table(Result result, List<Shape> shapes) {
        return Regions.of(shapes).table(result.setup(), result.order.place().millimetres());
    }

    /** Measures every quantity of a result. */
    static List<Line> of(Result result, List<Shape> shapes) {
        if (shapes.isEmpty()) {
            return List.of();
        }
        Measures measures = new Measures(result, shapes);
        measures.add(result.order.frame(), Double.NaN, result.named());
        return measures.lines();
    }

    /** Measures every frame at every wavelength, each reconstructed by a result's plan. */
    static Course overAllFrames(Launch launch, Result like, List<Shape> shapes, Job job) {
        Measures measures = new Measures(like, shapes);
        if (measures.ids.isEmpty()) {
            throw new InputException("Draw a region on this image first.");
        }
        OpenScan.Place place = like.order.place();
        int wavelengths = like.quantities().wavelengths();
        try (ScanFile file = Basis.of(place, like.plan).open(launch, job);
                ScanReconstructor reconstructor =
                        file.reconstructor(launch.solvers().following(like.plan))) {
            List<Double> times = OpenScan.axis(reconstructor.axes(), StackAxis.TIME);
            int frames = reconstructor.frames();
            for (int frame = 0; frame < frames; frame++) {
                SortedMap<Integer, FloatArray> images = new TreeMap<>(frames == 1 ? like.images : Map.of());
                for (int wavelength = 0; wavelength < wavelengths; wavelength++) {
                    job.begin(frame * wavelengths + wavelength, frames * wavelengths);
                    if (!images.containsKey(wavelength)) {
                        images.put(wavelength, reconstructor.image(frame, wavelength));
                    }
                }
                measures.add(
                        frame,
                        times.isEmpty() ? Double.NaN : times.get(frame),
                        like.quantities().of(images, like.setup(), like.objectionToUnmixing.isEmpty()));
            }
        }
        String name = launch.shelf().scans().get(place.index()).name();
        String scan = name.substring(0, launch.shelf().scans().size() > 1 ? name.lastIndexOf('/') + 1 : 0)
                + Description.nameOf(launch.reachable(place.index()));
        return new Course(
                job.id,
                place.index(),
                place.position(),
                Labels.of(like.plan),
                RegionEditor.version(shapes),
                measures.lines(),
                measures.csv(scan, like.plan.solvers().get(0)));
    }

    private void add(int frame, double seconds, Map<String, FloatArray> images) {
        images.forEach((name, image) -> table.add(frame, seconds, name, image));
    }

    private List<Line> lines() {
        List<RegionTable.Row> rows = table.rows();
        return IntStream.range(0, rows.size())
                .mapToObj(i -> {
                    RegionTable.Row row = rows.get(i);
                    return new Line(
                            row.frame(),
                            row.seconds(),
                            ids.get(i % ids.size()),
                            row.quantity(),
                            row.area(),
                            row.mean(),
                            row.median(),
                            row.deviation());
                })
                .toList();
    }

    private String csv(String scan, String solver) {
        List<List<String>> cells = table.cells();
        return IntStream.range(0, cells.size())
                .mapToObj(i -> TextTable.csvLine(Stream.of(
                                        List.of(i == 0 ? "scan" : scan),
                                        cells.get(i),
                                        List.of(i == 0 ? "solver" : solver))
                                .flatMap(List::stream)
                                .toList())
                        + "\n")
                .collect(Collectors.joining());
    }
}
