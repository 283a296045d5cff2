package patina.spi;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that links an image to its data. The host applies dead channels, the transducer's response and each {@link
 * Feature} on top of any forward model, so an operator ignores those unless it asks for them.
 */
public final class Setup {
    /** The thickness in metres that a scan's slice gets unless the user gives one, so that an image's values do not depend on its pixel. */
    public static final double USUAL_THICKNESS = 1e-3;

    private final Grid grid;
    private final Sensor sensor;
    private final TimeAxis time;
    private final Medium medium;
    private final Waves waves;
    private final List<Integer> deadChannels;
    private final @Nullable Transducer transducer;
    private final List<Element> elements;
    private final @Nullable PassBand passBand;
    private final int blankedSamples;
    private final OptionalDouble sliceThickness;
    private final @Nullable Placement placement;

    private Setup(Builder builder) {
        grid = builder.grid;
        sensor = builder.sensor;
        time = builder.time;
        medium = builder.medium;
        waves = builder.waves;
        deadChannels = builder.deadChannels;
        transducer = builder.transducer;
        elements = builder.elements.stream().allMatch(Element.POINT::equals) ? List.of() : builder.elements;
        passBand = builder.passBand;
        blankedSamples = builder.blankedSamples;
        sliceThickness = waves == Waves.SLICE ? builder.sliceThickness : OptionalDouble.empty();
        placement = builder.placement;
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
                .transducer(transducer)
                .elements(elements)
                .passBand(passBand)
                .blankedSamples(blankedSamples)
                .sliceThickness(sliceThickness)
                .placement(placement);
    }

    /** Returns the features that it uses. */
    public Set<Feature> features() {
        Set<Feature> used = EnumSet.allOf(Feature.class);
        used.removeIf(feature -> !switch (feature) {
            case RESPONSE_PHASE -> transducer != null && !transducer.equals(transducer.withoutPhase());
            case CHANNEL_CALIBRATION -> elements.stream().anyMatch(each -> each.gain() != 1 || each.delay() != 0);
            case ELEMENT_WIDTH -> elements.stream().anyMatch(each -> each.width() > 0);
            case SLICE_THICKNESS -> sliceThickness.isPresent();
            case PASS_BAND -> passBand != null;
            case BLANKED_SAMPLES -> blankedSamples > 0;
        });
        return used;
    }

    /** Returns this setup without some features; itself, if it uses none of them. */
    public Setup without(Set<Feature> dropped) {
        if (Collections.disjoint(dropped, features())) {
            return this;
        }
        Builder rest = toBuilder();
        for (Feature feature : dropped) {
            rest = switch (feature) {
                case RESPONSE_PHASE -> rest.transducer(transducer == null ? null : transducer.withoutPhase());
                case CHANNEL_CALIBRATION ->
                    rest.elements(rest.elements.stream()
                            .map(each -> each.withGain(1).withDelay(0))
                            .toList());
                case ELEMENT_WIDTH ->
                    rest.elements(rest.elements.stream()
                            .map(each -> each.withWidth(0))
                            .toList());
                case SLICE_THICKNESS -> rest.sliceThickness(OptionalDouble.empty());
                case PASS_BAND -> rest.passBand(null);
                case BLANKED_SAMPLES -> rest.blankedSamples(0);
            };
        }
        return rest.build();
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

    /** Returns each detector's width, normal, gain and delay, in the order of the data. */
    public List<Element> elements() {
        return elements.isEmpty() ? Collections.nCopies(sensor.detectors(), Element.POINT) : elements;
    }

    /** Returns the band that counts, unless all frequencies do. */
    public Optional<PassBand> passBand() {
        return Optional.ofNullable(passBand);
    }

    /** Returns how many samples at the start of the record do not count. */
    public int blankedSamples() {
        return blankedSamples;
    }

    /** Returns the thickness in metres of the slice of {@link Waves#SLICE}, unless it is one pixel. */
    public OptionalDouble sliceThickness() {
        return sliceThickness;
    }

    /** Returns where the image lies. Unless that was set, depth counts from a line or plane, and all else from the centre. */
    public Placement placement() {
        if (placement != null) {
            return placement;
        }
        double depth = sensor instanceof PlanarSensor ? (grid.size(0) - 1) * grid.pixel() / 2 : 0;
        return Placement.IDENTITY.centredOn(
                Placement.IDENTITY.direction(grid, 0).times(depth));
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
        private List<Element> elements = List.of();
        private @Nullable PassBand passBand;
        private int blankedSamples;
        private OptionalDouble sliceThickness = OptionalDouble.empty();
        private @Nullable Placement placement;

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

        /** Sets one element for each detector; an empty list stands for perfect points. */
        public Builder elements(List<Element> value) {
            elements = List.copyOf(value);
            return this;
        }

        /** Sets the band that counts; null stands for all frequencies. */
        public Builder passBand(@Nullable PassBand value) {
            passBand = value;
            return this;
        }

        /** Sets how many samples at the start of the record do not count. */
        public Builder blankedSamples(int value) {
            blankedSamples = value;
            return this;
        }

        /** Sets the thickness in metres of the slice of {@link Waves#SLICE}; none stands for one pixel. */
        public Builder sliceThickness(OptionalDouble metres) {
            metres.ifPresent(value -> Checks.positive("slice's thickness", value));
            sliceThickness = metres;
            return this;
        }

        /** Sets where the image lies in the scanner's coordinates; null stands for the default. */
        public Builder placement(@Nullable Placement value) {
            placement = value;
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
