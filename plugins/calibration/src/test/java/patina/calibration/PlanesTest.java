package patina.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.operators.planar.ExactForward;
import patina.operators.planar.FftInverse;
import patina.spi.CalibratorProvider;
import patina.spi.Element;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.PlanarSensor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.testkit.Setups;
import patina.testkit.TestCalibration;
import patina.testkit.TestContext;

/** The calibrators for a plane, on the closed form of some balls' sound. */
class PlanesTest {
    private static final int SIDE = 24;
    private static final PlanarSensor PLANE = PlanarSensor.plane(SIDE, SIDE, Setups.PIXEL);
    private static final Setup SETUP = Setups.of(PLANE, 64, 18, SIDE, SIDE);
    private static final List<double[]> BALLS = List.of(
            new double[] {7, 8, 9}, new double[] {12, 15, 6}, new double[] {9, 17, 16}, new double[] {14, 6, 17});

    private static FloatArray sound(double timeZero, IntToDoubleFunction gain) {
        List<double[]> places = SETUP.detectorIndices();
        SplittableRandom random = new SplittableRandom(1);
        return FloatArray.generate(
                i -> {
                    double[] at = places.get(i % places.size());
                    double sum = 0;
                    for (double[] ball : BALLS) {
                        double r = Math.hypot(ball[0], Math.hypot(at[1] - ball[1], at[2] - ball[2]));
                        double u = r - (i / places.size() - timeZero) * SETUP.courant();
                        sum += u / (2 * r) * Math.exp(-u * u / 4);
                    }
                    return gain.applyAsDouble(i % places.size()) * sum + 1e-3 * random.nextGaussian();
                },
                SETUP.dataShape());
    }

    private static TestCalibration context(FloatArray frame, Setting... settings) {
        return new TestCalibration(SETUP, List.of(settings), frame, setup -> new TestContext(setup, List.of())
                .withOperators(new ExactForward(), new FftInverse()));
    }

    private static Finding found(CalibratorProvider provider, FloatArray frame, Setting... settings) {
        try (TestCalibration context = context(frame, settings)) {
            return provider.create(context).calibrate();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-4, 5.5})
    void timeZeroIsFoundWithinASample(double timeZero) {
        Finding finding = found(new TimeZero(), sound(timeZero, d -> 1), new Setting("reach", "8"));
        assertThat(finding.caveat()).isEmpty();
        assertThat(finding.setup().orElseThrow().time().timeZero()).isCloseTo(timeZero, within(1.0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-2.5, 3})
    void theWholePlaneMendsATimeZeroThatIsSomeSamplesOff(double error) {
        Setup near =
                SETUP.toBuilder().time(SETUP.time().withTimeZero(5.5 + error)).build();
        try (TestCalibration context = context(sound(5.5, d -> 1))) {
            assertThat(Skewness.timeZero(context, near, PLANE, Setups.PIXEL)).isCloseTo(5.5, within(1.0));
        }
    }

    @Test
    void theSpeedIsFoundWithinOnePercent() {
        Finding finding = found(new OneSpeed(), sound(0, d -> 1));
        assertThat(finding.caveat()).isEmpty();
        assertThat(finding.setup().orElseThrow().medium().soundSpeed()).isCloseTo(1500, within(15.0));
    }

    @Test
    void timeZeroInNoiseIsNotToBeTrusted() {
        SplittableRandom random = new SplittableRandom(2);
        assertThat(found(
                                new TimeZero(),
                                FloatArray.generate(i -> random.nextGaussian(), SETUP.dataShape()),
                                new Setting("reach", "6"))
                        .caveat())
                .isPresent();
    }

    @Test
    void eachPointsSensitivityIsFoundAndEqualOnesAreLeftAlone() {
        double[] gains = new SplittableRandom(3).doubles(SIDE * SIDE, 0.7, 1.3).toArray();
        List<Element> elements = found(new Sensitivity(), sound(0, d -> gains[d]))
                .setup()
                .orElseThrow()
                .elements();
        ToDoubleFunction<IntToDoubleFunction> error = estimate -> Math.sqrt(IntStream.range(0, gains.length)
                .mapToDouble(d -> Math.pow(estimate.applyAsDouble(d) - gains[d], 2))
                .sum());
        assertThat(error.applyAsDouble(d -> elements.get(d).gain())).isLessThan(0.5 * error.applyAsDouble(d -> 1));
        assertThat(found(new Sensitivity(), sound(0, d -> 1)).setup()).isEmpty();
    }
}
