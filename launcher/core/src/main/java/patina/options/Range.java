package patina.options;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import patina.spi.InputException;

/**
 * Some of the numbers from 0 on.
 *
 * @param first the first
 * @param last the last that may be included; without one, the range runs to the end
 * @param step the distance from each to the next
 */
public record Range(int first, OptionalInt last, int step) {
    /** Every number. */
    public static final Range ALL = new Range(0, OptionalInt.empty(), 1);

    /** Refuses a range that starts below 0 or does not advance. */
    public Range {
        if (first < 0 || step < 1) {
            throw new InputException(
                    "A range starts at 0 or later and has a step of 1 or more, not %d and %d.", first, step);
        }
    }

    /** Returns the numbers from {@code first} to {@code last}, both included. */
    public static Range of(int first, int last) {
        return new Range(first, OptionalInt.of(last), 1);
    }

    /** Returns its numbers among so many, or throws an {@link InputException} that names the field. */
    public List<Integer> among(int available, Field<Range> field) {
        int end = last.orElse(available - 1);
        if (first > end || end >= available) {
            throw new InputException(
                    "%s %s is out of range; the data has numbers 0 to %d.", field, this, available - 1);
        }
        // A header may claim more numbers than memory holds.
        return new AbstractList<>() {
            @Override
            public Integer get(int index) {
                return first + Objects.checkIndex(index, size()) * step;
            }

            @Override
            public int size() {
                return (end - first) / step + 1;
            }
        };
    }

    @Override
    public String toString() {
        return first + ":" + (last.isPresent() ? Integer.toString(last.getAsInt()) : "") + (step > 1 ? ":" + step : "");
    }
}
