package patina.experiments;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.embed.Choice;
import patina.host.Installation;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.scan.InputFile;
import patina.services.Dataset;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.storage.AtomicFile;
import patina.storage.Reference;
import patina.storage.TextFile;

/** All that decided a comparison, as a file from which it can be run again. Its paths count from its own folder. */
public final class EvaluationRecord {
    /** Its name in a report's folder. */
    public static final String FILE = "record.json";

    private static final String FORMAT = "patina-evaluation";
    private static final int VERSION = 1;
    private static final Gson GSON = new GsonBuilder()
            .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
            .setPrettyPrinting()
            .disableHtmlEscaping()
            .create();

    private final Path file;
    private final Layout stored;

    /** The names of these records are part of the format. */
    private record Layout(
            String format,
            int formatVersion,
            String patina,
            String command,
            Input data,
            @Nullable String split,
            @Nullable Double snrDb,
            @Nullable Integer limit,
            int seed,
            List<String> setup,
            List<Table> tables,
            List<Row> methods,
            JsonElement scores) {}

    private record Input(String file, String sha256) {}

    /** A part of the setup that lies in a file. */
    private record Table(String field, Input input) {}

    private record Row(
            String label,
            List<String> components,
            List<String> settings,
            List<String> sharedSettings,
            @Nullable Input weights,
            @Nullable String weightsSha256,
            @Nullable Input images) {}

    private EvaluationRecord(Path file, Layout stored) {
        this.file = file;
        this.stored = stored;
    }

    static void write(Workbench bench, Evaluation evaluation, Comparison comparison, Path folder) throws IOException {
        Path file = folder.resolve(FILE);
        bench.checkOutput(file);
        ScanOptions options = evaluation.options();
        List<Table> tables = new ArrayList<>();
        for (Field<?> field : Field.ALL) {
            Optional<String> table = options.file(field);
            table.ifPresent(reference -> tables.add(new Table(field.name(), input(reference, folder))));
            options = table.isPresent() ? options.without(field) : options;
        }
        Layout stored = new Layout(
                FORMAT,
                VERSION,
                Installation.version(),
                bench.command(),
                input(evaluation.reference(), folder),
                evaluation
                        .part()
                        .split()
                        .map(split -> split.name().toLowerCase(Locale.ROOT))
                        .orElse(null),
                comparison.benchmark().snr().orElse(null),
                evaluation.part().limit().orElse(null),
                evaluation.part().seed(),
                texts(options.settings()),
                tables,
                IntStream.range(0, evaluation.methods().size())
                        .mapToObj(i -> row(
                                evaluation.methods().get(i), comparison.scores().get(i), folder))
                        .toList(),
                comparison.rows());
        AtomicFile.writeText(file, out -> out.write(GSON.toJson(stored) + "\n"));
    }

    private static Row row(Method method, Score score, Path folder) {
        Selection selection = method instanceof Method.Solved solved ? solved.selection() : Selection.NONE;
        return new Row(
                method.label(),
                texts(selection.names().stream()
                        .filter(name -> !name.value().equals(Selection.AUTO)
                                || name.key().equals(Role.SOLVER.key()))
                        .toList()),
                texts(selection.settings()),
                texts(selection.hints()),
                selection
                        .weights()
                        .map(weights -> input(weights.toString(), folder))
                        .orElse(null),
                score.weights().orElse(null),
                method instanceof Method.Stored images ? input(images.reference(), folder) : null);
    }

    private static Input input(String reference, Path folder) {
        Path file = InputFile.pathOf(reference).toAbsolutePath().normalize();
        Path base = folder.toAbsolutePath().normalize();
        Path way = Objects.equals(file.getRoot(), base.getRoot()) ? base.relativize(file) : file;
        return new Input(
                way.toString().replace(File.separatorChar, '/')
                        + Reference.of(reference).name().map(name -> ":" + name).orElse(""),
                digest(file));
    }

    /** Tells whether a reference names a record, and not data. */
    public static boolean isOne(String reference) {
        return reference.toLowerCase(Locale.ROOT).endsWith(".json");
    }

    public static EvaluationRecord read(Path file) {
        Layout stored;
        try {
            stored = Objects.requireNonNull(GSON.fromJson(TextFile.read(file), Layout.class));
        } catch (IOException | RuntimeException e) {
            throw damaged(file, e);
        }
        if (!FORMAT.equals(stored.format)) {
            throw new InputException(
                    "%s is no record of 'patina evaluate'. Give a data set, or a report's %s.", file, FILE);
        } else if (stored.formatVersion != VERSION) {
            throw new InputException(
                    "%s has format version %d, but this Patina reads version %d. Use the Patina that made it.",
                    file, stored.formatVersion, VERSION);
        }
        return new EvaluationRecord(file, stored);
    }

    /** Returns the comparison again, or refuses if a file has changed. A file that may be code is loaded only if the user's choice names it. */
    public Evaluation evaluation(Workbench bench, Choice choice) {
        try {
            ScanOptions options = ScanOptions.parse(Stream.concat(
                            settings(stored.setup).stream(),
                            stored.tables.stream().map(table -> new Setting(table.field, found(table.input))))
                    .toList());
            return new Evaluation(
                    found(stored.data),
                    options,
                    new Benchmark.Part(
                            Optional.ofNullable(stored.split)
                                    .map(name -> Dataset.Split.valueOf(name.toUpperCase(Locale.ROOT))),
                            Optional.ofNullable(stored.snrDb),
                            Optional.ofNullable(stored.limit),
                            stored.seed),
                    stored.methods.stream()
                            .map(row -> method(bench, row, choice))
                            .toList());
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw damaged(file, e);
        }
    }

    private Method method(Workbench bench, Row row, Choice choice) {
        if (row.images != null) {
            return new Method.Stored(Objects.requireNonNull(row.label), found(row.images));
        }
        Stream.concat(settings(row.settings).stream(), settings(row.sharedSettings).stream())
                .filter(setting -> !choice.settings().contains(setting)
                        && !bench.plugins().takingFileOf(setting, List.of()).isEmpty())
                .findFirst()
                .ifPresent(setting -> {
                    throw new InputException(
                            "The record names the file %s. Such a file may be code, so only you can name it. If you trust it, add --set %s.",
                            setting.value(), setting);
                });
        return new Method.Solved(
                Objects.requireNonNull(row.label),
                new Selection(
                        settings(row.components),
                        settings(row.settings),
                        settings(row.sharedSettings),
                        Optional.ofNullable(row.weights).map(this::found).map(Path::of),
                        choice.tensorDevice(),
                        0));
    }

    /** Warns of what the record's files do not pin: Patina's version and its shipped weights. */
    public void compare(Workbench bench, Comparison again) {
        if (!Installation.version().equals(stored.patina)) {
            bench.note("Warning: the record is from Patina " + stored.patina + ", so the scores may differ.");
        }
        IntStream.range(0, stored.methods.size())
                .filter(i -> !again.scores()
                        .get(i)
                        .weights()
                        .equals(Optional.ofNullable(stored.methods.get(i).weightsSha256)))
                .forEach(i -> bench.note("Warning: the row '"
                        + again.scores().get(i).solver() + "' ran with other weights than the record has."));
    }

    private String found(Input input) {
        String reference = Reference.beside(file, input.file).toString();
        Path path = InputFile.pathOf(reference);
        if (!Files.isRegularFile(path)) {
            throw new InputException(
                    "The record needs %s, counted from its own folder. Put that file there.", input.file);
        } else if (!digest(path).equals(input.sha256)) {
            throw new InputException(
                    "%s has changed since the record was made, so the scores would not be the same.", input.file);
        }
        return reference;
    }

    private static String digest(Path file) {
        try {
            return MoreFiles.asByteSource(file).hash(Hashing.sha256()).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static InputException damaged(Path file, Exception cause) {
        return new InputException("The record %s is missing, damaged or cut short.", file).causedBy(cause);
    }

    private static List<String> texts(List<Setting> settings) {
        return settings.stream().map(Setting::toString).toList();
    }

    private static List<Setting> settings(List<String> texts) {
        return texts.stream().map(Setting::parse).toList();
    }
}
