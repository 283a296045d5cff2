package patina.formats.hdf5;

import java.util.Collections;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.Element;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.Transducer;
import patina.spi.io.Scan;

/** The array in a file of SIMPA, which stores its class and its sizes in mm, but not where the detectors are. */
record SimpaDevice(Hdf5Arrays file, String group) {
    private static final String LINE = "LinearArrayDetectionGeometry";
    private static final String ARC = "CurvedArrayDetectionGeometry";
    private static final String PLANE = "PlanarArrayDetectionGeometry";

    /** The array stands alone, or is part of a device of any class. */
    static Optional<SimpaDevice> in(Hdf5Arrays file) {
        return Stream.concat(
                        Stream.of(""),
                        file.names("digital_device").stream().map(device -> device + "/detection_geometry/"))
                .flatMap(parent -> Stream.of(LINE, ARC, PLANE).map(kind -> "digital_device/" + parent + kind))
                .filter(group -> file.node(group).isPresent())
                .findFirst()
                .map(group -> new SimpaDevice(file, group));
    }

    /** Takes the size of the simulated volume in mm, and whether the traces went through the detectors' band. */
    void describe(Scan.Builder scan, double[] extent, boolean filtered) {
        double[] at = numbers("device_position_mm", 3);
        int count = (int) number("number_detector_elements");
        scan.positions(IntStream.range(0, count)
                        .mapToObj(layout(count))
                        .map(offset ->
                                offset.plus(new Position(at[0], at[1], at[2])).times(1e-3))
                        .toList())
                .dt(1e-6 / number("sampling_frequency_MHz"));
        double[] view = numbers("field_of_view_extent_mm", 6);
        double[] ends = IntStream.range(0, 6)
                .mapToDouble(i -> 1e-3
                        * Math.max(
                                0,
                                Math.min(at[i / 2] + view[i], extent.length == 3 ? extent[i / 2] : Double.MAX_VALUE)))
                .toArray();
        scan.fieldOfView(new Position(ends[0], ends[2], ends[4]), new Position(ends[1], ends[3], ends[5]));
        double width = number("detector_element_width_mm");
        if (width <= number("pitch_mm") && !group.endsWith(PLANE)) {
            scan.elements(Collections.nCopies(count, Element.POINT.withWidth(1e-3 * width)));
        } else {
            scan.notApplied("the detectors' size");
        }
        if (filtered) {
            scan.transducer(Transducer.gaussian(number("center_frequency_Hz"), number("bandwidth_percent") / 100));
        }
    }

    /** Returns each detector's offset from the device's position, in mm. */
    private IntFunction<Position> layout(int count) {
        double pitch = number("pitch_mm");
        double middle = (count - 1) / 2.0;
        if (group.endsWith(LINE)) {
            return detector -> new Position(pitch * (detector - middle), 0, 0);
        } else if (group.endsWith(PLANE)) {
            int columns = (int) number("number_detector_elements_x");
            int rows = count / columns;
            return detector -> new Position(
                            detector % columns - (columns - 1) / 2.0,
                            Math.floorDiv(detector, columns) - (rows - 1) / 2.0,
                            0)
                    .times(pitch);
        }
        double radius = number("radius_mm");
        double turn = number("angular_origin_offset");
        return detector -> {
            double angle = pitch * (detector - middle) / radius - turn;
            return new Position(radius * Math.sin(angle), 0, radius * Math.cos(angle));
        };
    }

    private double number(String name) {
        return numbers(name, 1)[0];
    }

    private double[] numbers(String name, int count) {
        double[] values = file.numbers(group + "/" + name);
        if (values.length != count) {
            throw new InputException(
                    "SIMPA's array needs %d numbers in /%s/%s, but has %d.", count, group, name, values.length);
        }
        return values;
    }
}
