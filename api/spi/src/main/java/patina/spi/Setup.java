package patina.spi;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that links an image to its data. The host applies dead channels and the transducer's response on top of
 * any forward model, so an operator ignores those two.
 */
public final class Setup {
    private final Grid grid;
    private final Sensor sensor;
    private final TimeAxis time;
    private final Medium medium;
    private final Waves waves;
    private final List<Integer> deadChannels;
    private final @Nullable Transducer transducer;

    private Setup(Builder builder) {
        grid = builder.grid;
        sensor = builder.sensor;
        time = builder.time;
        medium = builder.medium;
        waves = builder.waves;
        deadChannels = builder.deadChannels;
        transducer = builder.transducer;
    }

    /** Starts a setup with {@link Waves#GRID} and perfect detectors. */
    public static Builder builder(Grid grid, Sensor sensor, TimeAxis time, Medium medium) {
        return new Builder(grid, sensor, time, medium);
    }

    /** Starts a setup that equals this one until it is changed. */
    public Builder toBuilder() {
        return builder(grid, sensor, time, medium)
                .waves(waves)
                .deadChannels(deadChannels)
                .transducer(transducer);
    }

    /** Returns the image's grid. */
    public Grid grid() {
        return grid;
    }

    /** Returns the detectors. */
    public Sensor sensor() {
        return sensor;
    }

    /** Returns the times of the samples. */
    public TimeAxis time() {
        return time;
    }

    /** Returns the medium. */
    public Medium medium() {
        return medium;
    }

    /** Returns how sound spreads. */
    public Waves waves() {
        return waves;
    }

    /** Returns the indices of the detectors that record nothing, in rising order. */
    public List<Integer> deadChannels() {
        return deadChannels;
    }

    /** Returns the detectors' frequency response, unless it is flat. */
    public Optional<Transducer> transducer() {
        return Optional.ofNullable(transducer);
    }

    /** Returns the shape of one frame of data: time, then the sensor's axes. */
    public int[] dataShape() {
        return IntStream.concat(IntStream.of(time.samples()), Arrays.stream(sensor.shape()))
                .toArray();
    }

    /** Returns each detector's fractional index along the grid's axes, in the order of the data. */
    public List<double[]> detectorIndices() {
        return sensor.positions(grid).stream().map(grid::indexOf).toList();
    }

    /** Returns the pixels that sound crosses in one sample, {@code c dt / dx}. */
    public double courant() {
        return medium.soundSpeed() * time.dt() / grid.pixel();
    }

    @Override
    public String toString() {
        return sensor + "; " + time + "; " + grid + "; " + medium;
    }

    /** Collects the parts of a {@link Setup}. */
    public static final class Builder {
        private Grid grid;
        private Sensor sensor;
        private TimeAxis time;
        private Medium medium;
        private Waves waves = Waves.GRID;
        private List<Integer> deadChannels = List.of();
        private @Nullable Transducer transducer;

        private Builder(Grid grid, Sensor sensor, TimeAxis time, Medium medium) {
            this.grid = grid;
            this.sensor = sensor;
            this.time = time;
            this.medium = medium;
        }

        /** Sets the grid. */
        public Builder grid(Grid value) {
            grid = value;
            return this;
        }

        /** Sets the sensor. */
        public Builder sensor(Sensor value) {
            sensor = value;
            return this;
        }

        /** Sets the time axis. */
        public Builder time(TimeAxis value) {
            time = value;
            return this;
        }

        /** Sets the medium. */
        public Builder medium(Medium value) {
            medium = value;
            return this;
        }

        /** Sets how sound spreads. */
        public Builder waves(Waves value) {
            waves = value;
            return this;
        }

        /** Sets the detectors that record nothing, counted from 0. */
        public Builder deadChannels(Collection<Integer> value) {
            deadChannels = value.stream().distinct().sorted().toList();
            return this;
        }

        /** Sets the frequency response; null stands for a flat one. */
        public Builder transducer(@Nullable Transducer value) {
            transducer = value;
            return this;
        }

        /** Returns the setup, or throws an {@link InputException} if its parts cannot belong to one measurement. */
        public Setup build() {
            Setup setup = new Setup(this);
            Plausibility.check(setup);
            return setup;
        }
    }
}
