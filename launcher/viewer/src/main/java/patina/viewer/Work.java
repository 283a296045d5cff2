package patina.viewer;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import patina.embed.Choice;
import patina.embed.Plan;
import patina.embed.ScanFile;
import patina.options.Field;
import patina.options.Range;
import patina.options.ScanOptions;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.storage.Reference;
import patina.storage.TextFile;

/** Turns requests into images. Each piece of work takes all that it needs when it is asked for, so what the page does meanwhile cannot change it. */
record Work(Launch launch, Calibrations calibrations, Results results) {
    /** Returns the image that follows the sliders. */
    Description.Made preview(OpenScan.Opened scan, Request request) {
        Result.Order order = order(scan, request, Result.PREVIEW);
        Notes notes = new Notes(Monitor.NONE);
        try (ScanFile file =
                calibrations.basis(scan).tuned(request.settings("fields")).within(scan.file(), notes)) {
            return results.add(new Result(order, file, order.frame(), Result.DIRECT, notes, number -> {}));
        }
    }

    Function<Job, String> run(OpenScan.Opened scan, Request request) {
        Basis basis = calibrations.basis(scan).tuned(request.settings("fields"));
        Choice choice = launch.solvers().choice(request);
        return job -> {
            results.add(solve(basis, choice, order(scan, request, job.id), job));
            return "Done.";
        };
    }

    /** Calibrates from the start, and then runs the same solver without the findings. */
    Function<Job, String> calibrate(OpenScan.Opened scan, Request request) {
        Basis basis = Calibrations.uncalibrated(scan).tuned(request.settings("fields"));
        Choice choice = launch.solvers().choice(request);
        List<String> ticked = request.list("stages").stream()
                .filter(stage -> stage.text("role").equals("calibrator"))
                .map(stage -> stage.text("name"))
                .toList();
        return job -> {
            Result.Order order = order(scan, request, job.id);
            Result after = solve(basis, choice.calibrate(List.of("auto", String.join(",", ticked))), order, job);
            if (after.plan.calibrators().isEmpty()) {
                results.add(after);
                return "Nothing found. The notes say what was tried.";
            }
            Choice plain = choice.solver(after.plan.solvers().get(0)).calibrate(List.of("none"));
            results.add(solve(basis, plain, order, job));
            results.add(after);
            calibrations.keep(scan, after.plan);
            return "Calibrated. The panes show the same solver before and after.";
        };
    }

    /** Makes the image of a plan that the page sent, and keeps its setup and findings as the calibration. */
    Function<Job, String> load(OpenScan.Opened scan, Request request) {
        Plan plan;
        try {
            plan = Plan.parse(TextFile.decode(request.bytes("bytes")));
        } catch (InputException wrong) {
            throw new InputException("%s", Reply.message(wrong).replace("this text", request.text("name")))
                    .causedBy(wrong);
        }
        List<String> given = launch.options().files().stream()
                .map(file -> Reference.of(file).absolute().toString())
                .toList();
        plan.files().stream().filter(file -> !given.contains(file)).findFirst().ifPresent(file -> {
            throw new Guard.Refusal(
                    403,
                    "The plan names " + file
                            + ", and the page may not name files. Start the viewer with --plan in place of this.");
        });
        return job -> {
            Choice choice = launch.solvers().following(plan);
            results.add(solve(Basis.of(scan.place(), plan), choice, order(scan, request, job.id), job, plan.choice()));
            calibrations.keep(scan, plan);
            return "Loaded. The right pane shows the plan's image.";
        };
    }

    private Result solve(Basis basis, Choice choice, Result.Order order, Job job) {
        return solve(basis, choice, order, job, choice);
    }

    /** The frame is opened alone, as the exported command opens it, unless a stage may need the others. */
    private Result solve(Basis basis, Choice choice, Result.Order order, Job job, Choice staged) {
        boolean alone = !Result.hasStages(staged) && order.place().frames() > 1;
        Notes notes = new Notes(job);
        try (ScanFile file = (alone
                        ? basis.with(ScanOptions.none().with(Field.FRAMES, Range.of(order.frame(), order.frame())))
                        : basis)
                .open(launch, notes)) {
            return new Result(
                    order,
                    file,
                    alone ? 0 : order.frame(),
                    choice,
                    notes,
                    number -> job.begin(number, order.wavelengths().size()));
        }
    }

    private static Result.Order order(OpenScan.Opened scan, Request request, int job) {
        int count = scan.place().quantities().wavelengths();
        return new Result.Order(
                job,
                scan.place(),
                request.index("frame", scan.place().frames()),
                request.flag("all")
                        ? IntStream.range(0, count).boxed().toList()
                        : List.of(request.index("wavelength", count)));
    }
}
