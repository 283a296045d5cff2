package patina.scan;

import com.google.common.hash.Hashing;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.FitWindow;
import patina.engine.Objections;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.Acquisition;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Pulse;
import patina.spi.Series;
import patina.spi.Setup;
import patina.spi.io.Scan;
import patina.spi.io.StackAxis;
import patina.spi.io.StoredArray;
import patina.storage.Sinks;

/** Recorded data in a file: which array it is, how its axes lie, and its pulses as the setup has them. */
public final class Measurement {
    /** How many frames are looked at to find one with signal. */
    private static final int SAMPLED = 5;

    private final Description known;
    private final ScanOptions user;
    private final StoredArray array;
    private final ArrayAxes axes;
    private final Frames frames;
    private final Positions positions;
    private final SetupResolver.Resolved resolved;
    private final Energies energies;
    private final Unwritten unwritten;
    private final Metadata metadata;
    private final Acquisition acquisition;
    private final boolean statesItsWaves;

    /** Throws an {@link InputException} that names what is missing if the file and the options make no whole setup. */
    public Measurement(InputFile file, ScanOptions user, Plugins plugins, Consumer<String> notes) {
        this.user = user;
        Optional<Scan> swept = file.scan().flatMap(found -> Sweep.merged(found, user));
        Optional<Scan> scan = swept.or(file::scan);
        swept.ifPresent(
                merged -> notes.accept(
                        "The probe's poses make one volume of all frames. For 2D images, give --frames or a --size of two axes."));
        array = file.readable(scan.map(Scan::data).orElseGet(() -> file.pickData()));
        boolean whole = array.type().contains("int");
        known = Description.of(
                file,
                scan,
                whole || user.has(Field.ACQUISITION)
                        ? user.withDefault(
                                Field.OFFSET, !user.get(Field.ACQUISITION).equals(Optional.of(Acquisition.SIMULATED)))
                        : user);
        acquisition = user.get(Field.ACQUISITION)
                .orElse(
                        known.isScanners()
                                ? whole ? Acquisition.MEASURED : Acquisition.CONVERTED
                                : known.options().get(Field.OFFSET).orElse(false)
                                        ? Acquisition.MEASURED
                                        : Acquisition.SIMULATED);
        statesItsWaves = user.has(Field.WAVES) || known.stored().isPresent();
        PlaneScalars.doubt(known.options(), file).ifPresent(notes);
        SetupResolver resolver = new SetupResolver(known, plugins, notes);
        try {
            axes = ArrayAxes.of(file, array, scan, user, resolver, notes);
        } catch (InputException unclear) {
            String more =
                    resolver.missing().isEmpty() ? "" : " Add " + String.join(" and ", resolver.missing()) + " too.";
            throw new InputException("%s%s", unclear.getMessage(), more).causedBy(unclear);
        }
        int stored = axes.frame() < 0 ? 1 : array.shape()[axes.frame()];
        List<Double> places = scan.map(Scan::stagePositions).orElse(List.of());
        boolean placed = places.size() == stored && places.stream().allMatch(Double::isFinite);
        if (!placed && places.stream().distinct().count() > 1) {
            notes.accept(
                    "Warning: the stage's positions are not one number for each frame, so slices are taken for a time course.");
        }
        positions = Positions.of(placed ? places : List.of(), notes);
        Optional<List<Integer>> atPosition =
                positions.framesAt(user.get(Field.POSITION).orElse(0));
        Frames tolerant = new Frames(file, array, axes, known.options(), true, atPosition);
        scan.ifPresent(found -> found.notes().forEach(notes));
        SetupResolver.Resolved described = resolver.forData(tolerant.frameShape());
        boolean plane = FitWindow.isPlane(described.setup());
        frames = plane || isStack(array.shape(), axes)
                ? tolerant
                : new Frames(file, array, axes, known.options(), false, atPosition);
        resolved = plane ? Visits.byTraces(described, firstRecorded(), notes) : described;
        if (plane
                && !isStack(array.shape(), axes)
                && !resolved.gather(frames.get(0)).isFinite()) {
            throw new InputException(
                    "%s holds NaN or infinity within a trace. Only a trace that is all NaN stands for a point that was not visited. Replace such values, or leave the point out with --visited.",
                    file.path);
        }
        metadata = new Metadata(known, user, resolved.setup(), frames.all(), swept.isPresent());
        energies = metadata.energies();
        unwritten = new Unwritten(frames.all(), inFile(setup().deadChannels()));
    }

    /** In a stack, values that are no numbers cost their own pulse. Alone, that pulse is refused with their place. */
    private static boolean isStack(int[] shape, ArrayAxes axes) {
        return IntStream.of(axes.frame(), axes.wavelength()).anyMatch(axis -> axis >= 0 && shape[axis] > 1);
    }

    /** Returns the first chosen frame that has any number but zero, among the first few. */
    private FloatArray firstRecorded() {
        return IntStream.range(0, Math.min(SAMPLED, frames.size()))
                .mapToObj(frames::get)
                .filter(stored ->
                        IntStream.range(0, stored.values().length).anyMatch(i -> Math.abs(stored.values()[i]) > 0))
                .findFirst()
                .orElseGet(() -> frames.get(0));
    }

    /** Returns the setup, before anything is found in the data. */
    public Setup setup() {
        return resolved.setup();
    }

    public ScanOptions options() {
        return known.options();
    }

    /** Returns what the user said. */
    public ScanOptions given() {
        return user;
    }

    /** Returns the stage's positions in mm. The frames are those of one: the user's, or else the first. */
    public List<Double> positions() {
        return positions.millimetres();
    }

    /** Returns the position of its frames in mm, if the scan has several. */
    public OptionalDouble position() {
        return positions().size() > 1
                ? OptionalDouble.of(positions().get(user.get(Field.POSITION).orElse(0)))
                : OptionalDouble.empty();
    }

    /** Returns a digest of the file's first pulse, by which a plan knows its scan again. */
    public String digest() {
        return Hashing.crc32().hashBytes(Sinks.bytes(frames.firstStored())).toString();
    }

    public Acquisition acquisition() {
        return acquisition;
    }

    /** Tells whether the kind of waves is the user's word or a simulation's record, and not assumed. */
    public boolean statesItsWaves() {
        return statesItsWaves;
    }

    /** Returns options that give a calibrated setup without any search. */
    public ScanOptions optionsFor(Setup found) {
        return Settled.options(user, this, found);
    }

    /** Returns what would spoil the ratios between wavelengths. */
    public List<String> warnings() {
        return metadata.notApplied().stream()
                .filter(what -> isSpectral() && what.startsWith("pulse energies"))
                .map(what -> "Warning: the " + what
                        + " are not applied, so ratios between wavelengths, and sO2, may be wrong.")
                .toList();
    }

    public Metadata metadata() {
        return metadata;
    }

    /** Returns the array's name and what its axes are. */
    public String describe() {
        return array.name().replaceAll("\\p{Cc}", "?") + ", " + FloatArray.describe(array.shape()) + " as "
                + axes.names();
    }

    int storedChannels() {
        return FloatArray.count(frames.frameShape()) / frames.frameShape()[0];
    }

    /** Tells whether it comes from a scanner's own file, and the user has left its sound speed open. */
    public boolean invitesCalibration() {
        return known.isScanners()
                && known.stored().isEmpty()
                && acquisition != Acquisition.SIMULATED
                && !user.has(Field.SOUND_SPEED);
    }

    /** Tells whether the sound speed is to be found, or is only the default. */
    public boolean isSpeedOpen() {
        return options().isAuto(Field.SOUND_SPEED)
                || !(options().has(Field.SOUND_SPEED) || known.stored().isPresent());
    }

    public int frameCount() {
        return frames.frameNumbers().size();
    }

    /** Tells whether the file has several wavelengths, however many of them are chosen. */
    public boolean isSpectral() {
        return frames.storedWavelengths() > 1;
    }

    public int wavelengthCount() {
        return frames.wavelengthNumbers().size();
    }

    /** Returns the sizes of the leading axes of an output of so many frames, without those that hold one wavelength or a file's only frame. */
    public int[] stack(int count) {
        int[] stack = frames.stack();
        if (count != frameCount()) {
            stack[0] = count;
        }
        return stack.length == 2 && stack[1] == 1
                ? Arrays.stream(stack).limit(1).filter(size -> size > 1).toArray()
                : stack;
    }

    /** Returns the chosen frames' times and wavelengths, as far as the file gives them. */
    public List<StackAxis> stackAxes() {
        return stackAxes(chosen());
    }

    /** The same for a series that stages have made of them. */
    public List<StackAxis> stackAxes(Series series) {
        List<Double> times = IntStream.range(0, series.frames())
                .mapToObj(frame -> series.pulse(frame, 0).seconds())
                .toList();
        Stream<StackAxis> place = positions().stream()
                .skip(user.get(Field.POSITION).orElse(0))
                .limit(positions().size() > 1 ? 1 : 0)
                .map(at -> new StackAxis(StackAxis.POSITION, "mm", List.of(at)));
        return Stream.concat(
                        metadata.stackAxes().stream()
                                .map(axis -> new StackAxis(
                                        axis.name(),
                                        axis.unit(),
                                        axis.name().equals(StackAxis.TIME)
                                                ? times
                                                : frames.wavelengthNumbers().stream()
                                                        .map(axis.values()::get)
                                                        .toList())),
                        place)
                .toList();
    }

    /** Returns the traces of the chosen frames. */
    public Series chosen() {
        return new Pulses(frames);
    }

    /** Returns the traces of all the file's frames. */
    public Series all() {
        return new Pulses(frames.all());
    }

    /** Returns the traces of the chosen frames at all the file's wavelengths. */
    public Series atAllWavelengths() {
        return new Pulses(frames.atAllWavelengths());
    }

    /** Returns the index among {@link #atAllWavelengths} of a pulse that has signal. */
    public int subjectWithSignal() {
        return withSignal(frames.atAllWavelengths());
    }

    /** Returns the numbers in the file of the frames at this position, chosen or not. */
    public List<Integer> framesAtPosition() {
        return positions.framesAt(user.get(Field.POSITION).orElse(0)).orElseGet(() -> frames.all()
                .frameNumbers());
    }

    /** Returns the index among {@link #all} of a pulse that has signal. */
    public int anyWithSignal() {
        return withSignal(frames.all());
    }

    /** Names one of the chosen frames by its numbers in the file. */
    public String name(int index) {
        return "frame " + frames.frameNumbers().get(index / wavelengthCount())
                + (isSpectral() ? " at wavelength " + frames.wavelengthNumbers().get(index % wavelengthCount()) : "");
    }

    /** Returns why one of the chosen frames is missing. */
    public Optional<String> whyMissing(int index) {
        return whyMissing(frames.pulse(index), frames.get(index));
    }

    private Optional<String> whyMissing(long pulse, FloatArray stored) {
        return Objections.unless(
                        energies.fired(pulse),
                        stored.isMissing() ? "it was not stored" : "its laser pulse has no energy")
                .or(() -> FitWindow.isPlane(setup())
                        ? Visits.objection(resolved, stored)
                        : Objections.unless(stored.isFinite(), "its traces hold NaN or infinity"))
                .or(() -> known.isScanners() && isStack(array.shape(), axes)
                        ? unwritten.objection(stored)
                        : Optional.empty());
    }

    /** Returns the index of a chosen frame that has signal: the first, unless another is much stronger. */
    public int frameWithSignal() {
        return withSignal(frames);
    }

    /** Returns the numbers in the file of some of the setup's detectors. */
    public List<Integer> inFile(List<Integer> detectors) {
        return detectors.stream()
                .map(resolved.channels()::get)
                .filter(channel -> channel >= 0)
                .sorted()
                .toList();
    }

    private int withSignal(Frames some) {
        int count = Math.min(SAMPLED, some.size());
        int best = 0;
        double strongest = 0;
        for (int i = 0; count > 1 && i < count; i++) {
            int index = (int) ((long) i * (some.size() - 1) / (count - 1));
            double energy = 0;
            for (int next = index; energy == 0 && next < Math.min(some.size(), index + SAMPLED); next++) {
                FloatArray stored = some.get(next);
                if (whyMissing(some.pulse(next), stored).isEmpty()) {
                    index = next;
                    energy = Math.max(Double.MIN_VALUE, strength(resolved.gather(stored)) * (i == 0 ? 1.25 : 1));
                }
            }
            best = energy > strongest ? index : best;
            strongest = Math.max(strongest, energy);
        }
        return best;
    }

    /** Returns the energy of a frame's changes round each trace's mean, without the start of its record, where a spike may be. */
    private static double strength(FloatArray frame) {
        float[] values = frame.values();
        double[] sums = new double[values.length / frame.size(0)];
        int skipped = frame.size(0) / 20;
        double squares = 0;
        for (int row = skipped * sums.length; row < values.length; row += sums.length) {
            for (int d = 0; d < sums.length; d++) {
                sums[d] += values[row + d];
                squares += (double) values[row + d] * values[row + d];
            }
        }
        return squares - Arrays.stream(sums).map(sum -> sum * sum).sum() / (frame.size(0) - skipped);
    }

    /** Some of the file's frames. */
    private final class Pulses implements Series {
        private final Frames some;

        Pulses(Frames some) {
            this.some = some;
        }

        @Override
        public int frames() {
            return some.frameNumbers().size();
        }

        @Override
        public int wavelengths() {
            return some.wavelengthNumbers().size();
        }

        @Override
        public Pulse pulse(int frame, int wavelength) {
            return Pulse.of(
                    metadata.valueOn(StackAxis.TIME, some.frameNumbers().get(frame)),
                    metadata.valueOn(
                            StackAxis.WAVELENGTH, some.wavelengthNumbers().get(wavelength)),
                    energies.of(some.pulse(frame * wavelengths() + wavelength)));
        }

        @Override
        public FloatArray values(int frame, int wavelength) {
            long pulse = some.pulse(frame * wavelengths() + wavelength);
            FloatArray stored = some.get(frame * wavelengths() + wavelength);
            return whyMissing(pulse, stored).isPresent()
                    ? FloatArray.missing(setup().dataShape())
                    : resolved.gather(energies.ofEachTrace(pulse, stored));
        }
    }
}
