package patina.packaging;

import com.google.common.hash.Hashing;
import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** Packs the Python package with an installation inside it. The package's own description says what it is called and what it needs. */
final class Wheel {
    private static final String HOME = "patina/home/";

    final String version;

    private final Path root;
    private final TomlTable project;
    private final List<String> records = new ArrayList<>();

    Wheel(Path root) throws IOException {
        this.root = root;
        project = Toml.parse(root.resolve("python/pyproject.toml")).getTableOrEmpty("project");
        version = text("version");
    }

    /** Writes it into a folder, and returns its file. The installation's files are taken from its archive, where they are packed already. */
    Path write(Path home, Path archive, String platformTag, Path folder) throws IOException {
        String stem = text("name").replace('-', '_') + "-" + version;
        String tag = "py3-none-" + platformTag;
        String info = stem + ".dist-info/";
        Path file = folder.resolve(stem + "-" + tag + ".whl");
        try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(file);
                ZipFile packed = ZipFile.builder().setPath(archive).get()) {
            Path python = root.resolve("python");
            for (Path source : Trees.files(python)) {
                String name = Trees.name(python, source);
                if (name.matches("patina(_launcher\\.py|/\\w+\\.(py|typed))")) {
                    add(out, name, Files.readString(source));
                }
            }
            for (ZipArchiveEntry entry : Collections.list(packed.getEntries())) {
                String name = entry.getName().substring(Archive.FOLDER.length());
                if (!name.matches("(python|examples|sdk/javadoc)/.*")) {
                    out.addRawArchiveEntry(renamed(entry, HOME + name), packed.getRawInputStream(entry));
                    record(HOME + name, MoreFiles.asByteSource(home.resolve(name)));
                }
            }
            add(out, info + "licenses/LICENSE", Files.readString(root.resolve("LICENSE")));
            add(out, info + "licenses/THIRD-PARTY.md", Files.readString(root.resolve("THIRD-PARTY.md")));
            add(out, info + "METADATA", metadata());
            add(
                    out,
                    info + "WHEEL",
                    "Wheel-Version: 1.0\nGenerator: patina\nRoot-Is-Purelib: false\nTag: " + tag + "\n");
            add(out, info + "entry_points.txt", "[console_scripts]\npatina = patina_launcher:main\n");
            add(out, info + "RECORD", String.join("", records) + info + "RECORD,,\n");
        }
        return file;
    }

    private String metadata() throws IOException {
        List<String> lines = new ArrayList<>(List.of(
                "Metadata-Version: 2.1",
                "Name: " + text("name"),
                "Version: " + version,
                "Summary: " + text("description"),
                "License: " + text("license.text") + ", and those of THIRD-PARTY.md for what it carries",
                "Requires-Python: " + text("requires-python"),
                "Description-Content-Type: text/markdown"));
        project.getArrayOrEmpty("dependencies").toList().forEach(need -> lines.add("Requires-Dist: " + need));
        TomlTable extras = project.getTableOrEmpty("optional-dependencies");
        for (String extra : new TreeSet<>(extras.keySet())) {
            lines.add("Provides-Extra: " + extra);
            extras.getArrayOrEmpty(extra)
                    .toList()
                    .forEach(need -> lines.add("Requires-Dist: " + need + "; extra == \"" + extra + "\""));
        }
        return String.join("\n", lines) + "\n\n" + Files.readString(root.resolve("README.md"));
    }

    private static ZipArchiveEntry renamed(ZipArchiveEntry packed, String name) {
        ZipArchiveEntry entry = Archive.entry(name);
        entry.setMethod(packed.getMethod());
        entry.setCrc(packed.getCrc());
        entry.setSize(packed.getSize());
        entry.setCompressedSize(packed.getCompressedSize());
        return entry;
    }

    private void add(ZipArchiveOutputStream out, String name, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.putArchiveEntry(Archive.entry(name));
        out.write(bytes);
        out.closeArchiveEntry();
        record(name, ByteSource.wrap(bytes));
    }

    private void record(String name, ByteSource bytes) throws IOException {
        String digest = Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(bytes.hash(Hashing.sha256()).asBytes());
        records.add(name + ",sha256=" + digest + "," + bytes.size() + "\n");
    }

    private String text(String key) {
        return Objects.requireNonNull(project.getString(key), key);
    }
}
