package patina.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.embed.Unmixer;
import patina.embed.WhitenedProblem;
import patina.options.Field;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;

/** What the Python package can ask for. Its keywords arrive as flags. Calls are only ever added, so that an earlier package keeps working. */
final class Calls {
    private static final int PROTOCOL = 1;
    private static final Command UNMIX =
            taking("unmix", "unmix", 0, List.of(Flag.SPECTRA, Flag.WAVELENGTHS_NM, Flag.METHOD, Flag.LEAST_SIGNAL));

    private final Session session;
    private final Monitor monitor;
    private final Handles handles = new Handles();
    private final ScanCalls scans;
    private final ModelCalls models;
    private final ScoringCalls scoring;

    Calls(Session session, Monitor monitor) throws IOException {
        this.session = session;
        this.monitor = monitor;
        scans = new ScanCalls(session.patina(), monitor, handles);
        models = new ModelCalls(session, monitor, handles);
        scoring = new ScoringCalls(session, monitor, handles);
    }

    /** Returns a call's flags, and the command whose help explains them. */
    static Command taking(String name, String explainedBy, int operands, List<Flag> flags) {
        return new Command(name, explainedBy, "", 0, operands, flags, (arguments, session) -> {});
    }

    Message answer(Message request) throws IOException {
        request.texts("release").forEach(handle -> handles.close(Integer.parseInt(handle)));
        String operation = request.text("operation").orElse("");
        return switch (operation) {
            case "hello" -> hello();
            case "open" -> scans.open(request);
            case "calibrate", "plan", "traces", "sound-speed", "outline", "reconstruct", "problem" ->
                scans.answer(operation, request);
            case "model" -> models.open(request);
            case "simulate", "solve", "whitened" -> models.answer(operation, request);
            case "forward", "adjoint", "inverse", "inverse-adjoint", "whiten", "whiten-adjoint" ->
                Message.of(models.apply(operation, request));
            case "steps" ->
                Message.of(handles.get(request, WhitenedProblem.class).steps());
            case "residual" ->
                Message.empty()
                        .with(
                                "residual",
                                handles.get(request, WhitenedProblem.class).residual(request.array()));
            case "unmix" -> unmix(request);
            case "score" -> scoring.score(request);
            case "benchmark" -> scoring.open(request);
            case "pair", "results", "compare" -> scoring.answer(operation, request);
            case "close" -> {
                handles.close(request.number("handle"));
                yield Message.empty();
            }
            default ->
                throw new InputException(
                        "This Patina does not know that call. Install the package from its python folder.");
        };
    }

    /** Tells the package which keywords each call has, and which of them take an array. */
    private static Message hello() {
        Map<String, List<String>> keywords = Stream.of(
                        ScanCalls.OPEN,
                        ScanCalls.CHOOSE,
                        UNMIX,
                        ModelCalls.MODEL,
                        ModelCalls.SIMULATE,
                        ModelCalls.SOLVE,
                        ScoringCalls.EVALUATE)
                .collect(Collectors.toMap(
                        Command::name, command -> Stream.concat(command.flags().stream(), Flag.GLOBAL.stream())
                                .map(Flag::key)
                                .toList()));
        return Message.empty()
                .with("protocol", PROTOCOL)
                .with("keywords", keywords)
                .with(
                        "tables",
                        Field.ALL.stream()
                                .filter(Field::takesFile)
                                .map(Field::name)
                                .toList());
    }

    private Message unmix(Message request) throws IOException {
        Arguments flags = request.flags(UNMIX);
        Unmixer unmixer = session.patina().unmixer(UnmixCommand.absorbers(flags), flags.numbers(Flag.WAVELENGTHS_NM));
        unmixer.warning().ifPresent(monitor::note);
        boolean masked = request.json().get("masked").getAsBoolean();
        List<FloatArray> images = request.frames();
        int count = images.size() - (masked ? 1 : 0);
        return Message.of(FloatArray.stack(unmixer.unmix(
                        images.subList(0, count), images.stream().skip(count).findFirst())))
                .with("names", unmixer.quantities());
    }
}
