package patina.viewer;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import patina.embed.FileSummary;
import patina.embed.Regions;
import patina.embed.ScanFile;
import patina.embed.Viewer;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.Setup;

/** What one browser tab works on, and the routes by which it does. Results, calibrations and jobs outlast a change of the setup, the position or the scan. */
final class Tab implements AutoCloseable {
    private final Launch launch;
    private final Calibrations calibrations;
    private final Results results = new Results();
    private final Work work;
    private final RegionEditor regions;
    private final Jobs jobs = new Jobs();
    private final Latest previews = new Latest(Duration.ofSeconds(1));

    /** The setup forms of the scans that were left, by their numbers. */
    private final Map<Integer, List<Setting>> forms = new ConcurrentHashMap<>();

    private volatile OpenScan scan;
    private volatile Measures.@Nullable Course course;

    private record Values(List<Double> values) {}

    private record Needs(List<String> fields) {}

    Tab(Launch launch, RegionStore store, OpenScan scan) {
        this.launch = launch;
        this.scan = scan;
        calibrations = new Calibrations(launch);
        work = new Work(launch, calibrations, results);
        regions = new RegionEditor(store);
    }

    Reply answer(String route, Request request) {
        return switch (route) {
            case "describe" -> Reply.json(describe());
            case "needs" -> Reply.json(new Needs(needs(request)));
            case "open" -> change(() -> open(request));
            case "step" -> change(() -> step(request));
            case "drop" -> change(() -> calibrations.drop(sameScan(request).place()));
            case "preview" -> Reply.json(previews.run(() -> work.preview(sameScan(request), request), scan::reopen));
            case "image" -> Reply.array(Planes.of(results.get(request), request));
            case "medium" -> Reply.array(Planes.medium(shownSetup(scan.required()), request));
            case "traces" -> Reply.array(Planes.traces(sameScan(request).file(), request));
            case "spectrum" -> Reply.json(spectrum(request));
            case "export" -> Reply.json(export(request));
            case "save-plan" -> Reply.json(new RegionEditor.Saved(calibration()));
            case "run" -> start(route, work.run(sameScan(request), request));
            case "calibrate" -> start(route, work.calibrate(sameScan(request), request));
            case "load-plan" -> start(route, work.load(sameScan(request), request));
            case "series" -> start(route, series(request));
            case "jobs" -> Reply.json(jobs.statuses());
            case "cancel" -> Reply.json(jobs.cancel());
            case "stop" -> {
                previews.cancel();
                yield Reply.json(jobs.statuses());
            }
            case "regions" ->
                Reply.json(regions.list(sameScan(request), request.has("id") ? results.get(request) : null));
            case "save-regions" ->
                Reply.json(new RegionEditor.Saved(
                        Regions.of(regions.shapes(sameScan(request))).geoJson()));
            case "add-region" ->
                edit(request, own -> regions.add(own, results.get(request).setup(), request));
            case "rename-region" -> edit(request, own -> regions.rename(own, request));
            case "remove-region" -> edit(request, own -> regions.remove(own, request));
            case "load-regions" -> edit(request, own -> regions.load(own, setup(own), request));
            case "undo" -> edit(request, regions::undo);
            default -> throw new Guard.Refusal(404, "There is no such route.");
        };
    }

    private Description describe() {
        OpenScan now = scan;
        // A job adds its results before it ends, so whoever sees its end sees them too.
        List<Job.Status> statuses = jobs.statuses().jobs();
        return new Description(
                Description.nameOf(launch.shelf().scans().get(now.index).reference()),
                launch.shelf().scans().stream().map(Viewer.Entry::name).toList(),
                now.index,
                now.problem(),
                now.mayBePlane(),
                SetupForm.ENTRIES,
                launch.solvers().forms(),
                launch.solvers().stages(),
                now.opened()
                        .map(own -> Description.Facts.of(own, calibrations.basis(own), shownSetup(own)))
                        .orElse(null),
                results.of(now.index),
                course,
                statuses);
    }

    /** Returns a scan's setup under its calibration. */
    private Setup setup(OpenScan.Opened opened) {
        Basis basis = calibrations.basis(opened);
        if (basis.plan().isEmpty()) {
            return opened.setup();
        }
        try (ScanFile file = basis.open(launch, Monitor.NONE)) {
            return file.setup();
        }
    }

    /** A calibration that does not fit the scan is refused with each image. The page must still load, so that it can be dropped. */
    private Setup shownSetup(OpenScan.Opened opened) {
        try {
            return setup(opened);
        } catch (InputException unfit) {
            return opened.setup();
        }
    }

    private Reply change(Runnable change) {
        return Reply.json(previews.run(
                () -> {
                    change.run();
                    return describe();
                },
                () -> {}));
    }

    private List<String> needs(Request request) {
        FileSummary summary = scan.inspect(request.settings("fields"));
        return summary.mayBePlane()
                ? List.of("sensor")
                : summary.stillNeeded().map(SetupForm::needed).orElse(List.of());
    }

    private void open(Request request) {
        List<Setting> form = request.settings("fields");
        try {
            if (scan.opened().isEmpty() && scan.inspect(form).mayBePlane()) {
                throw new Guard.Refusal(
                        400,
                        "The array may be one scan of a plane, or frames of a line. Choose the sensor.",
                        List.of("sensor"));
            }
            scan.open(form, request.has("position") ? request.index("position", Integer.MAX_VALUE) : 0, next -> {
                calibrations.check(next);
                setup(next);
            });
        } catch (InputException wrong) {
            throw SetupForm.blame(
                    wrong, form, scan.opened().map(OpenScan.Opened::form).orElse(List.of()));
        }
    }

    private void step(Request request) {
        OpenScan before = scan;
        before.opened().ifPresent(opened -> forms.put(before.index, opened.form()));
        scan = new OpenScan(launch, request.index("to", launch.shelf().scans().size()));
        before.close();
        List<Setting> form = forms.getOrDefault(scan.index, List.of());
        if (!form.isEmpty()) {
            scan.open(form, 0, next -> {});
        }
    }

    /** What arrives after a step must not go to the next scan. */
    private OpenScan.Opened sameScan(Request request) {
        OpenScan now = scan;
        if (request.has("index") && request.index("index", Integer.MAX_VALUE) != now.index) {
            throw new Guard.Refusal(409, "This request is for another scan.");
        }
        return now.required();
    }

    private Reply start(String kind, Function<Job, String> job) {
        return Reply.json(jobs.start(kind, job));
    }

    private Function<Job, String> series(Request request) {
        Result like = results.get(request);
        List<Regions.Shape> shapes = regions.shapes(sameScan(request));
        return job -> {
            course = Measures.overAllFrames(launch, like, shapes, job);
            return "Measured.";
        };
    }

    private Reply edit(Request request, Consumer<OpenScan.Opened> edit) {
        OpenScan.Opened opened = sameScan(request);
        edit.accept(opened);
        return Reply.json(regions.list(opened, null));
    }

    private Values spectrum(Request request) {
        Result result = results.get(request);
        int pixel =
                request.index("pixel", FloatArray.count(result.setup().grid().shape()));
        return new Values(result.images.values().stream()
                .map(image -> (double) image.values()[pixel])
                .toList());
    }

    private Export export(Request request) {
        Result result = results.get(request);
        return Export.of(
                launch,
                result,
                request.text("quantity"),
                request.index("wavelength", result.quantities().wavelengths()),
                Regions.of(regions.shapes(sameScan(request))));
    }

    private String calibration() {
        return calibrations
                .basis(scan.required())
                .plan()
                .orElseThrow(() -> new InputException("There is no calibration. Press Calibrate first."))
                .json();
    }

    @Override
    public void close() {
        previews.cancel();
        jobs.cancel();
        scan.close();
    }
}
