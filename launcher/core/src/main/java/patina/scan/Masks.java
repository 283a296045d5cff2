package patina.scan;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.InputException;

/** Takes the smoothing of a drawing program, or the ringing of JPEG, out of a mask. */
public final class Masks {
    /** One value between two others may be a vessel's wall; so many are a smoothed edge. */
    private static final int FEWEST_BLENDS = 3;

    private Masks() {}

    /** Returns a mask with one value for each region that was drawn, or refuses one whose regions cannot be told from their blends. */
    public static FloatArray crisp(FloatArray mask, Consumer<String> notes) {
        float[] values = mask.values();
        Map<Float, Integer> counts = new HashMap<>();
        Map<Float, Integer> touching = new HashMap<>();
        Map<Float, Integer> inner = new HashMap<>();
        int[] shape = mask.shape();
        for (int i = 0; i < values.length; i++) {
            if (values[i] != 0) {
                int[] others = neighbours(i, shape);
                float own = values[i];
                counts.merge(own, 1, Integer::sum);
                if (Arrays.stream(others).allMatch(other -> values[other] == own)) {
                    inner.merge(own, 1, Integer::sum);
                } else if (Arrays.stream(others).anyMatch(other -> values[other] != own && values[other] != 0)) {
                    touching.merge(own, 1, Integer::sum);
                }
            }
        }
        long blends = counts.keySet().stream()
                .filter(value -> !inner.containsKey(value)
                        && 2 * touching.getOrDefault(value, 0) > counts.getOrDefault(value, 0))
                .count();
        double peak = mask.statistics().getMax();
        boolean numbered = peak < 255
                && counts.size() == peak
                && counts.keySet().stream().allMatch(value -> value == Math.rint(value));
        if (blends < FEWEST_BLENDS || numbered) {
            return mask;
        }
        int largest = inner.values().stream().max(Integer::compare).orElse(0);
        if (inner.entrySet().stream()
                .anyMatch(level -> 20 * level.getValue() > largest
                        && level.getKey() > 0.1 * peak
                        && level.getKey() < 0.8 * peak)) {
            throw new InputException(
                    "The mask has several regions with smoothed edges, whose blends would pass for other regions. Save it without smoothing, as PNG or TIFF.");
        }
        notes.accept("The edges of the mask are smoothed. All above half of its peak makes one region.");
        return FloatArray.generate(i -> values[i] > peak / 2 ? 1 : 0, shape);
    }

    private static int[] neighbours(int index, int[] shape) {
        IntStream.Builder found = IntStream.builder();
        for (int axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
            int at = index / stride % shape[axis];
            found.add(at > 0 ? index - stride : index).add(at < shape[axis] - 1 ? index + stride : index);
        }
        return found.build().toArray();
    }
}
