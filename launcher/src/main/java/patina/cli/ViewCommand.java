package patina.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import patina.embed.Viewer;
import patina.engine.Stop;
import patina.spi.InputException;
import patina.spi.Option;

/** Serves a page to look at a scan and to try settings on it. */
final class ViewCommand {
    static final Command COMMAND = new Command(
            "view",
            "DATA[:NAME]",
            "Open a scan in the browser, on this machine only",
            1,
            1,
            Flag.of(List.of(List.of(Flag.PORT, Flag.NO_BROWSER, Flag.SET), Flag.GEOMETRY, Flag.CONDITIONING)),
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
        try (Viewer.Page page = viewer.serve(
                session.patina(),
                arguments.operands().get(0),
                arguments.options(),
                arguments.choice().settings(),
                port)) {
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
