package patina.spi.io;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import patina.spi.Position;
import patina.spi.Setup;

/** What a file says about the measurement in it. Flags and a setup file take precedence over all of it. */
public final class Scan {
    private final StoredArray data;
    private final List<Integer> axes;
    private final List<Position> positions;
    private final List<Position> fieldOfView;
    private final List<Double> wavelengths;
    private final OptionalDouble dt;
    private final OptionalDouble soundSpeed;
    private final @Nullable Setup setup;

    private Scan(Builder builder) {
        data = builder.data;
        axes = builder.axes;
        positions = builder.positions;
        fieldOfView = builder.fieldOfView;
        wavelengths = builder.wavelengths;
        dt = builder.dt;
        soundSpeed = builder.soundSpeed;
        setup = builder.setup;
    }

    /** Starts a scan. {@code axes} lists all the array's axes in this order: frames, wavelengths, time, detectors. */
    public static Builder builder(StoredArray data, List<Integer> axes) {
        return new Builder(data, axes);
    }

    /** Returns the recorded pressure. */
    public StoredArray data() {
        return data;
    }

    /** Returns the array's axes in the order frames, wavelengths, time, detectors; the first two may be absent. */
    public List<Integer> axes() {
        return axes;
    }

    /** Returns the detectors' places in the file's own coordinates, or an empty list. */
    public List<Position> positions() {
        return positions;
    }

    /** Returns two opposite corners of the region to image, in the file's own coordinates, or an empty list. */
    public List<Position> fieldOfView() {
        return fieldOfView;
    }

    /** Returns the optical wavelengths in metres, or an empty list. */
    public List<Double> wavelengths() {
        return wavelengths;
    }

    /** Returns the time between samples in seconds. */
    public OptionalDouble dt() {
        return dt;
    }

    /** Returns the sound speed in m/s. */
    public OptionalDouble soundSpeed() {
        return soundSpeed;
    }

    /** Returns the whole setup, which files that Patina simulated record. */
    public Optional<Setup> setup() {
        return Optional.ofNullable(setup);
    }

    /** Collects what a file says. */
    public static final class Builder {
        private final StoredArray data;
        private final List<Integer> axes;
        private List<Position> positions = List.of();
        private List<Position> fieldOfView = List.of();
        private List<Double> wavelengths = List.of();
        private OptionalDouble dt = OptionalDouble.empty();
        private OptionalDouble soundSpeed = OptionalDouble.empty();
        private @Nullable Setup setup;

        private Builder(StoredArray data, List<Integer> axes) {
            this.data = data;
            this.axes = List.copyOf(axes);
        }

        /** Sets the detectors' places. */
        public Builder positions(List<Position> value) {
            positions = List.copyOf(value);
            return this;
        }

        /** Sets two opposite corners of the region to image. */
        public Builder fieldOfView(Position low, Position high) {
            fieldOfView = List.of(low, high);
            return this;
        }

        /** Sets the optical wavelengths in metres. */
        public Builder wavelengths(List<Double> value) {
            wavelengths = List.copyOf(value);
            return this;
        }

        /** Sets the time between samples in seconds. */
        public Builder dt(double value) {
            dt = OptionalDouble.of(value);
            return this;
        }

        /** Sets the sound speed in m/s. */
        public Builder soundSpeed(double value) {
            soundSpeed = OptionalDouble.of(value);
            return this;
        }

        /** Sets the whole setup. */
        public Builder setup(Setup value) {
            setup = value;
            return this;
        }

        /** Returns the scan. */
        public Scan build() {
            return new Scan(this);
        }
    }
}
