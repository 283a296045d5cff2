package patina.batch;

import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import patina.saved.Report;
import patina.saved.TextTable;
import patina.spi.Monitor;

/** A study's table, and its page with a card for each scan. Those that are not done come first there. */
final class StudyReport {
    static final String REGIONS = "regions";
    private static final List<String> HEADER = List.of(
            "scan", "status", "output", "shape", "solver", "mean_residual", "worst_residual", "seconds", "notes");

    private final String title;
    private final List<List<String>> rows = new ArrayList<>();
    private final Map<String, String> failed = new LinkedHashMap<>();
    private final Map<String, Outcome> done = new LinkedHashMap<>();

    StudyReport(String title) {
        this.title = title;
    }

    /** Adds a scan with what holds of it, and those of its earlier results that were set aside. */
    void add(ScanEntry scan, Optional<Outcome> known, List<String> outdated) {
        String aside = outdated.isEmpty()
                ? ""
                : "Results of another input or other options are in " + String.join(" and ", outdated) + ".";
        String name = scan.label();
        if (known.filter(Outcome::succeeded).isPresent()) {
            Outcome outcome = known.orElseThrow();
            done.put(name, outcome);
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
        done.forEach((name, outcome) -> outcome.allNotes().stream()
                .filter(Monitor::isWarning)
                .forEach(note -> concerned
                        .computeIfAbsent(note, unused -> new ArrayList<>())
                        .add(name)));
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

    Map<String, byte[]> files() {
        Report report = new Report("Patina: " + title)
                .text(done.size() + " of " + rows.size() + " scans are done.")
                .file("study", new TextTable(HEADER, rows));
        failed.forEach((name, reason) -> report.card("Not done: " + name, new byte[0], List.of(reason)));
        done.forEach((name, outcome) -> report.card(
                name,
                Base64.getDecoder().decode(outcome.thumbnail()),
                Stream.concat(
                                Stream.of(outcome.shape() + " by " + outcome.solver() + ", residual "
                                        + TextTable.number(3, outcome.meanResidual())),
                                outcome.allNotes().stream())
                        .toList(),
                outcome.analysis().figures().stream()
                        .map(Base64.getDecoder()::decode)
                        .toList()));
        regions().ifPresent(table -> report.file(REGIONS, table));
        return report.files();
    }

    private Optional<TextTable> regions() {
        BiFunction<String, List<String>, List<String>> headed =
                (first, rest) -> Stream.concat(Stream.of(first), rest.stream()).toList();
        List<List<String>> lines = done.entrySet().stream()
                .flatMap(scan -> scan.getValue().analysis().table().stream()
                        .skip(1)
                        .map(row -> headed.apply(scan.getKey(), row)))
                .toList();
        return done.values().stream()
                .flatMap(outcome -> outcome.analysis().table().stream())
                .findFirst()
                .map(header -> new TextTable(headed.apply("scan", header), lines));
    }
}
