package patina.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Provider;
import patina.spi.Series;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Stage;

/** What the contracts of preprocessors and postprocessors share. */
public abstract class StageContract {
    StageContract() {}

    /** Returns the provider under test. */
    protected abstract Provider<Stage, Context> provider();

    /** Returns the options to test with. */
    protected List<Setting> settings() {
        return List.of();
    }

    /** Returns the setup to test on. */
    protected Setup setup() {
        return Setups.smallLine();
    }

    /** Returns a series that has what the stage is there to change. */
    protected abstract TestSeries example();

    /** Returns what a pulse of the example should become, worked out without the stage. */
    protected abstract FloatArray expected(int frame, int wavelength);

    /** Returns the part of the example's distance from the expected values that may be left. */
    protected double tolerance() {
        return 0.05;
    }

    abstract int[] shape();

    private List<FloatArray> results(Series input, boolean backwards) {
        try (TestContext context = new TestContext(setup(), settings())) {
            Stage stage = provider().create(context);
            int wavelengths = input.wavelengths();
            int count = (1 + (input.frames() - 1) / Math.min(input.frames(), stage.merged())) * wavelengths;
            FloatArray[] results = new FloatArray[count];
            for (int k = 0; k < count; k++) {
                int i = backwards ? count - 1 - k : k;
                results[i] = stage.apply(input, i / wavelengths, i % wavelengths);
                assertThat(results[i].shape()).isEqualTo(shape());
            }
            return List.of(results);
        }
    }

    /** Checks that it does its job. */
    @Test
    public void bringsTheExampleToWhatIsExpected() {
        Series input = example();
        List<FloatArray> results = results(input, false);
        double before = 0;
        double after = 0;
        for (int i = 0; i < results.size(); i++) {
            FloatArray expected = expected(i / input.wavelengths(), i % input.wavelengths());
            assertThat(results.get(i).isMissing())
                    .as("whether pulse %d is missing", i)
                    .isEqualTo(expected.isMissing());
            FloatArray given = input.values(i / input.wavelengths(), i % input.wavelengths());
            before += square(given, expected.isMissing() ? FloatArray.zeros(shape()) : expected);
            after += expected.isMissing() ? 0 : square(results.get(i), expected);
        }
        assertThat(Math.sqrt(after))
                .as("the distance from what is expected")
                .isLessThan(tolerance() * Math.sqrt(before));
    }

    /** Checks that no pulse depends on which were asked for before it. */
    @Test
    public void givesTheSameInAnyOrder() {
        assertThat(FloatArray.stack(results(example(), true)).values())
                .isEqualTo(FloatArray.stack(results(example(), false)).values());
    }

    /** Checks that a missing pulse neither turns into numbers nor spoils another. */
    @Test
    public void keepsAMissingPulseToItself() {
        TestSeries input = example().withAGap();
        List<FloatArray> results = results(input, false);
        assertThat(results).allMatch(result -> result.isFinite() || result.isMissing());
        if (results.size() == input.frames() * input.wavelengths()) {
            assertThat(results.get(0).isMissing()).isTrue();
        }
    }

    private static double square(FloatArray a, FloatArray b) {
        return IntStream.range(0, a.values().length)
                .mapToDouble(i -> Math.pow(a.values()[i] - b.values()[i], 2))
                .sum();
    }
}
