package patina.formats.hdf5;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.io.Scan;
import patina.storage.Stored;

/** What an IPASC file says about its light pulses. Its tables come in many shapes, and a square one can be read two ways. */
final class IpascPulses {
    private static final String ENERGIES = "meta_data/pulse_energy";
    private static final String TIMES = "meta_data/measurement_timestamps";

    /** So many frames and wavelengths are enough to tell two readings apart. */
    private static final int TRIED = 8;

    private final Hdf5Arrays file;
    private final Stored data;
    private final List<Integer> axes;
    private final int frames;
    private final int wavelengths;
    private final int detectors;

    /** One way to read a table: its values for all pulses, the wavelengths running fastest. */
    private record Reading(String name, List<Double> values) {}

    /** Takes the data's axes in the order frames, wavelengths, time, detectors. */
    IpascPulses(Hdf5Arrays file, Stored data, List<Integer> axes) {
        this.file = file;
        this.data = data;
        this.axes = axes;
        int[] sizes = axes.stream().mapToInt(axis -> data.shape()[axis]).toArray();
        frames = sizes.length == 4 ? sizes[0] : 1;
        wavelengths = sizes.length >= 3 ? sizes[sizes.length - 3] : 1;
        detectors = sizes[sizes.length - 1];
    }

    void describe(Scan.Builder scan) {
        if ((long) frames * wavelengths > FloatArray.MAX_VALUES / 16) {
            return;
        }
        // A frame's pulses follow each other, so the right reading of the times goes back least often.
        List<Reading> times = readings(TIMES);
        Optional<Reading> timed = times.stream().min(Comparator.comparingLong(IpascPulses::reversals));
        timed.ifPresent(reading -> scan.frameTimes(IntStream.range(0, frames)
                .mapToObj(frame -> reading.values.get(frame * wavelengths))
                .toList()));
        double[] energies = file.numbers(ENERGIES);
        // Zero says that the energies have been taken out already.
        if (Arrays.stream(energies).allMatch(energy -> energy == 0)) {
            return;
        }
        List<Reading> readings = readings(ENERGIES);
        if (readings.size() == 1) {
            scan.pulseEnergies(readings.get(0).values);
        } else if (readings.size() > 1) {
            double[] strengths = strengths();
            Reading best = readings.stream()
                    .min(Comparator.comparingDouble((Reading reading) -> Math.rint(100 * scatter(reading, strengths)))
                            .thenComparing(reading -> timed.filter(other -> other.name.equals(reading.name))
                                    .isEmpty()))
                    .orElseThrow();
            scan.pulseEnergies(best.values)
                    .note("The pulse energies can be read two ways. Taking them " + best.name
                            + ", as the traces' strengths suggest.");
        } else if (!forEachTrace(energies, scan)) {
            scan.notApplied("pulse energies (" + energies.length + " for " + frames + " frames of " + wavelengths
                    + " wavelengths)");
        }
    }

    /** Returns the ways to spread a table over the pulses that differ, the specification's first. */
    private List<Reading> readings(String path) {
        double[] values = file.numbers(path);
        int[] shape = shape(path);
        Map<String, IntUnaryOperator> sources = new LinkedHashMap<>();
        if (Arrays.equals(shape, new int[] {wavelengths, frames})) {
            sources.put("as wavelength by frame", pulse -> pulse % wavelengths * frames + pulse / wavelengths);
        }
        if (values.length == frames * wavelengths && (sources.isEmpty() || frames == wavelengths)) {
            sources.put("as frame by wavelength", pulse -> pulse);
        }
        if (values.length == frames) {
            sources.put("as one for each frame", pulse -> pulse / wavelengths);
        }
        if (values.length == wavelengths) {
            sources.put("as one for each wavelength", pulse -> pulse % wavelengths);
        }
        if (values.length > 0 && !Ipasc.varies(values)) {
            sources.put("as one for all", pulse -> 0);
        }
        Map<List<Double>, Reading> distinct = new LinkedHashMap<>();
        sources.forEach((name, source) -> distinct.computeIfAbsent(
                IntStream.range(0, frames * wavelengths)
                        .map(source)
                        .mapToObj(i -> values[i])
                        .toList(),
                spread -> new Reading(name, spread)));
        return List.copyOf(distinct.values());
    }

    /** A single element that is scanned has a pulse for each of its places: the table is detectors by measurements. */
    private boolean forEachTrace(double[] values, Scan.Builder scan) {
        int[] shape = shape(ENERGIES);
        int each = values.length / detectors;
        if (values.length % detectors != 0 || (each != frames * wavelengths && each != frames && each != 1)) {
            return false;
        }
        boolean detectorsFirst = shape.length == 0 || shape[0] == detectors;
        IntUnaryOperator column = pulse -> each == 1
                ? 0
                : each == frames
                        ? pulse / wavelengths
                        : shape.length == 3 && detectorsFirst
                                ? pulse % wavelengths * frames + pulse / wavelengths
                                : pulse;
        scan.traceEnergies(FloatArray.generate(
                i -> values[
                        detectorsFirst
                                ? i % detectors * each + column.applyAsInt(i / detectors)
                                : column.applyAsInt(i / detectors) * detectors + i % detectors],
                frames * wavelengths,
                detectors));
        return true;
    }

    private int[] shape(String path) {
        return file.array(path).map(Stored::shape).orElse(new int[0]);
    }

    private static long reversals(Reading times) {
        return IntStream.range(1, times.values.size())
                .filter(i -> times.values.get(i) < times.values.get(i - 1))
                .count();
    }

    /** Returns the deviation of the middle detector's trace in the first pulses, as frame by wavelength. The data is square. */
    private double[] strengths() {
        int side = Math.min(TRIED, frames);
        return IntStream.range(0, side * side)
                .mapToDouble(i -> {
                    int[] start = new int[axes.size()];
                    int[] size = {1, 1, 1, 1};
                    start[axes.get(0)] = i / side;
                    start[axes.get(1)] = i % side;
                    start[axes.get(3)] = detectors / 2;
                    size[axes.get(2)] = data.shape()[axes.get(2)];
                    try {
                        FloatArray trace = data.read(start, size);
                        double mean = trace.statistics().getAverage();
                        return Math.sqrt(IntStream.range(0, trace.values().length)
                                .mapToDouble(n -> Math.pow(trace.values()[n] - mean, 2))
                                .sum());
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                })
                .toArray();
    }

    /** Returns how much the strength for each unit of energy changes from frame to frame, at one wavelength. */
    private double scatter(Reading energies, double[] strengths) {
        int side = Math.min(TRIED, frames);
        IntToDoubleFunction level =
                i -> Math.log(strengths[i] / energies.values.get(i / side * wavelengths + i % side));
        return IntStream.range(side, strengths.length)
                .mapToDouble(i -> Math.abs(level.applyAsDouble(i) - level.applyAsDouble(i - side)))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }
}
