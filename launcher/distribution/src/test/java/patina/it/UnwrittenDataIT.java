package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that is not there. */
class UnwrittenDataIT extends Driven {
    private static final String CALL =
            "reconstruct @scan.h5 --size 31x31 --pixel 2e-4 -o @out.npy --calibrate none --solver ";

    @ParameterizedTest
    @ValueSource(strings = {"24:", ":, 100:"})
    void aHalfWrittenPulseIsMissingAndDeadChannelsAreNot(String part) throws IOException {
        cli.scans(
                "np.random.seed(1); t = vessel(0.5, np.ones((3, 2))) + 1e-4 * np.random.randn(3, 2, 48, 200); t[:, :, 3:9] = 0; t[2, 1, "
                        + part + "] = 0; patato('scan.h5', t)");
        assertThat(cli.ok(CALL + "direct").err())
                .containsPattern("Warning: frame 2 at wavelength 1 is missing .* never written");
        cli.python("assert np.isnan(np.load('out.npy')).any((2, 3)).tolist() == [[0, 0], [0, 0], [0, 1]]");
    }

    @ParameterizedTest
    @CsvSource({"0, true", "60, false"})
    void pureNoiseGetsAWarningAndAFaintSourceNone(double signal, boolean warned) throws IOException {
        cli.scans("np.random.seed(1); patato('scan.h5', " + signal
                + " * vessel(0.5, [[1, 1]])[:, :1, ::3] + 0.5 * np.random.randn(1, 1, 16, 200), RING[::3])");
        assertThat(cli.ok(CALL + "tv").err().contains("Warning")).isEqualTo(warned);
    }
}
