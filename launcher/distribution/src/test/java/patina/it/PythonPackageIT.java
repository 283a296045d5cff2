package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The package in the archive, as pip installs it into an environment of its own. */
class PythonPackageIT extends Driven {
    private static final String INSTALL =
            """
    cp -r "$PATINA_HOME/python" source
    /usr/bin/python3 -m venv --system-site-packages --without-pip env
    pip="env/bin/python -m pip -q --disable-pip-version-check"
    plain="--no-index --no-deps --no-build-isolation"
    """;

    private String run(String script) throws IOException {
        cli.python("import pip, pytest, torch, wheel");
        Cli.Result result = Cli.finish(cli.shell(INSTALL + script));
        assertThat(result.exit()).as(result.out() + result.err()).isZero();
        return result.out();
    }

    @Tag(Cli.FULL)
    @Test
    void theWheelPassesItsTests() throws IOException {
        assertThat(
                        run(
                                """
    $pip wheel $plain -w wheels ./source
    $pip install $plain wheels/*.whl
    mv source/tests .
    env/bin/python -m pytest -q tests --ignore tests/test_libraries.py --ignore tests/test_exchange.py --ignore tests/test_kwave.py
    """))
                .contains(" passed");
    }

    @Test
    void itServesTheCurrentPyTorchDeepInverseAndOdl() throws IOException {
        passesBesideThePeers(Cli.peers(), "tests/test_torch.py tests/test_libraries.py");
    }

    @Test
    void filesAreExchangedWithPacfishPatatoAndSimpa() throws IOException {
        passesBesideThePeers(Cli.peers(), "tests/test_exchange.py");
    }

    @Test
    void whatKWavePythonWritesIsRead() throws IOException {
        passesBesideThePeers(Cli.peers("PATINA_TEST_WAVES", "requirements-waves.txt"), "tests/test_kwave.py");
    }

    /** ODL's own plug-in for pytest does not load in a current pytest. */
    private void passesBesideThePeers(String python, String tests) throws IOException {
        Cli.Result result = Cli.finish(cli.shell(
                """
    cp -r "$PATINA_HOME/python/tests" .
    export PYTHONPATH="$PATINA_HOME/python" PYTHONDONTWRITEBYTECODE=1 PYTEST_DISABLE_PLUGIN_AUTOLOAD=1
    '%s' -m pytest -q %s
    """
                        .formatted(python, tests)));
        assertThat(result.exit()).as(result.out() + result.err()).isZero();
        assertThat(result.out()).contains(" passed").doesNotContain("skipped");
    }

    @Test
    @Tag(Cli.FULL)
    void fromAGitUrlTheExampleTrainsOnTheMouse() throws IOException {
        String said = run(
                """
    git init -q repository && mv source repository/python && git -C repository add .
    git -C repository -c user.name=test -c user.email=test@localhost commit -qm package
    $pip install $plain "git+file://$PWD/repository#subdirectory=python"
    env/bin/python "$PATINA_HOME/examples/python/own_denoiser.py" '%s' 40
    """
                        .formatted(Cli.shared("measured/arc-mouse.hdf5")));
        List<Double> numbers = said.lines()
                .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' '))))
                .toList();
        assertThat(numbers.get(2)).as(said).isLessThan(0.8 * numbers.get(1));
        assertThat(numbers.get(3)).as(said).isLessThan(numbers.get(0) + 0.1);
    }
}
