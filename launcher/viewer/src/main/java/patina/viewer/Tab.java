package patina.viewer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.embed.RegionTable;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.Shell;

/** What one browser tab works on: a scan under its setup, the results, and the work in progress. Everything here goes through Patina's public API. */
final class Tab implements AutoCloseable {
    /** The picture of the traces has at most so many rows and columns. */
    private static final int MOST_DOTS = 2048;

    private final Patina patina;
    private volatile OpenScan scan;
    private final Solvers solvers;
    private final Results results = new Results();
    private final Latest previews = new Latest(Duration.ofSeconds(1));
    private @Nullable Job job;

    private record Made(
            int id,
            String solver,
            int frame,
            List<Integer> wavelengths,
            Double residual,
            List<String> notes,
            List<String> warnings) {}

    private record Values(List<Double> values) {}

    private record Measured(List<Line> rows, String csv) {}

    private record Line(
            int frame,
            Double seconds,
            String region,
            String quantity,
            Double area,
            Double mean,
            Double median,
            Double deviation) {}

    private record Reproduction(String setup, Map<String, String> files, String command) {}

    Tab(Patina patina, OpenScan scan, Solvers solvers) {
        this.patina = patina;
        this.scan = scan;
        this.solvers = solvers;
    }

    Reply answer(String route, Request request) {
        return switch (route) {
            case "describe" -> Reply.json(Description.of(scan, solvers));
            case "open" -> Reply.json(open(request));
            case "step" -> Reply.json(step(request));
            case "save-regions" -> Reply.json(Outlines.save(request, sameScan(request)));
            case "load-regions" -> Reply.json(Outlines.load(request, scan));
            case "preview" -> Reply.json(previews.run(() -> preview(request), scan::reopen));
            case "image" -> Reply.array(image(request));
            case "traces" -> Reply.array(traces(request));
            case "spectrum" -> Reply.json(spectrum(request));
            case "measure" -> Reply.json(measure(request));
            case "reproduce" -> Reply.json(reproduce(request));
            case "run" -> Reply.json(start(run(request)));
            case "series" -> Reply.json(start(series(request)));
            case "job" -> Reply.json(job().status());
            case "cancel" -> {
                previews.cancel();
                yield Reply.json(cancel());
            }
            default -> throw new Guard.Refusal(404, "There is no such route.");
        };
    }

    Description open(Request request) {
        return previews.run(
                () -> {
                    cancel();
                    scan.open(request.settings("fields"));
                    results.clear();
                    return Description.of(scan, solvers);
                },
                () -> {});
    }

    private Description step(Request request) {
        return previews.run(
                () -> {
                    cancel();
                    OpenScan before = scan;
                    scan = before.at(request.index("index", before.shelf.scans().size()));
                    before.close();
                    results.clear();
                    return Description.of(scan, solvers);
                },
                () -> {});
    }

    /** Regions that arrive after a step must not go to the next scan's file. */
    private OpenScan sameScan(Request request) {
        OpenScan now = scan;
        if (request.index("index", Integer.MAX_VALUE) != now.index) {
            throw new Guard.Refusal(400, "These regions are of another scan.");
        }
        return now;
    }

    private Made preview(Request request) {
        ScanOptions options = options(request);
        Notes notes = new Notes();
        try (ScanFile tuned = scan.required().file().with(options, notes)) {
            return made(
                    Result.of(
                            tuned,
                            Result.DIRECT,
                            request.index("frame", tuned.frames()),
                            wavelengths(request),
                            false,
                            notes,
                            number -> {}),
                    true);
        }
    }

    /** A job opens the file for itself, since the interrupt that cancels it closes what it is reading. */
    private Function<Job, Record> run(Request request) {
        ScanOptions options = options(request);
        Choice choice = solvers.choice(request);
        int frame = request.index("frame", scan.required().file().frames());
        List<Integer> wavelengths = wavelengths(request);
        return own -> {
            try (ScanFile file = patina.scan(scan.reachable(), options, own)) {
                return made(
                        Result.of(
                                file,
                                choice,
                                frame,
                                wavelengths,
                                true,
                                own,
                                number -> own.begin(number, wavelengths.size())),
                        false);
            }
        };
    }

    /** Measures the regions in every frame, each reconstructed as a result was. */
    private Function<Job, Record> series(Request request) {
        Result like = result(request);
        OpenScan.Opened opened = scan.required();
        RegionTable table = Outlines.table(request, like.setup());
        return own -> {
            try (ScanFile file = patina.scan(scan.reachable(), like.options(), own);
                    ScanReconstructor reconstructor = file.reconstructor(like.choice())) {
                for (int frame = 0; frame < file.frames(); frame++) {
                    SortedMap<Integer, FloatArray> images = new TreeMap<>();
                    for (int wavelength : like.images().keySet()) {
                        own.begin(
                                frame * like.images().size() + images.size(),
                                file.frames() * like.images().size());
                        images.put(wavelength, reconstructor.image(frame, wavelength));
                    }
                    add(table, opened, like, frame, images);
                }
            }
            return measured(table);
        };
    }

    private Measured measure(Request request) {
        Result result = result(request);
        RegionTable table = Outlines.table(request, result.setup());
        add(table, scan.required(), result, result.frame(), result.images());
        return measured(table);
    }

    private static void add(
            RegionTable table, OpenScan.Opened opened, Result like, int frame, SortedMap<Integer, FloatArray> images) {
        List<Double> times = opened.axis(StackAxis.TIME);
        opened.quantities()
                .of(images, like)
                .forEach((name, image) ->
                        table.add(frame, times.isEmpty() ? Double.NaN : times.get(frame), name, image));
    }

    private static Measured measured(RegionTable table) {
        return new Measured(
                table.rows().stream()
                        .map(row -> new Line(
                                row.frame(),
                                row.seconds(),
                                row.region(),
                                row.quantity(),
                                row.area(),
                                row.mean(),
                                row.median(),
                                row.deviation()))
                        .toList(),
                table.csv());
    }

    /** Returns one slice of the image at a wavelength, or of an unmixed quantity. */
    private FloatArray image(Request request) {
        Result result = result(request);
        String quantity = request.text("quantity");
        if (!quantity.isEmpty()) {
            result.requireUnmixable();
        }
        FloatArray image = Optional.ofNullable(
                        quantity.isEmpty()
                                ? result.images()
                                        .get(request.index(
                                                "wavelength",
                                                scan.required().file().wavelengths()))
                                : scan.required()
                                        .quantities()
                                        .of(result.images(), result)
                                        .get(quantity))
                .orElseThrow(
                        () -> new InputException("This result lacks that image. Run the solver for all wavelengths."));
        if (image.rank() == 3 && request.flag("projection")) {
            return atMaximum(
                    image,
                    quantity.equals(Output.SO2)
                            ? Objects.requireNonNull(scan.required()
                                    .quantities()
                                    .of(result.images(), result)
                                    .get(Output.THB))
                            : image);
        }
        return image.rank() == 2 ? image : image.frame(request.index("slice", image.size(0)));
    }

    private static FloatArray atMaximum(FloatArray volume, FloatArray measure) {
        int plane = volume.size(1) * volume.size(2);
        return FloatArray.generate(
                i -> volume.values()[
                        IntStream.range(0, volume.size(0))
                                .map(slice -> slice * plane + i)
                                .reduce((a, b) -> measure.values()[b] > measure.values()[a] ? b : a)
                                .orElseThrow()],
                volume.size(1),
                volume.size(2));
    }

    private FloatArray traces(Request request) {
        ScanFile file = scan.required().file();
        FloatArray traces =
                file.traces(request.index("frame", file.frames()), request.index("wavelength", file.wavelengths()));
        int detectors = traces.values().length / traces.size(0);
        int rows = Math.min(MOST_DOTS, traces.size(0));
        int columns = Math.min(MOST_DOTS, detectors);
        return FloatArray.generate(
                i -> traces.values()[
                        (int) ((long) (i / columns) * traces.size(0) / rows * detectors
                                + (long) (i % columns) * detectors / columns)],
                rows,
                columns);
    }

    private Values spectrum(Request request) {
        Result result = result(request);
        int pixel =
                request.index("pixel", FloatArray.count(result.setup().grid().shape()));
        return new Values(result.images().values().stream()
                .map(image -> (double) image.values()[pixel])
                .toList());
    }

    private Reproduction reproduce(Request request) {
        Result result = result(request);
        boolean measured =
                request.flag("regions") && !scan.required().quantities().names().isEmpty();
        boolean unmixed = measured || !request.text("quantity").isEmpty();
        String command = Shell.command(result.command(
                scan,
                unmixed
                        ? -1
                        : request.index("wavelength", scan.required().file().wavelengths())));
        List<String> unmix = new ArrayList<>(List.of("patina", "unmix", "images.h5", "-o", "unmixed.h5"));
        if (!scan.shelf.spectra().isEmpty()) {
            unmix.addAll(List.of("--spectra", String.join(",", scan.shelf.spectra())));
        }
        if (measured) {
            unmix.addAll(List.of("--regions", "regions.geojson", "--table", "regions.csv"));
        }
        Map<String, String> files = result.options().toSetupFiles("setup.toml");
        return new Reproduction(
                Objects.requireNonNull(files.get("setup.toml")),
                files,
                unmixed ? command + " && " + Shell.command(unmix) : command);
    }

    private ScanOptions options(Request request) {
        return OpenScan.fromPage(request.settings("fields"))
                .over(scan.required().options());
    }

    private List<Integer> wavelengths(Request request) {
        int count = scan.required().file().wavelengths();
        return request.flag("all")
                ? IntStream.range(0, count).boxed().toList()
                : List.of(request.index("wavelength", count));
    }

    private Result result(Request request) {
        return results.get(request.index("id", Integer.MAX_VALUE));
    }

    private Made made(Result result, boolean preview) {
        return new Made(
                results.add(result, preview),
                result.solver(),
                result.frame(),
                List.copyOf(result.images().keySet()),
                result.residual(),
                result.notes(),
                result.notes().stream().filter(Monitor::isWarning).toList());
    }

    /** New work takes the place of any that is running. */
    private synchronized Job.Status start(Function<Job, Record> work) {
        cancel();
        job = new Job(work).start();
        return job.status();
    }

    private synchronized Job job() {
        return Optional.ofNullable(job).orElseThrow(() -> new InputException("Nothing has been run."));
    }

    private synchronized Job.Status cancel() {
        Optional.ofNullable(job).ifPresent(Job::cancel);
        return Optional.ofNullable(job).map(Job::status).orElse(new Job.Status("cancelled", "", 0.0, "", null));
    }

    @Override
    public void close() {
        previews.cancel();
        cancel();
        scan.close();
    }
}
