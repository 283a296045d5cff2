package patina.batch;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import patina.saved.TextTable;
import patina.spi.Monitor;
import patina.storage.AtomicFile;

/** A study's tables and its page. It holds a few lines for each scan, and reads all else from the records as it writes. */
final class StudyReport {
    private static final String REGIONS = "regions.csv";
    private static final List<String> HEADER = List.of(
            "scan", "status", "output", "shape", "solver", "mean_residual", "worst_residual", "seconds", "notes");

    private final List<List<String>> rows = new ArrayList<>();
    private final Map<String, String> failed = new LinkedHashMap<>();
    private final List<Done> done = new ArrayList<>();

    private record Done(ScanEntry scan, List<String> notes, boolean measured) {}

    /** Adds a scan with what holds of it, and those of its earlier results that were set aside. */
    void add(ScanEntry scan, Optional<Outcome> known, List<String> outdated) {
        String aside = outdated.isEmpty()
                ? ""
                : "Results of another input or other options are in " + String.join(" and ", outdated) + ".";
        String name = scan.label();
        if (known.filter(Outcome::succeeded).isPresent()) {
            Outcome outcome = known.orElseThrow();
            done.add(new Done(scan, outcome.allNotes(), outcome.analysis().tableBytes() > 0));
            rows.add(List.of(
                    name,
                    "done",
                    scan.name() + ".h5",
                    outcome.shape(),
                    outcome.solver(),
                    TextTable.number(4, outcome.meanResidual()),
                    TextTable.number(4, outcome.worstResidual()),
                    TextTable.number(2, outcome.seconds()),
                    (String.join(" ", outcome.allNotes()) + " " + aside).strip()));
        } else {
            String reason = known.map(Outcome::error).orElse("It has not been run with this input and these options.");
            failed.put(name, (reason + " " + aside).strip());
            String status = known.isPresent() ? "failed" : outdated.isEmpty() ? "missing" : "outdated";
            rows.add(List.of(
                    name,
                    status,
                    status.equals("outdated") ? outdated.get(0) : "",
                    "",
                    "",
                    "",
                    "",
                    "",
                    (reason + " " + aside).strip()));
        }
    }

    List<String> failures() {
        return failed.entrySet().stream()
                .map(each -> TextTable.printable(each.getKey() + ": " + each.getValue()))
                .toList();
    }

    int size() {
        return rows.size();
    }

    int done() {
        return done.size();
    }

    /** Returns a line for each warning with the first scan that it concerns, and one for results that are out of date. */
    List<String> warnings() {
        Map<String, List<String>> concerned = new LinkedHashMap<>();
        done.forEach(each -> each.notes.stream().filter(Monitor::isWarning).forEach(note -> concerned
                .computeIfAbsent(note, unused -> new ArrayList<>())
                .add(each.scan.label())));
        rows.stream().filter(row -> row.get(1).equals("outdated")).forEach(row -> concerned
                .computeIfAbsent(
                        "Warning: results that are out of date have moved to " + Records.OUTDATED + "/.",
                        unused -> new ArrayList<>())
                .add(row.get(0)));
        return concerned.entrySet().stream()
                .map(each -> each.getKey() + " (" + each.getValue().get(0)
                        + (each.getValue().size() > 1
                                ? " and " + (each.getValue().size() - 1) + " more)"
                                : ")"))
                .toList();
    }

    /** Writes the page last, so that all that it links to is there. */
    void write(Path folder, Records records) throws IOException {
        AtomicFile.writeText(folder.resolve("study.csv"), out -> out.write(new TextTable(HEADER, rows).csv()));
        List<Path> tables = done.stream()
                .filter(Done::measured)
                .map(each -> records.table(each.scan.name()))
                .toList();
        if (tables.isEmpty()) {
            records.setAside(REGIONS);
        } else {
            AtomicFile.writeText(folder.resolve(REGIONS), out -> join(tables, out));
        }
        StudyPage.write(
                folder,
                done.size() + " of " + rows.size() + " scans are done.",
                failed,
                done.stream().map(Done::scan).toList(),
                records);
    }

    private static void join(List<Path> tables, Writer out) throws IOException {
        for (int i = 0; i < tables.size(); i++) {
            try (BufferedReader in = Files.newBufferedReader(tables.get(i))) {
                String header = in.readLine();
                out.write(i == 0 ? header + "\n" : "");
                in.transferTo(out);
            }
        }
    }
}
