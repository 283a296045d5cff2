package patina.unmix;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import patina.services.Oxygen;
import patina.spi.FloatArray;
import patina.spi.InputException;

/** Compares each pixel's mean sO2 in two windows of frames. It responds if they differ by over two deviations of the baseline. */
final class Windows implements Oxygen.Challenge {

    /** With fewer frames, the baseline's deviation is so uncertain that over 5 % of pixels respond by chance. */
    private static final int FEWEST = 6;

    private final Window before;
    private final Window during;
    private final int[] shape;

    private static final class Window {
        final List<Integer> frames;
        final double[] counts;
        final double[] sums;
        final double[] squares;

        Window(List<Integer> frames, int pixels) {
            this.frames = frames;
            counts = new double[pixels];
            sums = new double[pixels];
            squares = new double[pixels];
        }

        void add(int frame, float[] values) {
            boolean mine = Collections.binarySearch(frames, frame) >= 0;
            for (int i = 0; mine && i < values.length; i++) {
                if (!Float.isNaN(values[i])) {
                    counts[i]++;
                    sums[i] += values[i];
                    squares[i] += (double) values[i] * values[i];
                }
            }
        }
    }

    Windows(List<Integer> baseline, List<Integer> challenge, int[] shape, Consumer<String> warnings) {
        this.shape = shape;
        before = new Window(baseline, FloatArray.count(shape));
        during = new Window(challenge, FloatArray.count(shape));
        if (!Collections.disjoint(Set.copyOf(before.frames), during.frames)) {
            throw new InputException("The baseline and the challenge share frames. Give windows that lie apart.");
        }
        if (before.frames.size() < FEWEST) {
            warnings.accept("Warning: with a baseline of under " + FEWEST + " frames, pixels may respond by chance.");
        }
    }

    @Override
    public void add(int frame, FloatArray so2) {
        before.add(frame, so2.values());
        during.add(frame, so2.values());
    }

    @Override
    public List<FloatArray> maps() {
        FloatArray change =
                FloatArray.generate(i -> during.sums[i] / during.counts[i] - before.sums[i] / before.counts[i], shape);
        return List.of(
                change,
                FloatArray.generate(
                        i -> {
                            double deviation = Math.sqrt(
                                    Math.max(0, before.squares[i] - before.sums[i] * before.sums[i] / before.counts[i])
                                            / (before.counts[i] - 1));
                            double excess = Math.abs(change.values()[i]) - 2 * deviation - Math.ulp(1f);
                            return Double.isNaN(excess) ? Double.NaN : excess > 0 ? 1 : 0;
                        },
                        shape));
    }
}
