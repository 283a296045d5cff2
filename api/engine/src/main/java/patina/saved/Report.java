package patina.saved;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;

/** A folder of results: tables as CSV, figures as PNG, and one HTML page that holds them all. */
public final class Report {
    /** The name of the page. */
    public static final String PAGE = "report.html";

    /** What ends a page that {@link #opening} began. */
    public static final String CLOSING = "</body></html>\n";

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final Map<String, byte[]> files = new LinkedHashMap<>();

    /** Starts a report. */
    public Report(String title) {
        this.title = title;
    }

    /** Adds a paragraph. */
    public Report text(String paragraph) {
        body.append("<p>").append(TextTable.escape(paragraph)).append("</p>\n");
        return this;
    }

    /** Adds a table, which also becomes a CSV file of a name. */
    public Report table(String name, TextTable table) {
        body.append(table.html());
        return file(name, table);
    }

    /** Adds a figure, which also becomes a PNG file of a name. */
    public Report figure(String name, String caption, byte[] png) {
        String text = TextTable.escape(caption);
        body.append("<h2>" + text + "</h2>\n<img alt=\"" + text + "\" src=\"data:image/png;base64,"
                + Base64.getEncoder().encodeToString(png) + "\">\n");
        files.put(name + ".png", png);
        return this;
    }

    /** Adds a table as a CSV file alone. */
    public Report file(String name, TextTable table) {
        files.put(name + ".csv", table.csv().getBytes(StandardCharsets.UTF_8));
        return this;
    }

    /** Returns the contents of its files by name, the page last. */
    public Map<String, byte[]> files() {
        Map<String, byte[]> all = new LinkedHashMap<>(files);
        all.put(PAGE, (opening(title) + body + CLOSING).getBytes(StandardCharsets.UTF_8));
        return all;
    }

    /** Returns a page's HTML up to its heading. */
    public static String opening(String title) {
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
            figure { display: inline-block; vertical-align: top; width: 13rem; margin: 0 1rem 1.5rem 0; overflow-wrap: anywhere; }
            section { display: flex; flex-wrap: wrap; gap: 1rem; align-items: start; border-top: 1px solid #ccc; padding: 1rem 0; }
                section > img { max-height: 19rem; }
                section figure { width: 17rem; margin: 0; }
                section div { flex: 1 1 18rem; font-size: .8rem; }
                section p { margin: .2rem 0; }
                figure img { display: block; width: 100%%; }
            figure p { margin: .2rem 0; font-size: .85rem; }
            </style></head>
            <body><h1>%1$s</h1>
            """
                .formatted(TextTable.escape(title));
    }
}
