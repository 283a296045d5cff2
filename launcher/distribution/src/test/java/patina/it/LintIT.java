package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The linters and type checkers of the code that is not Java. */
class LintIT {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "npm run --silent check",
                "flake8 tools/benchmarks/run tools/benchmarks/bodies tools/benchmarks/light tools/benchmarks/planes tools/benchmarks/baselines tools/benchmarks/peers tools/benchmarks/peers/race tools/benchmarks/training_step.py examples/python python launcher/distribution/src/test/resources",
                "mypy --cache-dir launcher/distribution/target/mypy --scripts-are-modules"
                        + " tools/benchmarks/run tools/benchmarks/bodies tools/benchmarks/light tools/benchmarks/planes tools/benchmarks/baselines tools/benchmarks/peers tools/benchmarks/peers/race tools/benchmarks/training_step.py examples/python python/patina python/patina_launcher.py",
                "shellcheck patina python/tests/environments .ci/run .ci/plugin-guide .ci/standalone api/record-release launcher/distribution/src/bin/patina launcher/distribution/src/sdk/install launcher/distribution/src/test/resources/slurm/cluster"
            })
    void findsNothing(String call) throws IOException {
        List<String> words = new ArrayList<>(List.of(call.split(" ")));
        words.set(0, Cli.tool(words.get(0)).toString());
        Cli.require(
                !call.startsWith("npm") || Files.exists(Cli.ROOT.resolve("node_modules")), "npm ci has not been run");
        Cli.Result result = Cli.finish(new ProcessBuilder(words).directory(Cli.ROOT.toFile()));
        assertThat(result.exit()).as(result.out() + result.err()).isZero();
    }
}
