package patina.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import patina.engine.Objections;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.spi.io.Scan;
import patina.spi.io.StackAxis;
import patina.spi.io.StoredArray;

/** Recorded data in a file: which array it is, how its axes lie, and its frames with offsets and pulse energies taken out. */
public final class Measurement {
    /** How many frames are looked at to find one with signal. */
    private static final int SAMPLED = 5;

    private final Description known;
    private final StoredArray array;
    private final ArrayAxes axes;
    private final Frames frames;
    private final SetupResolver.Resolved resolved;
    private final Energies energies;
    private final Metadata metadata;

    /** Throws an {@link InputException} that names what is missing if the file and the options make no whole setup. */
    public Measurement(InputFile file, ScanOptions user, Plugins plugins, Consumer<String> notes) {
        Optional<Scan> swept = file.scan().flatMap(found -> Sweep.merged(found, user));
        Optional<Scan> scan = swept.or(file::scan);
        swept.ifPresent(
                merged -> notes.accept(
                        "The probe's poses make one volume of all frames. For 2D images, give --frames or a --size of two axes."));
        array = file.readable(scan.map(Scan::data).orElseGet(() -> file.pick("data")));
        known = Description.of(file, scan, array.type().contains("int") ? user.withDefault(Field.OFFSET, true) : user);
        SetupResolver resolver = new SetupResolver(known, plugins, notes);
        try {
            axes = axes(file, scan, user, resolver, notes);
        } catch (InputException unclear) {
            String more =
                    resolver.missing().isEmpty() ? "" : " Add " + String.join(" and ", resolver.missing()) + " too.";
            throw new InputException("%s%s", unclear.getMessage(), more).causedBy(unclear);
        }
        frames = new Frames(file, array, axes, known.options(), isStack(array.shape(), axes));
        scan.ifPresent(found -> found.notes().forEach(notes));
        resolved = resolver.forData(frames.frameShape());
        metadata = new Metadata(known, user, resolved.setup(), frames.all(), swept.isPresent());
        energies = metadata.energies();
    }

    /** In a stack, values that are no numbers cost their own pulse. Alone, that pulse is refused with their place. */
    private static boolean isStack(int[] shape, ArrayAxes axes) {
        return IntStream.of(axes.frame(), axes.wavelength()).anyMatch(axis -> axis >= 0 && shape[axis] > 1);
    }

    private ArrayAxes axes(
            InputFile file, Optional<Scan> scan, ScanOptions user, SetupResolver resolver, Consumer<String> notes) {
        // IPASC lists the detectors of a plane along one axis, in a simulated file too.
        int frameRank = scan.filter(found -> !found.positions().isEmpty()).isPresent() ? 2 : resolver.frameRank();
        if (user.has(Field.AXES)) {
            if (user.has(Field.ORDER)) {
                throw new InputException("--axes and --order say the same thing; give one of them.");
            }
            return ArrayAxes.named(user.get(Field.AXES).orElseThrow(), frameRank, array);
        } else if (scan.isEmpty() || user.has(Field.ORDER)) {
            return ArrayAxes.guess(file, array, resolver, notes);
        }
        ArrayAxes said = ArrayAxes.inOrder(scan.get().axes(), frameRank, file, array);
        boolean onlyWavelengths = said.frame() >= 0
                && said.wavelength() < 0
                && !user.has(Field.FRAMES)
                && scan.get().wavelengths().size() == array.shape()[said.frame()];
        return onlyWavelengths ? new ArrayAxes(-1, said.frame(), said.inner()) : said;
    }

    /** Returns the setup, before anything is found in the data. */
    public Setup setup() {
        return resolved.setup();
    }

    public ScanOptions options() {
        return known.options();
    }

    public Frames frames() {
        return frames;
    }

    public Metadata metadata() {
        return metadata;
    }

    /** Returns the array's name and what its axes are. */
    public String describe() {
        return array.name().replaceAll("\\p{Cc}", "?") + ", " + FloatArray.describe(array.shape()) + " as "
                + axes.names();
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

    /** Returns the sizes of the output's leading axes, without those that hold one wavelength or a file's only frame. */
    public int[] stack() {
        int[] stack = frames.stack();
        return stack.length == 2 && stack[1] == 1
                ? Arrays.stream(stack).limit(1).filter(size -> size > 1).toArray()
                : stack;
    }

    /** Returns the chosen frames' times and wavelengths, as far as the file gives them. */
    public List<StackAxis> stackAxes() {
        return metadata.stackAxes().stream()
                .map(axis -> new StackAxis(
                        axis.name(),
                        axis.unit(),
                        (axis.name().equals(StackAxis.TIME) ? frames.frameNumbers() : frames.wavelengthNumbers())
                                .stream().map(axis.values()::get).toList()))
                .toList();
    }

    /** Returns one of the chosen frames, corrected. */
    public FloatArray traces(int index) {
        return correct(index, frames.get(index));
    }

    /** Arranges a stored frame as the setup has it, removes its offsets, and divides it by its pulse's energy. A missing pulse gives NaN. */
    public FloatArray correct(int index, FloatArray stored) {
        long pulse = frames.pulse(index);
        if (whyMissing(pulse, stored).isPresent()) {
            return FloatArray.missing(setup().dataShape());
        }
        FloatArray traces = levelled(energies.ofEachTrace(pulse, stored));
        float energy = (float) energies.of(pulse);
        float[] values = traces.values();
        for (int i = 0; energy != 1 && i < values.length; i++) {
            values[i] /= energy;
        }
        return traces;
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
        float[] values = stored.values();
        return Objections.unless(!Double.isNaN(energies.of(pulse)), "its laser pulse has no energy")
                .or(() -> Objections.unless(stored.isFinite(), "its traces hold NaN or infinity"))
                .or(() -> Objections.unless(
                        !known.isScanners()
                                || !isStack(array.shape(), axes)
                                || IntStream.range(1, values.length).anyMatch(i -> values[i] != values[0]),
                        "nothing was recorded"));
    }

    /** Returns the index of a chosen frame that has signal: the first, unless another is much stronger. */
    public int frameWithSignal() {
        return withSignal(frames);
    }

    /** Returns a frame with signal from the whole file, so that what is found of the scanner is the same for any choice. */
    FloatArray typicalTraces() {
        Frames all = frames.all();
        return levelled(all.get(withSignal(all)));
    }

    /** Tells whether the data was measured with 3D waves, as far as one can tell. */
    boolean isMeasured() {
        return setup().waves() == Waves.SLICE
                && (known.isScanners() || options().get(Field.OFFSET).orElse(false));
    }

    /** Tells whether a simulation may have been stored as a scanner's file, since no converter gave these numbers. */
    boolean maybeSimulated() {
        return known.isScanners() && !array.type().contains("int");
    }

    /** Tells whether the data seems to come from a real converter, and so through a response of some phase. */
    boolean isDigitised() {
        return options().get(Field.OFFSET).orElse(false) && !maybeSimulated();
    }

    /** Returns the numbers in the file of some of the setup's detectors. */
    List<Integer> inFile(List<Integer> detectors) {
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
                    energy = Math.max(Double.MIN_VALUE, Traces.energy(levelled(stored)) * (i == 0 ? 1.25 : 1));
                }
            }
            best = energy > strongest ? index : best;
            strongest = Math.max(strongest, energy);
        }
        return best;
    }

    private FloatArray levelled(FloatArray stored) {
        FloatArray traces = resolved.gather(stored);
        return options().get(Field.OFFSET).orElse(false) ? Traces.withoutMedians(traces) : traces;
    }
}
