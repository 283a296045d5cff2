package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import patina.spi.FloatArray;

/** Makes and compares test arrays. */
final class Samples {
    private Samples() {}

    static FloatArray image(int rows, int columns, DoubleBinaryOperator valueAt) {
        return FloatArray.generate(i -> valueAt.applyAsDouble(i / columns, i % columns), rows, columns);
    }

    static FloatArray gaussian(int rows, int columns, double row, double column, double deviation) {
        return image(
                rows,
                columns,
                (r, c) -> Math.exp(-(Math.pow(r - row, 2) + Math.pow(c - column, 2)) / (2 * deviation * deviation)));
    }

    static double error(FloatArray actual, FloatArray expected) {
        assertThat(actual.shape()).isEqualTo(expected.shape());
        FloatArray difference = FloatArray.generate(i -> actual.values()[i] - expected.values()[i], actual.shape());
        return Math.sqrt(dot(difference, difference) / dot(expected, expected));
    }

    static double correlation(FloatArray a, FloatArray b) {
        UnaryOperator<FloatArray> centred = array -> {
            double mean = array.statistics().getAverage();
            return FloatArray.generate(i -> array.values()[i] - mean, array.shape());
        };
        FloatArray x = centred.apply(a);
        FloatArray y = centred.apply(b);
        return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
    }

    /** Returns the distance in pixels from a place to the largest magnitude within {@code reach} pixels of it. */
    static double missBy(FloatArray image, double row, double column, double reach) {
        int columns = image.size(1);
        IntToDoubleFunction distance = i -> Math.hypot(i / columns - row, i % columns - column);
        int peak = IntStream.range(0, image.values().length)
                .filter(i -> distance.applyAsDouble(i) <= reach)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(image.values()[i])))
                .orElseThrow();
        return distance.applyAsDouble(peak);
    }

    static double dot(FloatArray a, FloatArray b) {
        return IntStream.range(0, a.values().length)
                .mapToDouble(i -> (double) a.values()[i] * b.values()[i])
                .sum();
    }
}
