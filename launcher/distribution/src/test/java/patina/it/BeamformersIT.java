package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.spi.FloatArray;

/** Compares the beamformers on a measured point, and prints the manual's table. */
@Tag(Cli.FULL)
class BeamformersIT extends Driven {
    private static final int COLUMNS = 384;
    private static final double PIXEL_MM = 0.1;

    private static double fromPoint(int index) {
        return Math.hypot(index / COLUMNS - 134, index % COLUMNS - 246.5);
    }

    private static double fromOtherPoint(int index) {
        return Math.hypot(index / COLUMNS - 157, index % COLUMNS - 62.5);
    }

    /** Returns the distance in mm from a peak to where it has fallen to half. */
    private static double toHalf(float[] image, int peak, int stride) {
        int steps = 1;
        while (image[peak + steps * stride] > image[peak] / 2) {
            steps++;
        }
        double outer = image[peak + steps * stride];
        return PIXEL_MM * (steps - (image[peak] / 2 - outer) / (image[peak + (steps - 1) * stride] - outer));
    }

    @ParameterizedTest
    @CsvSource({
        "direct --envelope, 0.5, 35",
        "beamform --envelope --set f-number=0 --set apodisation=box, 0.5, 35",
        "beamform --envelope, 0.6, 35",
        "beamform --envelope --set coherence-factor=true, 0.5, 55",
        "beamform --envelope --set method=sdmas, 0.5, 45",
        "beamform --set method=slsc, 1.0, 28"
    })
    void thePointIsNarrowAndStandsOut(String solver, double widestMm, double leastDecibels) {
        FloatArray image = cli.array(
                "reconstruct {} --sound-speed 1400 " + MeasuredScansIT.POINTS + " --solver " + solver,
                Cli.shared("measured/line-points.npy"));
        float[] values = image.values();
        int peak = IntStream.range(0, values.length)
                .filter(i -> fromPoint(i) < 20)
                .boxed()
                .max(Comparator.comparing(i -> values[i]))
                .orElseThrow();
        double ground = IntStream.range(100 * COLUMNS, 200 * COLUMNS)
                .filter(i -> fromPoint(i) > 30 && fromOtherPoint(i) > 30)
                .mapToDouble(i -> values[i] * (double) values[i])
                .average()
                .orElseThrow();
        double lateral = toHalf(values, peak, 1) + toHalf(values, peak, -1);
        double axial = toHalf(values, peak, COLUMNS) + toHalf(values, peak, -COLUMNS);
        double contrast = 20 * Math.log10(values[peak] / Math.sqrt(ground));
        System.out.printf("%s: %.2f x %.2f mm, %.0f dB%n", solver, lateral, axial, contrast);
        assertThat(lateral).isLessThan(widestMm);
        assertThat(contrast).isGreaterThan(leastDecibels);
    }
}
