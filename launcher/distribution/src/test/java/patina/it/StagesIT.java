package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.embed.ScanFile;

/** The stages round the solver, by their flags and through the API. */
class StagesIT extends Driven {
    private static final String SCAN = "reconstruct @scan.h5 --size 31x31 --pixel 2e-4 --frames 0 --wavelengths 0";

    @BeforeEach
    void makeScan() throws IOException {
        cli.scans(
                """
                t = np.round(2000 + 1e4 * vessel(.8, [[1, 1]]) + 4 * np.random.rand(48, 200)); t[..., :3] += 900; patato('scan.h5', t)
                np.save('whole.npy', t[0, 0].T.astype('i2')); np.save('float.npy', t[0, 0].T.astype('f4'))
                """);
    }

    @Test
    void aStageTakesItsOptionsAndIsRecordedWithItsFinding() throws IOException {
        assertThat(cli.ok(SCAN + " --solver direct -o @a.npy").err()).contains("Blanking");
        assertThat(cli.ok(SCAN + " --solver direct --set spike.height=1e6 -o @a.npy")
                        .err())
                .doesNotContain("Blanking");
        cli.ok(SCAN + " --solver direct --calibrate speed --set slowest=1450 --postprocess envelope -o @out.h5");
        cli.python(
                """
                record = json.loads(h5py.File('out.h5')['patina'][()])
                assert record['postprocessor'] == 'envelope' and record['acquisition'] == 'converted', record
                assert 'speed.slowest=1450' in record['settings'] and record['findings']['speed']['applied'], record
                """);
        assertThat(cli.run(SCAN + " --solver direct --set slowest=1450 -o @a.npy")
                        .err())
                .contains("no option 'slowest'");
        assertThat(cli.run(SCAN + " --preprocess nothing -o @a.npy").err())
                .contains("No preprocessor named", "offsets");
        assertThat(cli.ok("plugins").out()).contains("preprocessor", "calibrator", "prior", "postprocessor");
    }

    @Test
    void fitUnderTvIsTv() {
        assertThat(cli.array(SCAN + " --solver fit --prior tv").values())
                .isEqualTo(cli.array(SCAN + " --solver tv").values());
    }

    @Test
    void oneFlagMakesTheTypeOfTheNumbersNotMatter() {
        String flags =
                ".npy --sensor ring --radius 8e-3 --sampling-rate 20e6 --waves 3d --size 31x31 --solver tv --blank 3";
        assertThat(cli.array("reconstruct @float" + flags + " --acquisition measured")
                        .values())
                .isEqualTo(cli.array("reconstruct @whole" + flags).values());
    }

    @Test
    void eachChoiceGetsASearchOfItsOwn() throws IOException {
        try (Patina patina = Patina.open(Cli.HOME);
                ScanFile scan = patina.scan(file("scan.h5"))) {
            assertThat(scan.focus(Choice.auto()).curve().firstKey()).isEqualTo(1350);
            assertThat(scan.focus(Choice.auto().set("slowest", "1400")).curve().firstKey())
                    .isEqualTo(1400);
            assertThatThrownBy(() -> scan.focus(Choice.auto().forward("fft-exact")))
                    .hasMessageContaining("fft-exact");
        }
        assertThat(cli.run(SCAN + " --solver direct --response auto --forward fft-exact -o @a.npy")
                        .err())
                .doesNotContain("response of phase", "No estimated");
    }
}
