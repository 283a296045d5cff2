package patina.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import patina.batch.ScanEntry;
import patina.batch.ScanTree;
import patina.embed.Plan;
import patina.embed.Viewer;
import patina.engine.Stop;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Setting;
import patina.storage.Reference;

/** Serves a page to look at a scan and to try settings on it. */
final class ViewCommand {
    static final Command COMMAND = new Command(
            "view",
            "DATA[:NAME]|FOLDER",
            "Open a scan, a folder or a study in the browser, on this machine only",
            1,
            1,
            Flag.of(List.of(
                    List.of(Flag.PORT, Flag.NO_BROWSER, Flag.SET, Flag.SPECTRA, Flag.REGIONS, Flag.PLAN),
                    Flag.GEOMETRY,
                    Flag.CONDITIONING)),
            ViewCommand::run);

    private ViewCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        Viewer viewer = session.patina()
                .viewer()
                .orElseThrow(() -> new InputException(
                        "This needs the bundle patina-viewer, which is not installed. Add it to the plug-in folder."));
        int port = arguments
                .text(Flag.PORT)
                .map(Option.integer(Flag.PORT.toString(), 0, 0, 65_535, "")::parse)
                .orElse(0);
        // Other users can see a command's arguments, so the browser gets the token from a private file.
        Path redirect = Files.createTempFile("patina-", ".html");
        try (Viewer.Page page = serve(viewer, arguments, session, port)) {
            session.print(page.address().toString());
            session.monitor().note("The viewer is at that address until you press Ctrl+C.");
            if (!arguments.has(Flag.NO_BROWSER)) {
                Files.writeString(
                        redirect, "<!DOCTYPE html><meta http-equiv=refresh content=\"0;url=" + page.address() + "\">");
                browse(redirect, session);
            }
            Stop.awaitRequest();
        } finally {
            Files.deleteIfExists(redirect);
        }
    }

    private static Viewer.Page serve(Viewer viewer, Arguments arguments, Session session, int port) throws IOException {
        Viewer.Shelf shelf = shelf(arguments, session);
        Optional<Plan> plan = arguments.plan(session.patina());
        List<Setting> settings = arguments.choice().settings();
        return plan.isPresent()
                ? viewer.serve(session.patina(), shelf, plan.get(), arguments.options(), settings, port)
                : viewer.serve(session.patina(), shelf, arguments.options(), settings, port);
    }

    private static Viewer.Shelf shelf(Arguments arguments, Session session) throws IOException {
        String operand = arguments.operands().get(0);
        Path folder = Reference.of(operand).path();
        boolean many = Files.isDirectory(folder) && !session.patina().isScan(folder);
        List<ScanEntry> scans = many
                ? ScanTree.toView(
                        folder,
                        session.patina(),
                        arguments.inputs().stream().skip(1).toList(),
                        session.monitor()::note)
                : List.of(ScanEntry.of(operand));
        if (scans.isEmpty()) {
            throw new InputException("%s holds no scans. Give a file, or a folder that holds some.", folder);
        }
        Optional<Path> regions =
                arguments.text(Flag.REGIONS).map(text -> Reference.of(text).path());
        if (regions.filter(Files::isRegularFile).isPresent()) {
            throw new InputException(
                    "The viewer keeps regions in a folder. Give one with --regions, and load a file from the page.");
        }
        if (regions.isPresent()) {
            Files.createDirectories(regions.get());
        }
        return new Viewer.Shelf(
                scans.stream()
                        .map(scan -> new Viewer.Entry(scan.name(), scan.reference()))
                        .toList(),
                Optional.of(folder).filter(root -> many && !ScanTree.isStudy(root)),
                regions,
                arguments.names(Flag.SPECTRA));
    }

    private static void browse(Path page, Session session) {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String opener = system.contains("mac") ? "open" : system.startsWith("win") ? "explorer" : "xdg-open";
        try {
            new ProcessBuilder(opener, page.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException none) {
            session.monitor().note("No browser could be started; open the address yourself.");
        }
    }
}
