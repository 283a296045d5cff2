package patina.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.embed.Reconstruction;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.embed.WhitenedProblem;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.io.StackAxis;

/** The Python package's calls on scans. */
record ScanCalls(Patina patina, Monitor monitor, Handles handles) {
    static final Command OPEN =
            Calls.taking("open", "reconstruct", 1, Flag.of(List.of(ReconstructCommand.DATA_FLAGS), Flag.PLAN));
    static final Command CHOOSE =
            Calls.taking("reconstruct", "reconstruct", 0, Flag.of(List.of(Flag.COMPONENTS, Flag.STAGES)));

    /** A scan. Calibrated scans read from the file of the one that was opened. */
    private record Opened(ScanFile owner, ScanFile file, ScanOptions options, LastBuilt<ScanReconstructor> last) {
        ScanReconstructor reconstructor(Message request) {
            Arguments flags = request.flags(CHOOSE);
            return last.get(flags, List.of(), () -> file.reconstructor(flags.choice(Arguments.AUTO)));
        }
    }

    /** Opens the file that the request names, or else its array. */
    Message open(Message request) throws IOException {
        Arguments flags = request.flags(OPEN);
        ScanOptions options = request.options(flags);
        Optional<Plan> plan = request.plan(flags, patina);
        FloatArray data = request.parts().get("data");
        ScanFile file = data == null
                ? patina.scan(flags.operands().get(0), plan, options, monitor)
                : patina.scan(data, plan, options, monitor);
        return opened(file, file, options);
    }

    Message answer(String operation, Message request) {
        Opened scan = handles.get(request, Opened.class);
        return switch (operation) {
            case "calibrate" -> calibrate(scan, request);
            case "plan" ->
                Message.empty().with("plan", scan.reconstructor(request).plan().json());
            case "traces" -> Message.of(scan.file.traces(request.number("frame"), request.number("wavelength")));
            case "sound-speed" -> Message.of(scan.file.setup().medium().soundSpeeds());
            case "outline" ->
                scan.file.setup().medium().outline().map(Message::of).orElseGet(Message::empty);
            case "reconstruct" ->
                image(scan.reconstructor(request).reconstruct(request.number("frame"), request.number("wavelength")));
            default -> problem(scan, request);
        };
    }

    /** The plan has all of the options but the choice of frames and wavelengths, and an array of positions. */
    private Message calibrate(Opened scan, Message request) {
        ScanOptions chosen = scan.options;
        for (Field<?> field : Field.ALL) {
            boolean stays = field == Field.FRAMES
                    || field == Field.WAVELENGTHS
                    || (field == Field.SENSOR && chosen.array(field).isPresent());
            chosen = stays ? chosen : chosen.without(field);
        }
        return opened(scan.owner, scan.file.with(scan.reconstructor(request).calibration(), chosen, monitor), chosen);
    }

    private Message opened(ScanFile owner, ScanFile file, ScanOptions options) {
        Opened scan = new Opened(owner, file, options, new LastBuilt<>(ScanReconstructor::close));
        return handles.add(Message.empty(), scan, () -> close(scan))
                .with("digest", file.digest())
                .with("frames", file.frames())
                .with("wavelengths", file.wavelengths())
                .with("positions", file.positions())
                .with(
                        "nanometres",
                        file.axes().stream()
                                .filter(axis -> axis.name().equals(StackAxis.WAVELENGTH))
                                .flatMap(axis -> axis.values().stream())
                                .toList());
    }

    private void close(Opened scan) {
        scan.last.forget();
        if (handles.all(Opened.class).noneMatch(other -> other.owner.equals(scan.owner))) {
            scan.owner.close();
        }
    }

    static Message image(Reconstruction result) {
        return Message.of(FloatArray.of(result.image(), result.shape()))
                .with("solver", result.solver())
                .with("residual", result.residual());
    }

    private Message problem(Opened scan, Message request) {
        WhitenedProblem problem =
                scan.reconstructor(request).problem(request.number("frame"), request.number("wavelength"));
        return handles.add(Message.of(problem.data()), problem, problem::close)
                .with("grid", scan.file.setup().grid().shape());
    }
}
