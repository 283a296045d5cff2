package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.spi.FloatArray;

class PicturesTest {
    @ParameterizedTest
    @CsvSource({"23, 31", "1, 40", "40, 1", "2, 2"})
    void distancesAreAtMostThreePerCentAboveEuclids(int rows, int columns) {
        SplittableRandom random = new SplittableRandom(1);
        FloatArray mask = FloatArray.generate(i -> i == columns - 1 || random.nextInt(90) == 0 ? 1 : 0, rows, columns);
        float[] distances = Pictures.distances(mask).values();
        for (int i = 0; i < distances.length; i++) {
            int from = i;
            double exact = IntStream.range(0, distances.length)
                    .filter(to -> mask.values()[to] != 0)
                    .mapToDouble(to -> Math.hypot(to / columns - from / columns, to % columns - from % columns))
                    .min()
                    .orElseThrow();
            assertThat((double) distances[i]).isBetween(exact - 1e-4, 1.03 * exact);
        }
    }
}
