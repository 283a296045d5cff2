package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keeps the manual true. Blocks marked {@code sh} and then those marked {@code python} are run, page by page, and {@code java} blocks are run or found in the
 * examples. Blocks marked {@code console} take hours or need other people's data, so only their flags are checked.
 */
class ManualIT extends Driven {
    private static final Path GUIDE = Cli.ROOT.resolve("docs/plugins.md");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Cli.ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(Cli.ROOT.resolve("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    private static List<String> blocks(Path page, String language) throws IOException {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** The plug-in guide needs the API installed in Maven's repository, so .ci/run follows that one. */
    static List<Path> pagesToRun() throws IOException {
        List<Path> withCommands = new ArrayList<>();
        for (Path page : pages()) {
            if (!page.equals(GUIDE)
                    && !(blocks(page, "sh").isEmpty() && blocks(page, "console").isEmpty())) {
                withCommands.add(page);
            }
        }
        return withCommands;
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @MethodSource("pagesToRun")
    void itsCommandsRun(Path page) throws IOException {
        for (String java : blocks(page, "java")) {
            Files.writeString(file(java.replaceFirst("(?s).*?class (\\w+).*", "$1.java")), java);
        }
        Files.writeString(file("page.py"), String.join("", blocks(page, "python")));
        Cli.Result result = Cli.finish(cli.shell(String.join("", blocks(page, "sh"))
                + "PYTHONPATH=\"$PATINA_HOME/python\" " + Cli.PYTHON + " -B page.py"));
        assertThat(result.exit()).as(result.err()).isZero();
        for (String line : String.join("", blocks(page, "console"))
                .replace("\\\n", "")
                .lines()
                .filter(each -> each.matches("(\\./)?patina .*"))
                .toList()) {
            cli.ok(line.replaceFirst("^\\S+", "").replaceFirst(" #.*", "") + " --help");
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void theFlagsThatItNamesExist(Path page) throws IOException {
        List<String> flags = new ArrayList<>();
        for (String command : matches("(?m)^  ([a-z]+) ", cli.ok("--help").out())) {
            flags.addAll(matches("(--[a-z-]+)", cli.ok(command + " --help").out()));
        }
        assertThat(flags).containsAll(matches("`(--[a-z-]+)", Files.readString(page)));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void itsLinksLeadSomewhere(Path page) throws IOException {
        for (String link : matches("]\\((?!http)([^)]+)", Files.readString(page))) {
            String[] parts = link.split("#", 2);
            Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
            assertThat(target).exists();
            if (parts.length == 2) {
                assertThat(matches("(?m)^#+ (.*)", Files.readString(target)))
                        .map(heading -> heading.toLowerCase(Locale.ROOT)
                                .replace(' ', '-')
                                .replaceAll("[^\\w-]", ""))
                        .contains(parts[1]);
            }
        }
    }

    @Test
    void theGuidesCodeIsThatOfTheExamples() throws IOException {
        StringBuilder sources = new StringBuilder();
        try (Stream<Path> files = Files.walk(Cli.ROOT.resolve("examples"))) {
            for (Path source :
                    files.filter(path -> path.toString().endsWith(".java")).toList()) {
                sources.append(Files.readString(source));
            }
        }
        assertThat(blocks(GUIDE, "java")).isNotEmpty().allSatisfy(block -> assertThat(sources.toString())
                .containsIgnoringWhitespaces(block));
    }

    @Test
    void theReferenceNamesEveryFlagComponentAndOption() throws IOException {
        String commands = Files.readString(Cli.ROOT.resolve("docs/commands.md"));
        for (String command : matches("(?m)^  ([a-z]+) ", cli.ok("--help").out())) {
            assertThat(commands)
                    .contains("`" + command)
                    .contains(matches("(--[a-z-]+)", cli.ok(command + " --help").out()));
        }
        String components = Files.readString(Cli.ROOT.resolve("docs/methods.md"));
        for (String name : matches(
                "(?m)^(?:solver|forward|inverse) +(\\S+)", cli.ok("plugins").out())) {
            assertThat(components).contains("`" + name + "`");
            matches("(?m)^\\w+\\.([\\w-]+)=", cli.ok("plugins " + name).out())
                    .forEach(option -> assertThat(components).contains("`" + option));
        }
    }

    private static List<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .distinct()
                .toList();
    }
}
