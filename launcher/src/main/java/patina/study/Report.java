package patina.study;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import patina.storage.AtomicFile;

/** A folder of results: tables as CSV, figures as PNG, and one HTML page that holds them all. */
final class Report {
    static final String PAGE = "report.html";

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final Map<String, byte[]> files = new LinkedHashMap<>();

    Report(String title) {
        this.title = title;
    }

    Report text(String paragraph) {
        body.append("<p>").append(TextTable.escape(paragraph)).append("</p>\n");
        return this;
    }

    Report table(String name, TextTable table) {
        body.append(table.html());
        files.put(name + ".csv", table.csv().getBytes(StandardCharsets.UTF_8));
        return this;
    }

    Report figure(String name, String caption, byte[] png) {
        String text = TextTable.escape(caption);
        body.append("<h2>" + text + "</h2>\n<img alt=\"" + text + "\" src=\"data:image/png;base64,"
                + Base64.getEncoder().encodeToString(png) + "\">\n");
        files.put(name + ".png", png);
        return this;
    }

    void write(Path folder, Workbench bench) throws IOException {
        files.put(PAGE, page(TextTable.escape(title)).getBytes(StandardCharsets.UTF_8));
        for (String name : files.keySet()) {
            bench.checkOutput(folder.resolve(name));
        }
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            AtomicFile.write(folder.resolve(file.getKey()), file.getValue());
        }
        bench.note("Wrote " + String.join(", ", files.keySet()) + " in " + folder);
    }

    private String page(String heading) {
        return """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <title>%1$s</title>
            <style>
            body { font: 16px/1.5 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; color: #222; }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
            th, td { padding: .25rem .9rem; border-bottom: 1px solid #ccc; text-align: right; }
            th:first-child, td:first-child { text-align: left; }
            img { max-width: 100%%; }
            </style></head>
            <body><h1>%1$s</h1>
            %2$s</body></html>
            """
                .formatted(heading, body);
    }
}
