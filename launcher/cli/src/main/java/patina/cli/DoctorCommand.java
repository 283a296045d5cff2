package patina.cli;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.module.ModuleFinder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.embed.Model;
import patina.embed.Patina;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.engine.Memory;
import patina.engine.Torch;
import patina.host.Installation;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.saved.TextTable;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;

/** Checks this machine and this installation, and says what to do about whatever is wrong. */
final class DoctorCommand {
    static final Command COMMAND =
            new Command("doctor", "", "Check this machine and this installation", 0, 0, List.of(), DoctorCommand::run);

    private static final int LEAST_GLIBC = 29;
    private static final double LEAST_BYTES = 2e9;
    private static final int SIDE = 41;

    private enum State {
        OK,
        /** It works, but more slowly or not for everything. */
        NOTE,
        PROBLEM
    }

    private record Result(State state, String text) {
        static Result of(boolean fine, String found, State otherwise, String remedy) {
            return fine ? new Result(State.OK, found) : new Result(otherwise, found + " " + remedy);
        }
    }

    @FunctionalInterface
    private interface Check {
        Result run() throws IOException;
    }

    private final List<List<String>> rows = new ArrayList<>();
    private int problems;

    private DoctorCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        DoctorCommand doctor = new DoctorCommand();
        doctor.check(
                "Installation",
                () -> new Result(State.OK, "Patina " + Installation.version() + " in " + session.home()));
        doctor.check("System", DoctorCommand::system);
        doctor.check("C library", DoctorCommand::library);
        doctor.check("Vector loops", DoctorCommand::vectors);
        doctor.check(
                "bfloat16",
                () -> Result.of(
                        Torch.hasBfloat16(),
                        Torch.hasBfloat16() ? "Networks use it." : "None was found.",
                        State.NOTE,
                        "Networks run in float32, at about half the speed."));
        doctor.check("Memory", DoctorCommand::memory);
        doctor.check("Class archive", DoctorCommand::archive);
        doctor.check("libtorch", () -> libtorch(session));
        doctor.check("Plug-ins", () -> plugins(session));
        doctor.check("Reconstruction", () -> reconstruction(session.patina(), false));
        doctor.check("Figures", () -> reconstruction(session.patina(), true));
        session.print(new TextTable(List.of("check", "state", "found"), doctor.rows).aligned());
        if (doctor.problems > 0) {
            throw new IOException("Of these checks, " + doctor.problems + " found a problem");
        }
    }

    private void check(String name, Check check) {
        Result result;
        try {
            result = check.run();
        } catch (IOException | RuntimeException | LinkageError e) {
            result = new Result(State.PROBLEM, String.valueOf(e.getMessage()).replace('\n', ' '));
        }
        problems += result.state == State.PROBLEM ? 1 : 0;
        rows.add(List.of(name, result.state.name().toLowerCase(Locale.ROOT), result.text));
    }

    private static Result system() {
        return new Result(
                State.OK,
                Stream.of("os.name", "os.version", "os.arch")
                                .map(System::getProperty)
                                .collect(Collectors.joining(" ")) + ", " + Torch.threads() + " threads, Java "
                        + System.getProperty("java.version"));
    }

    private static Result library() {
        if (!System.getProperty("os.name").equals("Linux")) {
            return new Result(State.OK, "The system's own.");
        }
        String said;
        try {
            said = new String(
                    new ProcessBuilder("/usr/bin/getconf", "GNU_LIBC_VERSION")
                            .start()
                            .getInputStream()
                            .readAllBytes(),
                    StandardCharsets.US_ASCII);
        } catch (IOException unknown) {
            said = "";
        }
        return Pattern.compile("glibc 2\\.(\\d+)")
                .matcher(said)
                .results()
                .findFirst()
                .map(version -> Result.of(
                        Integer.parseInt(version.group(1)) >= LEAST_GLIBC,
                        version.group() + ".",
                        State.PROBLEM,
                        "libtorch needs 2." + LEAST_GLIBC
                                + ". Take Debian 11, Ubuntu 20.04, Rocky 9 or later, or a container of one."))
                .orElse(new Result(State.NOTE, "No glibc was found. libtorch runs on no other C library."));
    }

    private static Result vectors() {
        boolean loadable = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
                || (ModuleFinder.ofSystem().find("jdk.incubator.vector").isPresent()
                        && Object.class.getModule().isExported("jdk.internal.module", DoctorCommand.class.getModule()));
        int bits = 8 * Integer.parseInt(option("MaxVectorSize"));
        return loadable
                ? Result.of(
                        bits >= 256, "In use, with " + bits + " bits.", State.NOTE, "A processor with AVX2 is faster.")
                : new Result(
                        State.NOTE,
                        "Not in use. Start Patina by its launcher, with a Java that has jdk.incubator.vector.");
    }

    private static Result memory() {
        double free = Memory.available();
        return Result.of(
                free >= LEAST_BYTES,
                String.format(
                        Locale.ROOT,
                        "%.1f GB can be had, and the heap may take %.1f GB.",
                        free / 1e9,
                        Runtime.getRuntime().maxMemory() / 1e9),
                State.NOTE,
                "Volumes need more. Close other programs, or ask the cluster for more.");
    }

    private static Result archive() {
        Optional<Path> archive =
                ClassArchive.file().filter(file -> file.toFile().length() > 0);
        if (archive.isEmpty()) {
            return new Result(
                    State.NOTE,
                    "There is none"
                            + ClassArchive.file().map(file -> " at " + file).orElse("")
                            + ", so starts are slower. Set PATINA_CACHE to an empty folder that you may write to.");
        }
        return new Result(
                State.OK,
                (option("SharedArchiveFile").isEmpty() ? "Made for the next start: " : "In use: ") + archive.get());
    }

    private static String option(String name) {
        return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption(name)
                .getValue();
    }

    private static Result libtorch(Session session) {
        Choice.auto().device("auto");
        Path own = session.home().resolve("libtorch");
        return new Result(State.OK, "It loads from " + (Files.isDirectory(own) ? own : Torch.cache()) + ".");
    }

    private static Result plugins(Session session) throws IOException {
        List<String> problems = session.patina().problems();
        String found = session.patina().components().size() + " components. Your own bundles go into "
                + Installation.userPlugins().stream().map(Path::toString).collect(Collectors.joining(" or ")) + ".";
        return Result.of(
                problems.isEmpty(),
                found,
                State.PROBLEM,
                String.join(" ", problems) + " Replace or remove such bundles.");
    }

    /** Simulates a blob in a ring, and looks for it in the image or draws that. */
    private static Result reconstruction(Patina patina, boolean drawn) throws IOException {
        ScanOptions options = ScanOptions.parse(Stream.of(
                                "sensor=ring",
                                "detectors=96",
                                "radius=4e-3",
                                "pixel=1e-4",
                                "dt=25e-9",
                                "waves=3d",
                                "sound-speed=1500")
                        .map(Setting::parse)
                        .toList())
                .with(Field.SIZE, List.of(SIDE, SIDE));
        int peak = 15 * SIDE + 24;
        FloatArray blob = FloatArray.generate(
                i -> Math.exp(-(Math.pow(Math.floorDiv(i, SIDE) - 15, 2) + Math.pow(i % SIDE - 24, 2)) / 8),
                SIDE,
                SIDE);
        Path folder = Files.createTempDirectory("patina-");
        try (Model model = patina.model(Optional.empty(), options, Choice.auto(), Monitor.NONE);
                ScanFile scan = patina.scan(
                        FloatArray.of(
                                model.forward(blob.values()), model.setup().dataShape()),
                        Optional.empty(),
                        options,
                        Monitor.NONE);
                ScanReconstructor direct = scan.reconstructor(Choice.auto().solver("direct"))) {
            if (drawn) {
                direct.write(folder.resolve("image.png"));
                return new Result(State.OK, "A picture with labels can be drawn.");
            }
            FloatArray image = direct.image(0, 0);
            double height = image.values()[peak];
            return Result.of(
                    height == image.statistics().getMax() && Math.abs(height - 1) < 0.2,
                    String.format(Locale.ROOT, "A blob of height 1 comes back with %.2f in its place.", height),
                    State.PROBLEM,
                    "Remove your own plug-ins, or install Patina again.");
        } catch (InputException missing) {
            return new Result(State.NOTE, "This could not be tried. " + missing.getMessage());
        } finally {
            Installation.delete(folder);
        }
    }
}
