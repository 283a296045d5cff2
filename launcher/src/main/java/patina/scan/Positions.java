package patina.scan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.options.Field;
import patina.spi.InputException;

/**
 * The places at which a scan's stage stood, in their order.
 *
 * @param millimetres each place, or nothing if the file gives none
 * @param frames the file's frames at each place
 */
record Positions(List<Double> millimetres, List<List<Integer>> frames) {
    /** A stage's readings of one place differ by less than so many metres. */
    private static final double JITTER = 2e-5;

    /** Takes each frame's place in metres. */
    static Positions of(List<Double> metres) {
        List<Double> places = new ArrayList<>();
        List<List<Integer>> frames = new ArrayList<>();
        IntStream.range(0, metres.size())
                .boxed()
                .sorted(Comparator.comparing(metres::get))
                .forEachOrdered(frame -> {
                    if (frames.isEmpty()
                            || metres.get(frame)
                                            - metres.get(frames.get(frames.size() - 1)
                                                    .get(0))
                                    > JITTER) {
                        places.add(Math.rint(metres.get(frame) * 1e7) / 1e4);
                        frames.add(new ArrayList<>());
                    }
                    frames.get(frames.size() - 1).add(frame);
                });
        frames.forEach(Collections::sort);
        return new Positions(places, frames);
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
