package patina.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;

class VerdictTest {
    private static Setup ring(double degrees) {
        return Setup.builder(
                        Grid.of(4e-4, 20, 20),
                        RingSensor.arc(16, 8e-3, 0, Math.toRadians(degrees)),
                        TimeAxis.of(400, 25e-9),
                        Medium.of(1500))
                .build();
    }

    /** A residual r explains 1 - r^2 of the power. */
    @ParameterizedTest
    @CsvSource({"0.6, 0.1, true", "0.7, 0.3, false", "0.7, 0.5, true", "0.84, 0.99, true", "0.86, 0.99, false"})
    void aFitMustExplainItsShareOfWhatDirectDoes(double residual, double direct, boolean passes) {
        assertThat(Verdict.againstDirect("it", residual, () -> direct, 0.6).isEmpty())
                .isEqualTo(passes);
    }

    /** Pixels of 0.4 mm hold up to 1.875 MHz. */
    @ParameterizedTest
    @CsvSource({"0.6e6, true", "1.7e6, false"})
    void pixelsAreTooCoarseForASignalAtTheEdgeOfTheirBand(double frequency, boolean passes) {
        FloatArray burst = FloatArray.generate(
                i -> Math.exp(-Math.pow((i / 16 - 210) / 50.0, 2))
                        * Math.sin(2 * Math.PI * frequency * 25e-9 * (i / 16)),
                400,
                16);
        assertThat(Verdict.onPixels(ring(360), burst).isEmpty()).isEqualTo(passes);
    }

    @Test
    void ratiosNeedViewsFromHalfACircle() {
        assertThat(Verdict.onRatios(ring(190))).isEmpty();
        assertThat(Verdict.onRatios(ring(120))).isPresent();
    }

    @Test
    void theLastCheckObjectsToZerosFromSignalAndToAFitThatExplainsNothing() {
        FloatArray ones = FloatArray.generate(i -> 1, 4);
        assertThat(LastCheck.of(ones, FloatArray.zeros(4), Double.NaN))
                .hasValueSatisfying(warning -> assertThat(warning).contains("zero"));
        assertThat(LastCheck.of(FloatArray.zeros(4), FloatArray.zeros(4), 0)).isEmpty();
        assertThat(LastCheck.of(ones, ones, 1.2))
                .hasValueSatisfying(warning -> assertThat(warning).contains("no image"));
        assertThat(LastCheck.of(ones, ones, 0.8)).isEmpty();
    }
}
