package patina.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The planner goes by what providers declare. A name in its source would tie it to one plug-in. */
class NamesNoPluginTest {
    private static final Pattern NAME =
            Pattern.compile("(?:String name\\(\\) \\{\\s*return|Option\\.\\w+\\()\\s*\"([\\w-]+)\"");

    private static List<String> sources(Path folder) throws IOException {
        List<String> texts = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(
                            each -> each.toString().replace('\\', '/').matches(".*/src/main/java/.*\\.java"))
                    .toList()) {
                texts.add(Files.readString(file));
            }
        }
        return texts;
    }

    @Test
    void noTextOfThePipelineIsTheNameOfAComponentOrOfItsOption() throws IOException {
        Path root = Stream.iterate(Path.of("").toAbsolutePath(), Path::getParent)
                .filter(folder -> Files.exists(folder.resolve("CONTRIBUTING.md")))
                .findFirst()
                .orElseThrow();
        Set<String> names = new HashSet<>();
        for (String folder : List.of("operators-fft", "operators-kwave", "networks-unet", "solvers", "plugins")) {
            sources(root.resolve(folder))
                    .forEach(source -> NAME.matcher(source).results().forEach(found -> names.add(found.group(1))));
        }
        assertThat(names).contains("tv", "spike", "lambda", "offsets");
        assertThat(sources(Path.of("src/main/java/patina/pipeline").toAbsolutePath()).stream()
                        .flatMap(source -> Pattern.compile("\"([\\w.-]+)\"")
                                .matcher(source)
                                .results())
                        .flatMap(text -> Stream.of(text.group(1).split("\\."))))
                .isNotEmpty()
                .doesNotContainAnyElementsOf(names);
    }
}
