package patina.cli;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.batch.Digests;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.embed.Reconstruction;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.embed.Unmixer;
import patina.embed.WhitenedProblem;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.io.StackAxis;

/** What the Python package can ask for. Its keywords arrive as flags, and its scans and problems are known by numbers. */
final class Calls {
    private static final int PROTOCOL = 1;
    private static final Gson GSON =
            new GsonBuilder().serializeSpecialFloatingPointValues().create();
    private static final Command OPEN = taking("open", 1, Flag.of(List.of(ReconstructCommand.DATA_FLAGS), Flag.PLAN));
    private static final Command CHOOSE = taking("reconstruct", 0, Flag.of(List.of(Flag.COMPONENTS, Flag.STAGES)));
    private static final Command UNMIX =
            taking("unmix", 0, List.of(Flag.SPECTRA, Flag.WAVELENGTHS_NM, Flag.METHOD, Flag.LEAST_SIGNAL));

    private final Patina patina;
    private final Monitor monitor;
    private final Map<Integer, Opened> scans = new HashMap<>();
    private final Map<Integer, WhitenedProblem> problems = new HashMap<>();
    private int handles;

    record Message(JsonObject json, FloatArray array) {
        static Message of(FloatArray array) {
            return new Message(new JsonObject(), array);
        }

        static Message empty() {
            return of(FloatArray.zeros(0));
        }

        Message with(String key, Object value) {
            json.add(key, GSON.toJsonTree(value));
            return this;
        }

        int number(String key) {
            return json.get(key).getAsInt();
        }

        Arguments flags(Command command) {
            try {
                return Arguments.parse(
                        command,
                        Stream.concat(
                                        Stream.of(command.name()),
                                        Stream.of(GSON.fromJson(json.get("words"), String[].class)))
                                .toList());
            } catch (InputException unknown) {
                // These calls are no commands, so they have no help of their own.
                throw new InputException(
                                "%s",
                                String.valueOf(unknown.getMessage())
                                        .replace(
                                                "'patina " + command.name() + " --help'",
                                                "'patina " + (command.equals(UNMIX) ? "unmix" : "reconstruct")
                                                        + " --help'"))
                        .causedBy(unknown);
            }
        }
    }

    /** A scan, with the reconstructor of the last flags that it was asked with. Calibrated scans read from the file of the one that was opened. */
    private record Opened(ScanFile owner, ScanFile file, ScanOptions options, Map<String, ScanReconstructor> last) {
        ScanReconstructor reconstructor(Message request) {
            Arguments flags = request.flags(CHOOSE);
            Choice choice = flags.choice(Arguments.AUTO);
            // A file that the flags name may have been written anew.
            String key = Digests.of(
                    List.of(flags.commandLine()),
                    Stream.concat(
                                    flags.all(Flag.WEIGHTS).stream(),
                                    choice.settings().stream().map(Setting::value))
                            .toList());
            if (!last.containsKey(key)) {
                forget();
            }
            return last.computeIfAbsent(key, unused -> file.reconstructor(choice));
        }

        void forget() {
            last.values().forEach(ScanReconstructor::close);
            last.clear();
        }
    }

    Calls(Patina patina, Monitor monitor) {
        this.patina = patina;
        this.monitor = monitor;
    }

    private static Command taking(String name, int operands, List<Flag> flags) {
        return new Command(name, "", "", operands, operands, flags, (arguments, session) -> {});
    }

    Message answer(Message request) throws IOException {
        return switch (request.json.get("operation").getAsString()) {
            case "hello" -> Message.empty().with("protocol", PROTOCOL);
            case "open" -> open(request);
            case "calibrate" -> calibrate(scan(request), request);
            case "plan" ->
                Message.empty()
                        .with(
                                "plan",
                                scan(request).reconstructor(request).plan().json());
            case "traces" ->
                Message.of(scan(request).file.traces(request.number("frame"), request.number("wavelength")));
            case "sound-speed" -> Message.of(scan(request).file.setup().medium().soundSpeeds());
            case "outline" ->
                scan(request).file.setup().medium().outline().map(Message::of).orElseGet(Message::empty);
            case "reconstruct" -> reconstruct(request);
            case "unmix" -> unmix(request);
            case "problem" -> problem(request);
            case "steps" -> Message.of(find(problems, request).steps());
            case "forward" -> Message.of(find(problems, request).forward(request.array));
            case "adjoint" -> Message.of(find(problems, request).adjoint(request.array));
            case "residual" ->
                Message.empty().with("residual", find(problems, request).residual(request.array));
            case "close" -> close(request.number("handle"));
            default ->
                throw new InputException(
                        "This Patina does not know that call. Install the package from its python folder.");
        };
    }

    private Message open(Message request) throws IOException {
        Arguments flags = request.flags(OPEN);
        ScanFile file = request.json.get("plan") instanceof JsonPrimitive text
                ? patina.scan(flags.operands().get(0), Plan.parse(text.getAsString()), flags.options(), monitor)
                : flags.scan(patina, monitor);
        return opened(file, file, flags.options());
    }

    /** The plan has all of the options but the choice of frames and wavelengths. */
    private Message calibrate(Opened scan, Message request) {
        ScanOptions chosen = scan.options;
        for (Field<?> field : Field.ALL) {
            chosen = field == Field.FRAMES || field == Field.WAVELENGTHS ? chosen : chosen.without(field);
        }
        return opened(scan.owner, scan.file.with(scan.reconstructor(request).calibration(), chosen, monitor), chosen);
    }

    private Message opened(ScanFile owner, ScanFile file, ScanOptions options) {
        scans.put(++handles, new Opened(owner, file, options, new HashMap<>()));
        return Message.empty()
                .with("handle", handles)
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

    private Message reconstruct(Message request) {
        Reconstruction result =
                scan(request).reconstructor(request).reconstruct(request.number("frame"), request.number("wavelength"));
        return Message.of(FloatArray.of(result.image(), result.shape()))
                .with("solver", result.solver())
                .with("residual", result.residual());
    }

    private Message unmix(Message request) {
        Arguments flags = request.flags(UNMIX);
        Unmixer unmixer = patina.unmixer(UnmixCommand.absorbers(flags), flags.numbers(Flag.WAVELENGTHS_NM));
        unmixer.warning().ifPresent(monitor::note);
        boolean masked = request.json.get("masked").getAsBoolean();
        List<FloatArray> images = IntStream.range(0, request.array.size(0))
                .mapToObj(request.array::frame)
                .toList();
        int count = images.size() - (masked ? 1 : 0);
        return Message.of(FloatArray.stack(unmixer.unmix(
                        images.subList(0, count), images.stream().skip(count).findFirst())))
                .with("names", unmixer.quantities());
    }

    private Message problem(Message request) {
        WhitenedProblem problem =
                scan(request).reconstructor(request).problem(request.number("frame"), request.number("wavelength"));
        problems.put(++handles, problem);
        return Message.of(problem.data())
                .with("handle", handles)
                .with("grid", scan(request).file.setup().grid().shape());
    }

    private Message close(int handle) {
        Optional.ofNullable(problems.remove(handle)).ifPresent(WhitenedProblem::close);
        Optional.ofNullable(scans.remove(handle)).ifPresent(scan -> {
            scan.forget();
            if (scans.values().stream().noneMatch(other -> other.owner.equals(scan.owner))) {
                scan.owner.close();
            }
        });
        return Message.empty();
    }

    private Opened scan(Message request) {
        return find(scans, request);
    }

    private static <T> T find(Map<Integer, T> open, Message request) {
        return Optional.ofNullable(open.get(request.number("handle")))
                .orElseThrow(() -> new InputException("This scan or problem is closed."));
    }
}
