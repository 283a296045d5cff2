package patina.cli;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import patina.embed.Patina;
import patina.saved.TextTable;
import patina.spi.InputException;

/** Lists what is installed. */
final class PluginsCommand {
    static final Command COMMAND = new Command(
            "plugins",
            "[NAME]",
            "List the installed components, or show the options of one",
            0,
            1,
            List.of(Flag.JSON),
            PluginsCommand::run);

    private record Row(String role, String name, String bundle, String version, String description) {}

    private PluginsCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        List<Patina.Details> entries = session.patina().details().stream()
                .filter(entry -> arguments.operands().isEmpty()
                        || arguments.operands().contains(entry.component().name()))
                .toList();
        if (entries.isEmpty() && !arguments.operands().isEmpty()) {
            throw new InputException(
                    "No component is named '%s'. See 'patina plugins'.",
                    arguments.operands().get(0));
        }
        List<Row> rows = entries.stream()
                .map(entry -> new Row(
                        entry.component().role(),
                        entry.component().name(),
                        entry.component().bundle(),
                        entry.version(),
                        entry.description()))
                .toList();
        if (arguments.has(Flag.JSON)) {
            session.print(new GsonBuilder()
                    .setPrettyPrinting()
                    .disableHtmlEscaping()
                    .create()
                    .toJson(rows));
            return;
        }
        session.print(new TextTable(
                        List.of("role", "name", "bundle", "version", "description"),
                        rows.stream()
                                .map(row ->
                                        List.of(row.role(), row.name(), row.bundle(), row.version(), row.description()))
                                .toList())
                .aligned());
        if (!arguments.operands().isEmpty()) {
            session.print("\n"
                    + new TextTable(
                                    List.of("--set", "takes", "meaning"),
                                    entries.stream()
                                            .flatMap(PluginsCommand::options)
                                            .toList())
                            .aligned());
        }
    }

    private static Stream<List<String>> options(Patina.Details entry) {
        return entry.options().stream()
                .map(option -> List.of(
                        entry.component().role() + "." + option.defaultSetting(),
                        option.allowed(),
                        option.description()));
    }
}
