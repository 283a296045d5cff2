package patina.formats.hdf5;

import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import patina.spi.Element;
import patina.spi.FloatArray;
import patina.spi.ImpulseResponse;
import patina.spi.Position;
import patina.spi.Transducer;
import patina.spi.io.Scan;
import patina.storage.Stored;

/** What an IPASC file says about its detectors. */
final class IpascDetectors {
    private static final String GROUP = "meta_data_device/detectors";

    /** A table of gains becomes an impulse response that reaches so many samples to each side. */
    private static final int REACH = 256;

    private final Hdf5Arrays file;

    /** The path of each detector's group, in the order of the data. */
    private final List<String> groups;

    private final List<Position> positions;

    IpascDetectors(Hdf5Arrays file) {
        this.file = file;
        List<Node> members =
                file.node(GROUP).orElse(null) instanceof Group detectors ? Hdf5Arrays.members(detectors) : List.of();
        groups = members.stream()
                .sorted(Comparator.comparing(IpascDetectors::trailingNumber))
                .map(node -> GROUP + "/" + node.getName() + "/")
                .filter(group -> vector(group + "detector_position").isPresent())
                .toList();
        positions = groups.stream()
                .flatMap(group -> vector(group + "detector_position").stream())
                .toList();
    }

    List<Position> positions() {
        return positions;
    }

    void describe(Scan.Builder scan, OptionalDouble rate) {
        double[] gains = gains(scan);
        double[] widths = widths(scan);
        scan.deadChannels(IntStream.range(0, gains.length)
                .filter(d -> gains[d] == 0)
                .boxed()
                .toList());
        scan.elements(IntStream.range(0, groups.size())
                .mapToObj(d -> {
                    Element element =
                            Element.POINT.withGain(gains[d] == 0 ? 1 : gains[d]).withWidth(widths[d]);
                    return vector(groups.get(d) + "detector_orientation")
                            .filter(normal -> widths[d] > 0 && normal.length() > 0)
                            .map(element::withNormal)
                            .orElse(element);
                })
                .toList());
        response(scan, rate);
        if (groups.stream().anyMatch(group -> file.numbers(group + "angular_response").length > 0)) {
            scan.notApplied("the detectors' angular response");
        }
    }

    /** Returns the factors that have been applied to each channel. An overall gain of 0 means that none is given. A channel whose gain is no number is dead. */
    private double[] gains(Scan.Builder scan) {
        double overall = Arrays.stream(file.numbers("meta_data/overall_gain"))
                .filter(gain -> gain != 0 && Double.isFinite(gain))
                .findFirst()
                .orElse(1);
        double[] each = file.numbers("meta_data/element_dependent_gain");
        boolean given = Arrays.stream(each).anyMatch(gain -> gain != 0);
        boolean usable =
                given && each.length == groups.size() && Arrays.stream(each).anyMatch(Double::isFinite);
        if (given && !usable) {
            scan.notApplied("channel gains (not one number for each detector)");
        }
        return IntStream.range(0, groups.size())
                .mapToDouble(d -> overall * (!usable ? 1 : Double.isFinite(each[d]) ? each[d] : 0))
                .toArray();
    }

    /** Which of a cuboid's sides lies along the array is not laid down, so this takes the first that fits between neighbours. */
    private double[] widths(Scan.Builder scan) {
        double spacing = positions.stream()
                .skip(1)
                .mapToDouble(other -> other.distanceTo(positions.get(0)))
                .filter(distance -> distance > 0)
                .min()
                .orElse(0);
        double[] widths = new double[groups.size()];
        boolean unclear = false;
        for (int d = 0; d < widths.length; d++) {
            double[] sizes = file.numbers(groups.get(d) + "detector_geometry");
            DoubleStream sides = sizes.length == 1
                    ? DoubleStream.of(2 * sizes[0])
                    : Arrays.stream(sizes).limit(sizes.length == 3 ? 2 : 0);
            widths[d] = sides.filter(side -> side > 0 && side <= 1.05 * spacing)
                    .findFirst()
                    .orElse(0);
            unclear |= widths[d] == 0 && Arrays.stream(sizes).anyMatch(size -> size > 0);
        }
        if (unclear) {
            scan.notApplied("the detectors' size (larger than their spacing; --element-width gives it)");
        }
        return unclear ? new double[widths.length] : widths;
    }

    /** The layout has frequencies and gains, as two rows or two columns, and no phase; or a centre frequency and a bandwidth. */
    private void response(Scan.Builder scan, OptionalDouble rate) {
        List<double[]> tables = groups.stream()
                .map(group -> file.numbers(group + "frequency_response"))
                .toList();
        if (tables.stream().allMatch(table -> table.length == 0)) {
            return;
        }
        int[] shape = file.array(groups.get(0) + "frequency_response")
                .map(Stored::shape)
                .orElse(new int[0]);
        double[] table = tables.get(0);
        if (tables.stream().anyMatch(other -> !Arrays.equals(other, table))) {
            scan.notApplied("differences between the detectors' frequency responses (the first serves for all)");
        }
        if (table.length == 2
                && table[0] > rate.orElse(0) / REACH
                && table[1] > 0
                && Double.isFinite(table[0] + table[1])) {
            // No transducer is narrower than a thousandth of its frequency, so a smaller number is a share or a
            // percentage.
            scan.transducer(Transducer.gaussian(
                    table[0], table[1] / (table[1] > table[0] / 1000 ? table[0] : table[1] > 10 ? 100 : 1)));
            return;
        }
        int points = table.length / 2;
        boolean rows = shape.length == 2 && shape[0] == 2;
        double[] frequencies = IntStream.range(0, points)
                .mapToDouble(i -> table[rows ? i : 2 * i])
                .toArray();
        double[] gains = IntStream.range(0, points)
                .mapToDouble(i -> table[rows ? points + i : 2 * i + 1])
                .toArray();
        boolean readable = shape.length == 2
                && (rows || shape[1] == 2)
                && points > 1
                && IntStream.range(1, points).allMatch(i -> frequencies[i] > frequencies[i - 1])
                && Arrays.stream(gains).allMatch(gain -> gain >= 0 && Double.isFinite(gain));
        float[] impulse = readable && rate.isPresent() ? impulse(frequencies, gains, rate.getAsDouble()) : new float[1];
        if (impulse[impulse.length / 2] == 0 || frequencies[points - 1] < rate.orElse(0) / REACH) {
            scan.notApplied("the detectors' frequency response (no table of rising frequencies in Hz and their gains)");
            return;
        }
        scan.transducer(Transducer.measured(ImpulseResponse.of(impulse, 1 / rate.orElseThrow(), REACH))
                .withoutPhase());
    }

    /** Returns the symmetric impulse response of gains that are linear between the given frequencies and level beyond them. */
    private static float[] impulse(double[] frequencies, double[] gains, double rate) {
        double[] spectrum = IntStream.range(0, REACH)
                .mapToDouble(j -> {
                    double f = (j + 0.5) / REACH * rate / 2;
                    int found = Arrays.binarySearch(frequencies, f);
                    int above = Math.max(1, Math.min(frequencies.length - 1, found < 0 ? -found - 1 : found));
                    double t = Math.max(
                            0,
                            Math.min(1, (f - frequencies[above - 1]) / (frequencies[above] - frequencies[above - 1])));
                    return gains[above - 1] + t * (gains[above] - gains[above - 1]);
                })
                .toArray();
        return FloatArray.generate(
                        n -> IntStream.range(0, REACH)
                                .mapToDouble(j -> spectrum[j] * Math.cos(Math.PI * (j + 0.5) * (n - REACH) / REACH))
                                .sum(),
                        2 * REACH + 1)
                .values();
    }

    private Optional<Position> vector(String path) {
        return Optional.of(file.numbers(path))
                .filter(parts -> parts.length == 3)
                .map(parts -> new Position(parts[0], parts[1], parts[2]));
    }

    private static BigDecimal trailingNumber(Node node) {
        return new BigDecimal("0" + node.getName().replaceFirst("(?s)^.*\\D", ""));
    }
}
