package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the public API to {@code api/signatures.txt}. {@code -Dapi.record} adds new members there, and never drops one. */
class ApiIT {
    private static final Path RECORD = Cli.ROOT.resolve("api/signatures.txt");
    private static final List<String> MODULES =
            List.of("api/spi", "api/testkit", "engine", "solvers/common", "launcher");
    private static final Pattern API =
            Pattern.compile("patina\\.(spi|spi\\.io|engine|storage|solvers\\.common|testkit|embed)\\.[\\w$]+");

    /** Marks a method that a plug-in must implement. */
    private static final String DUTY = " required ";

    @Test
    void theApiKeepsAllThatIsRecorded() throws Exception {
        SortedSet<String> now = signatures();
        List<String> recorded = Files.readAllLines(RECORD);
        assertThat(breaks(recorded, now)).as("incompatible changes").isEmpty();
        if (Boolean.getBoolean("api.record")) {
            Files.write(RECORD, now);
        }
        assertThat(Files.readAllLines(RECORD))
                .as("the record; add new members with mvn verify -Dapi.record")
                .containsAll(now);
    }

    @Test
    void aRemovedMemberAndANewDutyAreBreaksButANewMemberIsNot() {
        List<String> before = List.of("A interface", "A has int size()");
        assertThat(breaks(before, Set.of("A interface"))).containsExactly("A has int size()");
        assertThat(breaks(
                        before,
                        Set.of(
                                "A interface",
                                "A has int size()",
                                "A required int more()",
                                "A has int other()",
                                "B required int size()")))
                .containsExactly("A required int more()");
    }

    private static List<String> breaks(List<String> recorded, Set<String> now) {
        UnaryOperator<String> typeOf = line -> line.substring(0, line.indexOf(' '));
        Set<String> types = recorded.stream().map(typeOf).collect(Collectors.toSet());
        return Stream.concat(
                        recorded.stream().filter(line -> !now.contains(line)),
                        now.stream()
                                .filter(line -> line.contains(DUTY)
                                        && types.contains(typeOf.apply(line))
                                        && !recorded.contains(line)))
                .toList();
    }

    private static SortedSet<String> signatures() throws IOException, ClassNotFoundException {
        SortedSet<String> lines = new TreeSet<>();
        List<URL> urls = new ArrayList<>();
        for (String module : MODULES) {
            urls.add(Cli.ROOT.resolve(module + "/target/classes").toUri().toURL());
        }
        try (URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), ApiIT.class.getClassLoader())) {
            for (String module : MODULES) {
                Path classes = Cli.ROOT.resolve(module + "/target/classes");
                try (Stream<Path> files = Files.walk(classes)) {
                    for (Path file : files.filter(path -> path.toString().endsWith(".class"))
                            .toList()) {
                        String name = classes.relativize(file)
                                .toString()
                                .replace(File.separatorChar, '.')
                                .replaceFirst("\\.class$", "");
                        if (API.matcher(name).matches()) {
                            boolean ours = Files.readString(file, StandardCharsets.ISO_8859_1)
                                    .contains("versioning/ProviderType");
                            describe(Class.forName(name, false, loader), ours)
                                    .forEach(line -> lines.add(name + line.replaceAll("\\bjava\\.(lang|util)\\.", "")));
                        }
                    }
                }
            }
        }
        return lines;
    }

    /** A type that only Patina implements may gain abstract methods. */
    private static Stream<String> describe(Class<?> type, boolean providerType) {
        for (Class<?> outer = type; outer != null; outer = outer.getEnclosingClass()) {
            if (!Modifier.isPublic(outer.getModifiers())) {
                return Stream.empty();
            }
        }
        Stream<String> parents = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .map(parent -> " is " + parent.getTypeName());
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Stream::of)
                .filter(member ->
                        !member.isSynthetic() && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                .map(member -> (member instanceof Method && Modifier.isAbstract(member.getModifiers()) && !providerType
                                ? DUTY
                                : " has ")
                        + (member instanceof Executable code
                                        ? code.toGenericString()
                                        : ((Field) member).toGenericString())
                                .replace(type.getName() + ".", ""));
        return Stream.of(Stream.of(" " + Modifier.toString(type.getModifiers())), parents, members)
                .flatMap(lines -> lines);
    }
}
