package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Suppliers;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.cli.Main;
import patina.embed.Patina;
import patina.host.Installation;
import patina.spi.FloatArray;

/** Drives the packaged launcher with its real bundles, in this process or in one of its own, inside a scratch folder. */
final class Cli {
    static final Path ROOT = Path.of(System.getProperty("patina.root"));
    static final Path HOME = ROOT.resolve("launcher/distribution/target/install/patina");
    static final Path RESOURCES = ROOT.resolve("launcher/distribution/src/test/resources");

    /** A small line setup's flags, without its size. */
    static final String LINE = " --pixel 1e-4 --dt 47.17e-9 --sound-speed 1500";

    static final String PYTHON = "/usr/bin/python3";

    /** One framework serves all calls in this process, so that the bundles' classes are loaded and compiled once. */
    static final Supplier<Patina> SHARED = Suppliers.memoize(() -> {
        try {
            return Patina.open(HOME);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    });

    final Path folder;

    record Result(int exit, String out, String err) {}

    Cli(Path folder) {
        this.folder = folder;
    }

    /** Marks the tests that only {@code -Pfull} runs. */
    static final String FULL = "full";

    /** Returns a file of the shared data. */
    static Path shared(String name) {
        Path file = ROOT.resolveSibling("shared/data").resolve(name);
        require(Files.exists(file), "../shared/data/" + name + " is absent");
        return file;
    }

    /** Skips a test whose needs are not met, or fails it under {@code -Pfull}. */
    static void require(boolean met, String otherwise) {
        assertThat(met || !Boolean.getBoolean("patina.full")).as(otherwise).isTrue();
        assumeTrue(met, otherwise);
    }

    /** Returns a program on the PATH or among the system's. Without it, the test is skipped with a word on what to install. */
    static Path tool(String name) {
        Optional<Path> found = Stream.of(
                        (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isEmpty()) {
            System.err.println("Skipping a test, since " + name + " is not installed. .ci/run installs it.");
        }
        require(found.isPresent(), name + " is not installed");
        return found.orElseThrow();
    }

    /** Returns the Python that has the libraries of python/tests/requirements.txt. Without one, the test is skipped. */
    static String peers() {
        return peers("PATINA_TEST_PYTHON", "requirements.txt");
    }

    static String peers(String variable, String requirements) {
        String python = System.getenv().getOrDefault(variable, "");
        if (python.isEmpty()) {
            System.err.println("Skipping a test, since " + variable + " names no Python with python/tests/"
                    + requirements + ". .ci/run makes one.");
        }
        require(!python.isEmpty(), variable + " is not set");
        return python;
    }

    /** Splits a call at spaces. {@code @name} is a file in the folder, and each {@code {}} takes one of the paths. */
    List<String> words(String call, Path... paths) {
        Iterator<Path> rest = List.of(paths).iterator();
        return Stream.of(call.strip().split(" +"))
                .map(word -> word.startsWith("@")
                        ? folder + File.separator + word.substring(1)
                        : word.startsWith("{}") ? rest.next() + word.substring(2) : word)
                .toList();
    }

    Result run(String call, Path... paths) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exit = Main.run(
                new Installation(HOME),
                Optional.of(SHARED.get()),
                words(call, paths),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
        return new Result(exit, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    Result ok(String call, Path... paths) {
        Result result = run(call, paths);
        assertThat(result.exit())
                .as("exit code of %s, which said: %s", call, result.err())
                .isZero();
        return result;
    }

    /** Runs a call that writes an NPY file, and returns its array. */
    FloatArray array(String call, Path... paths) {
        ok(call + " -o @result.npy", paths);
        return Npy.read(folder.resolve("result.npy"));
    }

    /** Returns one column of a scoring command's JSON, by solver. */
    Map<String, Double> scores(String column, String call, Path... paths) {
        return JsonParser.parseString(ok(call + " --json", paths).out()).getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject)
                .collect(Collectors.toMap(row -> row.get("solver").getAsString(), row -> row.get(column)
                        .getAsDouble()));
    }

    /** Runs such a program, with the functions of scans.py at hand. */
    void scans(String program) throws IOException {
        python(Files.readString(RESOURCES.resolve("scans.py")) + program);
    }

    /** Runs a program with Debian's Python, which has the libraries that users make their files with. */
    void python(String program) throws IOException {
        if (!Files.exists(Path.of(PYTHON))) {
            System.err.println("Skipping a test, since " + PYTHON + " is absent.");
        }
        require(Files.exists(Path.of(PYTHON)), PYTHON + " is absent");
        // Most of a short program's time goes into its imports, so it gets only those that it names.
        String imports = Stream.of("h5py", "json", "nibabel", "scipy.io", "tifffile")
                .filter(module -> program.contains(module.replace(".io", "")))
                .collect(Collectors.joining("\nimport ", "import numpy as np\nimport ", "\n"))
                .replace("import \n", "");
        Result result = Python.run(imports + program, folder);
        // Only the libraries that .ci/run installs may be absent. Any other module that is missing is a fault of the
        // test.
        Matcher absent = Pattern.compile(
                        "ModuleNotFoundError: No module named '(h5py|nibabel|numpy|scipy|tifffile|torch|jpype)'")
                .matcher(result.err());
        if (absent.find()) {
            System.err.println("Skipping a test, since Python lacks " + absent.group(1) + ". .ci/run installs it.");
            require(false, "Python lacks " + absent.group(1));
        }
        assertThat(result.exit()).as(result.err()).isZero();
    }

    void save(String name, FloatArray array) {
        Npy.write(folder.resolve(name), array);
    }

    ProcessBuilder process(Path home, String call, Path... paths) {
        return new ProcessBuilder(
                        Stream.concat(Stream.of(home.resolve("bin/patina").toString()), words(call, paths).stream())
                                .toList())
                .directory(folder.toFile());
    }

    /** Prepares a script that finds {@code patina} on its PATH. */
    ProcessBuilder shell(String script) {
        ProcessBuilder shell = new ProcessBuilder("sh", "-ec", script).directory(folder.toFile());
        shell.environment().merge("PATH", HOME.resolve("bin").toString(), (old, bin) -> bin + File.pathSeparator + old);
        shell.environment().put("PATINA_HOME", HOME.toString());
        return shell;
    }

    static Result finish(ProcessBuilder builder) throws IOException {
        Process process = builder.start();
        CompletableFuture<String> err =
                CompletableFuture.supplyAsync(() -> text(process.getErrorStream()), work -> new Thread(work).start());
        String out = text(process.getInputStream());
        return new Result(process.onExit().join().exitValue(), out, err.join());
    }

    private static String text(InputStream in) {
        try (in) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
