package patina.scan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.options.Field;
import patina.spi.InputException;

/**
 * The places at which a scan's stage stood, in their order.
 *
 * @param millimetres each place, or nothing if the file gives none
 * @param frames the file's frames at each place
 */
public record Positions(List<Double> millimetres, List<List<Integer>> frames) {
    /** A plan or a region belongs to the nearest position within so many mm, since a stage's readings scatter by that. */
    public static final double SCATTER_IN_MM = 0.05;
    /** A stage's readings of one place follow each other within so many metres, as the vendor's reader has it, and span no more than that again. */
    private static final double GAP = 5.01e-5;

    private static final double SPAN = 8e-5;

    /** A longer row of close readings is a scan in fine steps, where only readings within so many metres are of one place. */
    private static final double JITTER = 2e-5;

    /** Takes each frame's place in metres, and tells of readings that leave a doubt. */
    static Positions of(List<Double> metres, Consumer<String> notes) {
        List<Integer> sorted = IntStream.range(0, metres.size())
                .boxed()
                .sorted(Comparator.comparing(metres::get))
                .toList();
        ToDoubleFunction<List<Integer>> span =
                group -> metres.get(group.get(group.size() - 1)) - metres.get(group.get(0));
        List<List<Integer>> groups =
                split(sorted, (group, frame) -> metres.get(frame) - metres.get(group.get(group.size() - 1)) > GAP)
                        .stream()
                        .flatMap(row -> span.applyAsDouble(row) <= SPAN
                                ? Stream.of(row)
                                : split(row, (group, frame) -> metres.get(frame) - metres.get(group.get(0)) > JITTER)
                                        .stream())
                        .toList();
        groups.stream()
                .mapToDouble(span)
                .filter(width -> width > JITTER)
                .max()
                .ifPresent(width -> notes.accept(String.format(
                        Locale.ROOT,
                        "Readings of the stage that lie up to %.3f mm apart are taken for one position.",
                        1e3 * width)));
        IntSummaryStatistics counts = groups.stream().mapToInt(List::size).summaryStatistics();
        if (counts.getMax() > counts.getMin() + 1L) {
            notes.accept("Warning: the stage's positions have from " + counts.getMin() + " to " + counts.getMax()
                    + " frames each, so frames of one number may be from different runs. Check the stage's readings.");
        }
        return new Positions(
                groups.stream()
                        .map(group -> Math.rint(metres.get(group.get((group.size() - 1) / 2)) * 1e7) / 1e4)
                        .toList(),
                groups.stream().map(group -> group.stream().sorted().toList()).toList());
    }

    private static List<List<Integer>> split(List<Integer> frames, BiPredicate<List<Integer>, Integer> startsAnew) {
        List<List<Integer>> groups = new ArrayList<>();
        for (int frame : frames) {
            if (groups.isEmpty() || startsAnew.test(groups.get(groups.size() - 1), frame)) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(frame);
        }
        return groups;
    }

    /** Returns the frames at one position, or nothing if all are. */
    Optional<List<Integer>> framesAt(int position) {
        if (position >= Math.max(1, frames.size())) {
            throw new InputException(
                    "%s %d is out of range; the data has numbers 0 to %d.",
                    Field.POSITION, position, Math.max(0, frames.size() - 1));
        }
        return frames.size() < 2 ? Optional.empty() : Optional.of(frames.get(position));
    }
}
