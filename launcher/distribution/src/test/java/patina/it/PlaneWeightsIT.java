package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The shipped weights for a plane, on a scan from an independent simulation. */
class PlaneWeightsIT extends Driven {
    @Tag(Cli.FULL)
    @Test
    void theNetworksLeadWithAllPointsAndWithAQuarter() {
        Path scan = Cli.shared("plane/small.mat");
        Map<String, Double> all =
                cli.scores("psnr", "evaluate {} --sensor plane --solver direct,mc-pd,exact-unrolled,auto", scan);
        assertThat(all.get("mc-pd")).isGreaterThan(all.get("direct") + 9);
        assertThat(all.get("auto")).isGreaterThan(42);
        // On these clean vessels the closing steps of tv cost what the network leads by.
        Map<String, Double> alone =
                cli.scores("psnr", "evaluate {} --sensor plane --solver universal --set finish=0", scan);
        assertThat(alone.get("universal")).isGreaterThan(all.get("exact-unrolled"));
        Map<String, Double> quarter =
                cli.scores("psnr", "evaluate {} --sensor plane --visited {}:kept --solver auto", scan, scan);
        assertThat(quarter.get("auto")).isGreaterThan(41.5);
    }

    @Tag(Cli.FULL)
    @Test
    void timeZeroAndTheSpeedAreFoundTogetherWithTheirDoubt() {
        cli.ok("dataset --synthetic 1 --size 16x32x32 --refine 2 --dt 25e-9 --samples 90 -o @small.h5");
        cli.ok(
                "simulate @small.h5:/test/p0 --sensor plane --pixel 1e-4 --dt 25e-9 --time-zero 6 --forward fft-exact --snr 25 -o @late.npy");
        String call = "reconstruct @late.npy --sensor plane --pixel 1e-4 --dt 25e-9 --size 16x32x32 --solver direct";
        assertThat(cli.ok(call + " --time-zero auto --sound-speed auto -o @found.npy")
                        .err())
                .containsPattern("sample [4-7]\\.\\d, with 1(4[4-9]|5[0-6])0 m/s")
                .contains("trade against each other")
                .doesNotContain("sharpest");
    }

    @Test
    void aSpecialistStaysStableAtTwiceItsPitch() {
        cli.ok("dataset --synthetic 1 --size 12x24x24 --pixel 1e-4 --pitch 2e-4 --refine 2 -o @sparse.h5");
        assertThat(cli.scores("residual", "evaluate @sparse.h5 --solver exact-unrolled")
                        .get("exact-unrolled"))
                .isLessThan(0.4);
    }
}
