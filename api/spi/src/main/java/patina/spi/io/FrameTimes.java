package patina.spi.io;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps one frame without a time from spoiling the times of all. */
final class FrameTimes {
    private FrameTimes() {}

    /** Returns times in which those that were not recorded lie on the line through their nearest neighbours. */
    static List<Double> mended(List<Double> times) {
        int[] known = IntStream.range(0, times.size())
                .filter(i -> isRecorded(times, i))
                .toArray();
        if (known.length == times.size() || known.length < 2) {
            return times;
        }
        return IntStream.range(0, times.size())
                .mapToObj(i -> {
                    int found = Arrays.binarySearch(known, i);
                    int next = Math.max(1, Math.min(known.length - 1, -found - 1));
                    double from = times.get(known[next - 1]);
                    return found >= 0
                            ? times.get(i)
                            : from
                                    + (times.get(known[next]) - from)
                                            * (i - known[next - 1])
                                            / (known[next] - known[next - 1]);
                })
                .toList();
    }

    /** Zero is a time only where the others count up to it or on from it. */
    private static boolean isRecorded(List<Double> times, int i) {
        if (times.get(i) != 0) {
            return Double.isFinite(times.get(i));
        }
        return i > 0
                ? times.get(i - 1) < 0
                : times.size() < 3 || !(times.get(1) > 1e4 * Math.abs(times.get(2) - times.get(1)));
    }
}
