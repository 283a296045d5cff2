package patina.formats.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.saved.SetupJson;
import patina.spi.Position;
import patina.spi.io.Scan;

/** Reads the IPASC layout. It trusts the time series' own shape, since the metadata about it is often wrong. */
final class Ipasc {
    static final String SERIES = "binary_time_series_data";

    private Ipasc() {}

    static Optional<Scan> scan(Hdf5Arrays file) {
        return file.array(SERIES)
                .filter(data -> data.shape().length >= 2 && data.shape().length <= 4)
                .map(data -> {
                    List<Position> positions = positions(file);
                    Scan.Builder scan = Scan.builder(data, axes(data.shape(), positions.size()))
                            .positions(positions)
                            .wavelengths(wavelengths(file));
                    Arrays.stream(file.numbers("meta_data/ad_sampling_rate"))
                            .findFirst()
                            .ifPresent(rate -> scan.dt(1 / rate));
                    Arrays.stream(file.numbers("meta_data/speed_of_sound"))
                            .average()
                            .ifPresent(scan::soundSpeed);
                    double[] view = file.numbers("meta_data_device/general/field_of_view");
                    if (view.length == 6) {
                        scan.fieldOfView(
                                new Position(view[0], view[2], view[4]), new Position(view[1], view[3], view[5]));
                    }
                    file.node(Hdf5Writer.PROVENANCE)
                            .filter(Dataset.class::isInstance)
                            .ifPresent(record -> scan.setup(SetupJson.inProvenance(
                                    ((Dataset) record).getData().toString())));
                    return scan.build();
                });
    }

    /** The standard order is detectors, samples, wavelengths, frames; what MATLAB writes lands reversed. */
    private static List<Integer> axes(int[] shape, int detectors) {
        int last = shape.length - 1;
        boolean reversed = shape[0] != detectors && shape[last] == detectors;
        return IntStream.rangeClosed(0, last)
                .mapToObj(i -> reversed ? i : last - i)
                .toList();
    }

    private static List<Position> positions(Hdf5Arrays file) {
        if (!(file.node("meta_data_device/detectors").orElse(null) instanceof Group detectors)) {
            return List.of();
        }
        return Hdf5Arrays.members(detectors).stream()
                .sorted(Comparator.comparing(Ipasc::trailingNumber))
                .map(node -> file.numbers("meta_data_device/detectors/" + node.getName() + "/detector_position"))
                .filter(place -> place.length == 3)
                .map(place -> new Position(place[0], place[1], place[2]))
                .toList();
    }

    private static BigDecimal trailingNumber(Node node) {
        return new BigDecimal("0" + node.getName().replaceFirst("(?s)^.*\\D", ""));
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
