package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import patina.spi.Calibrator;
import patina.spi.CalibratorProvider;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Setting;
import patina.spi.Setup;

/** The contract of a {@link Calibrator}. */
public abstract class CalibratorContract {
    /** For subclasses. */
    protected CalibratorContract() {}

    /** Returns the provider under test. */
    protected abstract CalibratorProvider provider();

    /** Returns the options to test with. */
    protected List<Setting> settings() {
        return List.of();
    }

    /** Returns a setup that is wrong in the way that the calibrator mends. */
    protected abstract Setup assumed();

    /** Returns a frame that was recorded under the true setup. */
    protected abstract FloatArray recorded();

    /** Returns how far a setup is from the true one, in any unit. */
    protected abstract double error(Setup setup);

    /** Returns a context with the operators that the calibrator is to get for a setup. By default they are the kit's own. */
    protected TestContext operators(Setup setup) {
        return new TestContext(setup, List.of());
    }

    /** Runs the calibrator on a frame. */
    protected Finding calibrate(Setup setup, FloatArray frame) {
        assertThat(provider().objection(setup)).isEmpty();
        try (TestCalibration context = new TestCalibration(setup, settings(), frame, this::operators)) {
            return provider().create(context).calibrate();
        }
    }

    /** Checks that it does its job, and says so. */
    @Test
    public void removesMostOfTheError() {
        Finding finding = calibrate(assumed(), recorded());
        assertThat(finding.caveat()).isEmpty();
        assertThat(finding.setup()).as(finding.summary()).isPresent();
        assertThat(finding.summary()).isNotBlank().hasLineCount(1);
        assertThat(finding.setup().orElseThrow().dataShape())
                .isEqualTo(assumed().dataShape());
        assertThat(error(finding.setup().orElseThrow())).as(finding.summary()).isLessThan(0.25 * error(assumed()));
    }

    /** Checks that it trusts nothing that it finds in silence or in noise. */
    @Test
    public void findsNothingWithoutSignal() {
        SplittableRandom random = new SplittableRandom(1);
        for (FloatArray frame : List.of(
                FloatArray.zeros(assumed().dataShape()),
                FloatArray.generate(i -> random.nextGaussian(), assumed().dataShape()))) {
            Finding finding = calibrate(assumed(), frame);
            assertThat(finding.setup().isEmpty() || finding.caveat().isPresent())
                    .as(finding.summary())
                    .isTrue();
        }
    }
}
