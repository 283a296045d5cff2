package patina.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.host.Container;
import patina.host.Installation;
import patina.host.Plugins;
import patina.host.Selection;
import patina.options.ScanOptions;
import patina.saved.Report;
import patina.scan.OutputFile;
import patina.scan.SetupResolver;
import patina.spi.Monitor;
import patina.spi.Setup;
import patina.storage.AtomicFile;

/** What an experiment works with: the plug-ins, a monitor, and the call that its outputs record and whose inputs they spare. */
public final class Workbench {
    private final Installation installation;
    private final List<Path> bundles;
    private final Container container;
    private final Monitor monitor;
    private final String command;
    private final List<String> inputs;

    /** Starts the framework. The inputs are named as {@code FILE} or {@code FILE:NAME}. */
    public Workbench(
            Patina patina,
            Installation installation,
            List<Path> bundles,
            Monitor monitor,
            String command,
            List<String> inputs) {
        this.installation = installation;
        this.bundles = bundles;
        this.monitor = monitor;
        this.command = command;
        this.inputs = new ArrayList<>(inputs);
        container = patina.adapt(Container.class).orElseThrow();
    }

    /** Adds to the files that no output may replace. */
    public void spare(List<String> files) {
        inputs.addAll(files);
    }

    static Selection selection(Choice choice) {
        return new Selection(
                choice.components(), choice.settings(), List.of(), choice.weightsFile(), choice.tensorDevice(), 0);
    }

    Installation installation() {
        return installation;
    }

    List<Path> bundles() {
        return bundles;
    }

    Container container() {
        return container;
    }

    Plugins plugins() {
        return new Plugins(container);
    }

    Monitor monitor() {
        return monitor;
    }

    void note(String message) {
        monitor.note(message);
    }

    String command() {
        return command;
    }

    OutputFile output(Path file) throws IOException {
        return new OutputFile(file, inputs, plugins());
    }

    /** Refuses a file that cannot be written or is an input. */
    void checkOutput(Path file) throws IOException {
        OutputFile.check(file, inputs);
    }

    /** Refuses a folder in which no report can be written. */
    public void checkReportFolder(Path folder) throws IOException {
        checkOutput(folder.resolve(Report.PAGE));
    }

    /** Refuses a folder whose record is an input. */
    public void checkRecordFolder(Path folder) throws IOException {
        checkOutput(folder.resolve(EvaluationRecord.FILE));
    }

    /** Writes a report's files, once none of them has turned out to be an input. */
    void write(Report report, Path folder) throws IOException {
        Map<String, byte[]> files = report.files();
        for (String name : files.keySet()) {
            checkOutput(folder.resolve(name));
        }
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            AtomicFile.write(folder.resolve(file.getKey()), file.getValue());
        }
        note("Wrote " + String.join(", ", files.keySet()) + " in " + folder);
    }

    Setup phantomSetup(ScanOptions options) {
        return SetupResolver.forPhantoms(options, plugins(), this::note);
    }
}
