package patina.spi;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How one detector differs from a perfect point. */
public final class Element {
    /** A point of gain 1 without delay. */
    public static final Element POINT = new Element(0, null, 1, 0);

    private final double width;
    private final @Nullable Position normal;
    private final double gain;
    private final double delay;

    private Element(double width, @Nullable Position normal, double gain, double delay) {
        this.width = width;
        this.normal = normal;
        this.gain = gain;
        this.delay = delay;
    }

    /** Returns this element with a width in metres, in the plane of the image; 0 makes it a point. */
    public Element withWidth(double metres) {
        return new Element(metres == 0 ? 0 : Checks.positive("element width", metres), normal, gain, delay);
    }

    /** Returns this element facing along a direction of any length and either sign. */
    public Element withNormal(Position direction) {
        return new Element(
                width, direction.times(1 / Checks.positive("length of a normal", direction.length())), gain, delay);
    }

    /** Returns this element with a factor on what it records. It may be negative; a detector of gain 0 is a dead channel. */
    public Element withGain(double factor) {
        Checks.positive("size of a channel's gain", Math.abs(factor));
        return new Element(width, normal, factor, delay);
    }

    /** Returns this element recording so many seconds late. */
    public Element withDelay(double seconds) {
        return new Element(width, normal, gain, Checks.finite("channel's delay", seconds));
    }

    /** Returns the width in metres. */
    public double width() {
        return width;
    }

    /** Returns the unit vector along which it faces. Without one, it lies along the row of its neighbours. */
    public Optional<Position> normal() {
        return Optional.ofNullable(normal);
    }

    /** Returns the factor on what it records. */
    public double gain() {
        return gain;
    }

    /** Returns how late it records, in seconds. */
    public double delay() {
        return delay;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Element that
                && width == that.width
                && Objects.equals(normal, that.normal)
                && gain == that.gain
                && delay == that.delay;
    }

    @Override
    public int hashCode() {
        return Objects.hash(width, normal, gain, delay + 0.0);
    }
}
