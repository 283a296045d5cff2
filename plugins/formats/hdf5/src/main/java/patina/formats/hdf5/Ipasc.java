package patina.formats.hdf5;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.saved.SetupJson;
import patina.spi.PassBand;
import patina.spi.Placement;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.io.Scan;
import patina.storage.Stored;

/** Reads the IPASC layout. It trusts the time series' own shape, since the metadata about it is often wrong. */
final class Ipasc {
    static final String SERIES = "binary_time_series_data";

    private Ipasc() {}

    static Optional<Scan> scan(Hdf5Arrays file) {
        return file.array(SERIES)
                .filter(data -> data.shape().length >= 2 && data.shape().length <= 4)
                .map(data -> scan(file, data));
    }

    private static Scan scan(Hdf5Arrays file, Stored data) {
        IpascDetectors detectors = new IpascDetectors(file);
        List<Integer> axes = axes(data.shape(), detectors.positions().size());
        Scan.Builder scan =
                Scan.builder(data, axes).positions(detectors.positions()).wavelengths(wavelengths(file));
        OptionalDouble rate = Arrays.stream(file.numbers("meta_data/ad_sampling_rate"))
                .filter(value -> value > 0)
                .findFirst();
        rate.ifPresent(value -> scan.dt(1 / value));
        double[] view = file.numbers("meta_data_device/general/field_of_view");
        if (view.length == 6) {
            scan.fieldOfView(new Position(view[0], view[2], view[4]), new Position(view[1], view[3], view[5]));
        }
        int[] sizes = axes.stream().mapToInt(axis -> data.shape()[axis]).toArray();
        new IpascPulses(file, data, axes).describe(scan);
        speed(file, scan);
        band(file, scan, rate);
        detectors.describe(scan, rate);
        if (varies(file.numbers("meta_data/time_gain_compensation"))) {
            scan.notApplied("time gain compensation (it stays in the traces)");
        }
        poses(file, scan, sizes.length == 4 ? sizes[0] : 1);
        if (Arrays.stream(file.numbers("meta_data/measurements_per_image")).anyMatch(count -> count > 1)) {
            scan.notApplied("measurements per image (each measurement makes an image of its own)");
        }
        file.provenance().ifPresent(record -> scan.setup(withDepthAlongZ(SetupJson.inProvenance(record))));
        return scan.build();
    }

    /** Patina writes the rows of a 2D image along x3, as linear probes have them. */
    private static Setup withDepthAlongZ(Setup setup) {
        Position centre = setup.placement().centre();
        Placement turned = new Placement(
                new Position(centre.x(), 0, centre.y()),
                new Position(1, 0, 0),
                new Position(0, 0, 1),
                new Position(0, -1, 0));
        return setup.grid().dimensions() == 2
                ? setup.toBuilder().placement(turned).build()
                : setup;
    }

    /** A pose is a shift along x1, x2 and x3 in metres, after turns about them, in that order, in radians. */
    private static void poses(Hdf5Arrays file, Scan.Builder scan, int frames) {
        String path = "meta_data/measurement_spatial_poses";
        double[] values = file.numbers(path);
        if (Arrays.stream(values).allMatch(value -> value == 0)) {
            return;
        }
        boolean columns = frames != 6
                && file.array(path)
                        .filter(table -> Arrays.equals(table.shape(), new int[] {6, frames}))
                        .isPresent();
        List<double[]> poses = IntStream.range(0, values.length == 6 * frames ? frames : 0)
                .mapToObj(frame -> IntStream.range(0, 6)
                        .mapToDouble(i -> values[columns ? i * frames + frame : 6 * frame + i])
                        .toArray())
                .toList();
        // A metre is more than any probe moves, so larger numbers are millimetres or degrees.
        if (poses.isEmpty()
                || !poses.stream().allMatch(pose -> IntStream.range(0, 6)
                        .allMatch(i -> Math.abs(pose[i]) <= (i < 3 ? 1 : 2 * Math.PI + 1e-6)))) {
            scan.notApplied("the probe's poses (not six numbers in metres and radians for each frame)");
        } else {
            Placement axes = Placement.IDENTITY;
            scan.poses(poses.stream()
                    .map(pose -> new Placement(
                            new Position(pose[0], pose[1], pose[2]),
                            turned(axes.x(), pose),
                            turned(axes.y(), pose),
                            turned(axes.z(), pose)))
                    .toList());
        }
    }

    private static Position turned(Position vector, double[] pose) {
        List<Position> axes = List.of(Placement.IDENTITY.x(), Placement.IDENTITY.y(), Placement.IDENTITY.z());
        Position turned = vector;
        for (int i = 0; i < 3; i++) {
            Position along = axes.get(i).times(axes.get(i).dot(turned));
            turned = along.plus(turned.minus(along).times(Math.cos(pose[3 + i])))
                    .plus(axes.get(i).cross(turned).times(Math.sin(pose[3 + i])));
        }
        return turned;
    }

    private static void speed(Hdf5Arrays file, Scan.Builder scan) {
        String path = "meta_data/speed_of_sound";
        double[] speeds = file.numbers(path);
        meanSpeed(speeds, scan);
        if (speeds.length == 0
                && file.array(path).filter(map -> map.shape().length > 1).isPresent()) {
            scan.notApplied("a large map of the sound speed");
        }
    }

    static void meanSpeed(double[] speeds, Scan.Builder scan) {
        DoubleSummaryStatistics range =
                Arrays.stream(speeds).filter(speed -> speed > 0).summaryStatistics();
        if (range.getCount() > 0) {
            scan.soundSpeed(range.getAverage());
        }
        if (varies(speeds)) {
            scan.notApplied(String.format(
                    Locale.ROOT,
                    "sound speeds from %.0f to %.0f m/s in a map or for each frame (their mean is taken)",
                    range.getMin(),
                    range.getMax()));
        }
    }

    /** An edge of -1 means that there is none. */
    private static void band(Hdf5Arrays file, Scan.Builder scan, OptionalDouble rate) {
        double[] edges = file.numbers("meta_data/frequency_domain_filter");
        if (Arrays.stream(edges).allMatch(edge -> edge <= 0)) {
            return;
        }
        double nyquist = rate.orElse(0) / 2;
        double high = edges.length == 2 && edges[1] > 0 ? edges[1] : 100 * nyquist;
        if (edges.length == 2 && edges[0] < Math.min(nyquist, high) && high > nyquist / 100) {
            scan.passBand(new PassBand(Math.max(0, edges[0]), high));
        } else {
            scan.notApplied("a frequency filter that is no band within the record's");
        }
    }

    static boolean varies(double[] values) {
        return Arrays.stream(values).anyMatch(value -> value != values[0]);
    }

    /** The standard order is detectors, samples, wavelengths, frames; what MATLAB writes lands reversed. */
    private static List<Integer> axes(int[] shape, int detectors) {
        int last = shape.length - 1;
        boolean reversed = shape[0] != detectors && shape[last] == detectors;
        return IntStream.rangeClosed(0, last)
                .mapToObj(i -> reversed ? i : last - i)
                .toList();
    }

    /** Older files have another name for them, and give them in nanometres. */
    private static List<Double> wavelengths(Hdf5Arrays file) {
        return Stream.of("meta_data/acquisition_wavelengths", "meta_data/acquisition_optical_wavelengths")
                .map(file::numbers)
                .filter(values -> values.length > 0)
                .limit(1)
                .flatMap(values -> Arrays.stream(values).mapToObj(value -> value > 1e-3 ? value * 1e-9 : value))
                .toList();
    }
}
