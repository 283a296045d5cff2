package patina.spi.io;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.spi.Element;
import patina.spi.FloatArray;
import patina.spi.PassBand;
import patina.spi.Placement;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Transducer;

/** What a file says about the measurement in it. Flags and a setup file take precedence over all of it. */
public final class Scan {
    private final StoredArray data;
    private final List<Integer> axes;
    private final List<Position> positions;
    private final List<Position> fieldOfView;
    private final List<Double> wavelengths;
    private final OptionalDouble dt;
    private final OptionalDouble soundSpeed;
    private final List<Double> frameTimes;
    private final List<Double> pulseEnergies;
    private final List<Double> stagePositions;
    private final List<Double> transmissions;
    private final List<Placement> poses;
    private final List<Element> elements;
    private final List<Integer> deadChannels;
    private final List<String> notApplied;
    private final List<String> notes;
    private final @Nullable FloatArray traceEnergies;
    private final @Nullable Transducer transducer;
    private final @Nullable PassBand passBand;
    private final OptionalDouble timeZero;
    private final @Nullable Setup setup;

    private Scan(Builder builder) {
        data = builder.data;
        axes = builder.axes;
        positions = builder.positions;
        fieldOfView = builder.fieldOfView;
        wavelengths = builder.wavelengths;
        dt = builder.dt;
        soundSpeed = builder.soundSpeed;
        frameTimes = FrameTimes.mended(builder.frameTimes);
        pulseEnergies = builder.pulseEnergies;
        stagePositions = builder.stagePositions;
        transmissions = builder.transmissions;
        poses = builder.poses;
        elements = builder.elements;
        deadChannels = builder.deadChannels;
        notApplied = builder.notApplied;
        notes = frameTimes.equals(builder.frameTimes)
                ? builder.notes
                : Stream.concat(
                                builder.notes.stream(),
                                Stream.of("Some frames have no time, and get one from their neighbours."))
                        .toList();
        traceEnergies = builder.traceEnergies;
        transducer = builder.transducer;
        passBand = builder.passBand;
        timeZero = builder.timeZero;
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

    /** Returns the detectors' places in metres, in the file's own coordinates, or an empty list. */
    public List<Position> positions() {
        return positions;
    }

    /** Returns two opposite corners of the region to image, in metres in the file's own coordinates, or an empty list. */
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

    /** Returns each frame's time in seconds from any start, or an empty list. */
    public List<Double> frameTimes() {
        return frameTimes;
    }

    /** Returns the light pulses' energies in any unit: one for each frame and wavelength, the wavelengths running fastest, or an empty list. */
    public List<Double> pulseEnergies() {
        return pulseEnergies;
    }

    /** Returns each detector's width, normal, gain and delay, with normals in the file's own coordinates, or an empty list. */
    public List<Element> elements() {
        return elements;
    }

    /** Returns the detectors that record nothing, counted from 0, or an empty list. */
    public List<Integer> deadChannels() {
        return deadChannels;
    }

    /** Returns what else the file holds that could change the image, such as "a map of the sound speed", or an empty list. */
    public List<String> notApplied() {
        return notApplied;
    }

    /** Returns what the reader had to decide about the file, as sentences for the user. */
    public List<String> notes() {
        return notes;
    }

    /** Returns the energies as {@code [pulse, detector]}, for a scanner that fires anew for each trace. */
    public Optional<FloatArray> traceEnergies() {
        return Optional.ofNullable(traceEnergies);
    }

    /** Returns, for each frame, where the file's coordinates lay among fixed ones, in metres; or an empty list. */
    public List<Placement> poses() {
        return poses;
    }

    /** Returns each frame's place along the stage that moves the subject, in metres, or an empty list. */
    public List<Double> stagePositions() {
        return stagePositions;
    }

    /** Returns the detectors' response. */
    public Optional<Transducer> transducer() {
        return Optional.ofNullable(transducer);
    }

    /** Returns the band to which the data was filtered. */
    public Optional<PassBand> passBand() {
        return Optional.ofNullable(passBand);
    }

    /** Returns the sample at which the light pulse falls. */
    public OptionalDouble timeZero() {
        return timeZero;
    }

    /** Returns the frames' times from the first frame on, and the wavelengths, as far as the file gives them. */
    public List<StackAxis> stackAxes() {
        return Stream.of(
                        new StackAxis(
                                StackAxis.TIME,
                                "s",
                                frameTimes.stream()
                                        .map(time -> time - frameTimes.get(0))
                                        .toList()),
                        new StackAxis(
                                StackAxis.WAVELENGTH,
                                "nm",
                                wavelengths.stream()
                                        .map(metres -> Math.rint(metres * 1e12) / 1e3)
                                        .toList()),
                        new StackAxis(StackAxis.TRANSMISSION, "share", transmissions))
                .filter(axis -> !axis.values().isEmpty())
                .toList();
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
        private List<Double> frameTimes = List.of();
        private List<Double> pulseEnergies = List.of();
        private List<Double> stagePositions = List.of();
        private List<Double> transmissions = List.of();
        private List<Placement> poses = List.of();
        private List<Element> elements = List.of();
        private List<Integer> deadChannels = List.of();
        private List<String> notApplied = List.of();
        private List<String> notes = List.of();
        private @Nullable FloatArray traceEnergies;
        private @Nullable Transducer transducer;
        private @Nullable PassBand passBand;
        private OptionalDouble timeZero = OptionalDouble.empty();
        private @Nullable Setup setup;

        private Builder(StoredArray data, List<Integer> axes) {
            this.data = data;
            this.axes = List.copyOf(axes);
        }

        /** Sets the detectors' places in metres. */
        public Builder positions(List<Position> value) {
            positions = List.copyOf(value);
            return this;
        }

        /** Sets two opposite corners of the region to image, in metres. */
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

        /** Sets each frame's time in seconds from any start. */
        public Builder frameTimes(List<Double> value) {
            frameTimes = List.copyOf(value);
            return this;
        }

        /** Sets the light pulses' energies in any unit: one for each frame and wavelength, the wavelengths running fastest. */
        public Builder pulseEnergies(List<Double> value) {
            pulseEnergies = List.copyOf(value);
            return this;
        }

        /** Sets each detector's width, normal, gain and delay, with normals in the file's own coordinates. */
        public Builder elements(List<Element> value) {
            elements = List.copyOf(value);
            return this;
        }

        /** Sets the detectors that record nothing, counted from 0. */
        public Builder deadChannels(List<Integer> value) {
            deadChannels = List.copyOf(value);
            return this;
        }

        /** Sets, for each frame, where the file's coordinates lay among fixed ones, in metres. */
        public Builder poses(List<Placement> value) {
            poses = List.copyOf(value);
            return this;
        }

        /** Sets each frame's place along the stage, in metres. */
        public Builder stagePositions(List<Double> value) {
            stagePositions = List.copyOf(value);
            return this;
        }

        /** Sets the share of each wavelength's light that passes the couplant. */
        public Builder transmissions(List<Double> value) {
            transmissions = List.copyOf(value);
            return this;
        }

        /** Sets the detectors' response. */
        public Builder transducer(Transducer value) {
            transducer = value;
            return this;
        }

        /** Sets the band to which the data was filtered. */
        public Builder passBand(PassBand value) {
            passBand = value;
            return this;
        }

        /** Names one more thing in the file that could change the image, and that the scan does not carry. */
        public Builder notApplied(String what) {
            notApplied = Stream.concat(notApplied.stream(), Stream.of(what)).toList();
            return this;
        }

        /** Tells the user of one more thing that the reader had to decide. */
        public Builder note(String sentence) {
            notes = Stream.concat(notes.stream(), Stream.of(sentence)).toList();
            return this;
        }

        /** Sets the energies as {@code [pulse, detector]}, for a scanner that fires anew for each trace. */
        public Builder traceEnergies(FloatArray value) {
            traceEnergies = value;
            return this;
        }

        /** Sets the sample at which the light pulse falls. */
        public Builder timeZero(double value) {
            timeZero = OptionalDouble.of(value);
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
