package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.host.Installation;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.Monitor;

/** One plan gives one image, whoever takes it up. */
class PlanIT extends Driven {
    private static final String GRID = " --size 48x48 --pixel 2e-4";

    /** Two positions of a small body whose speed is not the file's, with a spike. */
    private void scan() throws IOException {
        cli.scans(
                """
np.random.seed(2)
def body(x):
    return sum(ball(RING * 1500 / 1460, (x + u, v, 0), width=2e-4) for u, v in np.random.uniform(-1.5e-3, 1.5e-3, (12, 2)))
t = np.array([[body(0)], [body(1e-3)]])
t = t + 0.02 * abs(t).max() * np.random.randn(*t.shape); t[..., :3] += 3 * abs(t).max()
patato('scan.h5', t[:1]); patato('other.h5', t[1:]); patato('stack.h5', t, **{'Z-POS': [[5.], [6.]]})
patato('wider.h5', t[:1], 1.01 * RING); patato('half.h5', t[:1, :, ::2], RING[::2])
""");
    }

    private FloatArray image(String name) throws IOException {
        return stored(file(name), "hdf5", "/image");
    }

    private void assertAllAgree(Path scan, String grid) throws IOException {
        cli.ok("reconstruct {} -o @plain.h5" + grid, scan);
        assertThat(cli.ok("plan {} -o @plan.json" + grid, scan).out()).contains("a plan for");
        for (String plan : List.of("plan.json", "plain.h5")) {
            assertThat(cli.ok("reconstruct {} --verbose --wavelengths 0 -o @again.h5 --plan @" + plan, scan)
                            .err())
                    .doesNotContain("Found", "sharpest", "Blanking", "auto ", "Focusing", "lambda=0 ");
            assertThat(Samples.error(image("again.h5"), image("plain.h5"))).isLessThan(1e-3);
        }
        cli.ok("study {} --wavelengths 0 --plan @plan.json -o @study", scan);
        assertThat(Samples.error(
                        image("study/" + scan.getFileName().toString().replaceFirst("\\..*", ".h5")),
                        image("plain.h5")))
                .isLessThan(1e-3);
        try (Patina patina = Patina.open(Cli.HOME);
                ScanFile file = patina.scan(
                        scan.toString(), patina.plan(file("plan.json").toString()), ScanOptions.none(), Monitor.NONE);
                ScanReconstructor reconstructor = file.reconstructor(Choice.auto())) {
            FloatArray plain = image("plain.h5");
            assertThat(Samples.error(FloatArray.of(reconstructor.image(0, 0).values(), plain.shape()), plain))
                    .isLessThan(1e-3);
        }
    }

    @Test
    void aCallAPlanAnOutputAStudyAndJavaAgree() throws IOException {
        scan();
        assertAllAgree(file("scan.h5"), GRID);
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @ValueSource(strings = {"", " --use-detectors 0:255:4"})
    void theyAgreeOnTheMouse(String detectors) throws IOException {
        assertAllAgree(
                Cli.shared("measured/arc-mouse.hdf5"), " --size 256x256 --pixel 1e-4 --wavelengths 0" + detectors);
    }

    @Test
    void furtherFlagsOverrideItAndAnotherScanOrSensorIsNamed() throws IOException {
        scan();
        cli.ok("plan @scan.h5 --solver direct --calibrate speed,body --response none -o @plan.json" + GRID);
        assertThat(cli.array("reconstruct @scan.h5 --plan @plan.json --sound-speed 1480")
                        .values())
                .isEqualTo(cli.array("reconstruct @scan.h5 --solver direct --sound-speed 1480 --response none" + GRID)
                        .values());
        assertThat(
                        Samples.error(
                                cli.array(
                                        "reconstruct @scan.h5 --plan @plan.json --size 20x20 --centre 1e-3,0 --solver direct"),
                                cli.array(
                                        "reconstruct @scan.h5 --calibrate speed,body --response none --size 20x20 --pixel 2e-4 --centre 1e-3,0 --solver direct")))
                .isLessThan(1e-2);
        assertThat(cli.ok("reconstruct @scan.h5 --plan @plan.json --solver beamform -o @out.npy")
                        .out())
                .contains("by beamform");
        assertThat(cli.ok("reconstruct @other.h5 --plan @plan.json -o @out.npy").err())
                .contains("Warning: the plan's sound speeds or outline are from another scan");
        for (String other : List.of("wider", "half")) {
            assertThat(cli.run("reconstruct @" + other + ".h5 --plan @plan.json -o @out.npy")
                            .err())
                    .contains("The plan is for another sensor");
        }
    }

    @Tag(Cli.FULL)
    @Test
    void eachPositionKeepsItsOwnFindings() throws IOException {
        scan();
        assertThat(cli.ok("reconstruct @stack.h5 --solver direct --calibrate auto --save-setup @found.toml -o @plain.h5"
                                + GRID)
                        .err())
                .contains("found.toml is for the first position alone");
        cli.ok("reconstruct @stack.h5 --plan @plain.h5 -o @again.h5");
        assertThat(image("again.h5").values()).isEqualTo(image("plain.h5").values());
        assertThat(stored(file("again.h5"), "hdf5", "/outline").values())
                .isEqualTo(stored(file("plain.h5"), "hdf5", "/outline").values());
        assertThat(cli.run("reconstruct @scan.h5 --plan @plain.h5 -o @out.npy").err())
                .contains("positions [5.0, 6.0] mm");
    }

    @Test
    void aSavedSetupRefusesTheTableOfAnotherAndKeepsOneSpeedOne() throws IOException {
        scan();
        String call =
                "reconstruct @scan.h5 --solver direct --calibrate body --set gain=1 --water-speed 1400 --sound-speed 1460 --save-setup @found.toml"
                        + GRID;
        FloatArray first = cli.array(call);
        assertThat(Samples.error(cli.array("reconstruct @scan.h5 --solver direct --setup @found.toml"), first))
                .isLessThan(1e-3);
        Files.writeString(
                file("found.outline.csv"),
                Files.readString(file("found.outline.csv")).replaceFirst("0", "1"));
        assertThat(cli.run("reconstruct @scan.h5 --setup @found.toml -o @out.npy")
                        .err())
                .contains("found.outline.csv is not the table that was saved");
    }

    @Test
    void aPlainCallSaysWhatHoldsAndVerboseTheRest() throws IOException {
        scan();
        String call = "reconstruct @scan.h5 -o @out.npy" + GRID;
        assertThat(cli.ok(call).err())
                .contains("Data:", "Blanking", "auto takes")
                .doesNotContain("Nothing found", "weights do not know");
        assertThat(cli.ok(call + " --verbose").err()).contains("Nothing found", "weights do not know");
    }

    @Test
    void aSearchIsRepeatedOnlyForOptionsThatHaveASayInIt() throws IOException {
        scan();
        try (Patina patina = Patina.open(Cli.HOME);
                ScanFile scan = patina.scan(file("scan.h5"))) {
            Function<Choice, SortedMap<Double, Double>> curve =
                    choice -> scan.focus(choice).curve();
            assertThat(curve.apply(Choice.auto().set("tv.iterations", "3"))).isSameAs(curve.apply(Choice.auto()));
            SortedMap<Double, Double> before = curve.apply(Choice.auto());
            patina.install(Cli.HOME.resolve("plugins/patina-calibration-" + Installation.version() + ".jar"));
            assertThat(curve.apply(Choice.auto())).isNotSameAs(before).isEqualTo(before);
        }
    }
}
