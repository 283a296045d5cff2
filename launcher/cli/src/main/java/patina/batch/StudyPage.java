package patina.batch;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.saved.Report;
import patina.saved.TextTable;
import patina.storage.AtomicFile;

/** A study's page, with a card for each scan. Figures lie in a folder beside it, and a browser loads each only when it comes into view. */
final class StudyPage {
    private static final String FIGURES = "report-figures";

    private final Path figures;
    private final Writer out;
    private final Set<Path> linked = new HashSet<>();

    private StudyPage(Path figures, Writer out) {
        this.figures = figures;
        this.out = out;
    }

    /** Writes the scans that are not done first, each with its reason. */
    static void write(Path folder, String summary, Map<String, String> failed, List<ScanEntry> done, Records records)
            throws IOException {
        Set<Path> linked = new HashSet<>();
        AtomicFile.writeText(folder.resolve(Report.PAGE), out -> {
            StudyPage page = new StudyPage(folder.resolve(FIGURES), out);
            out.write(Report.opening("Patina: " + folder.getFileName()) + paragraphs(List.of(summary)));
            for (Map.Entry<String, String> scan : failed.entrySet()) {
                out.write(card("Not done: " + scan.getKey(), paragraphs(List.of(scan.getValue()))));
            }
            for (ScanEntry scan : done) {
                Optional<Outcome> outcome = records.read(scan.name());
                if (outcome.isPresent()) {
                    page.add(scan.label(), outcome.get());
                }
            }
            out.write(Report.CLOSING);
            linked.addAll(page.linked);
        });
        removeOthers(folder.resolve(FIGURES), linked);
    }

    /** A card with figures takes a row of its own. */
    private void add(String name, Outcome outcome) throws IOException {
        String thumbnail = "<img alt=\"Its first image\" loading=\"lazy\" src=\"data:image/png;base64,"
                + TextTable.escape(outcome.thumbnail()) + "\">";
        String lines = paragraphs(Stream.concat(
                        Stream.of(outcome.shape() + " by " + outcome.solver() + ", residual "
                                + TextTable.number(3, outcome.meanResidual())),
                        outcome.allNotes().stream())
                .toList());
        if (outcome.analysis().figures().isEmpty()) {
            out.write(card(name, thumbnail + lines));
            return;
        }
        out.write("<section>" + card(name, thumbnail));
        for (String figure : outcome.analysis().figures()) {
            out.write("<img alt=\"Its sO2 or its regions\" loading=\"lazy\" src=\"" + FIGURES + "/"
                    + store(Base64.getDecoder().decode(figure)) + "\">");
        }
        out.write("<div>" + lines + "</div></section>\n");
    }

    /** A figure is named by its digest, so one that is there is not written again. */
    private String store(byte[] png) throws IOException {
        Path file = figures.resolve(Hashing.sha256().hashBytes(png).toString().substring(0, 24) + ".png");
        if (file.toFile().length() != png.length) {
            Files.createDirectories(figures);
            Files.write(file, png);
        }
        linked.add(file);
        return file.getFileName().toString();
    }

    private static void removeOthers(Path figures, Set<Path> linked) throws IOException {
        if (Files.isDirectory(figures)) {
            try (Stream<Path> files = Files.list(figures)) {
                files.filter(file ->
                                file.getFileName().toString().matches("[0-9a-f]{24}\\.png") && !linked.contains(file))
                        .forEach(file -> file.toFile().delete());
            }
            // This removes only a folder that is empty.
            figures.toFile().delete();
        }
    }

    private static String card(String heading, String content) {
        return "<figure><b>" + TextTable.escape(heading) + "</b>" + content + "</figure>\n";
    }

    private static String paragraphs(List<String> lines) {
        return lines.stream()
                .map(line -> "<p>" + TextTable.escape(line) + "</p>\n")
                .collect(Collectors.joining());
    }
}
