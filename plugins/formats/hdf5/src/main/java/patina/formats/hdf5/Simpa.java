package patina.formats.hdf5;

import io.jhdf.api.Dataset;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.Scan;
import patina.storage.Stored;

/** SIMPA's layout: traces of [detectors, samples] for each wavelength, with the settings and the device that made them. */
final class Simpa {
    private static final String SERIES = "simulations/time_series_data";
    private static final String SETTINGS = "settings/Settings/";

    private Simpa() {}

    static Optional<Scan> scan(Hdf5Arrays file) {
        List<String> wavelengths = file.names(SERIES).stream()
                .filter(name -> name.matches("\\d+(\\.\\d+)?"))
                .sorted(Comparator.comparing(Double::valueOf))
                .toList();
        List<Stored> traces = wavelengths.stream()
                .flatMap(name -> file.array(SERIES + "/" + name).stream())
                .filter(array -> array.shape().length == 2)
                .toList();
        if (traces.isEmpty() || traces.size() != wavelengths.size()) {
            return Optional.empty();
        }
        Scan.Builder scan = Scan.builder(stacked(traces), List.of(0, 1, 3, 2))
                .wavelengths(wavelengths.stream()
                        .map(name -> 1e-9 * Double.parseDouble(name))
                        .toList());
        double[] extent = Stream.of("x", "y", "z")
                .flatMapToDouble(axis -> Arrays.stream(file.numbers(SETTINGS + "volume_" + axis + "_dim_mm")))
                .toArray();
        SimpaDevice.in(file)
                .ifPresentOrElse(
                        device -> device.describe(scan, extent, isSet(file, "model_sensor_frequency_response")),
                        () -> scan.notApplied("the device (not a linear, curved or planar array; give --sensor)"));
        // The simulator's own step, where it chose one, takes the place of the device's.
        Arrays.stream(file.numbers(SETTINGS + "dt_acoustic_sim"))
                .filter(dt -> dt > 0)
                .forEach(scan::dt);
        file.array("simulations/simulation_properties/sos").ifPresent(map -> Ipasc.meanSpeed(middle(map), scan));
        return Optional.of(scan.build());
    }

    /** Returns the wavelengths' arrays as one frame. */
    private static Stored stacked(List<Stored> traces) {
        int[] each = traces.get(0).shape();
        if (traces.stream().anyMatch(array -> !Arrays.equals(array.shape(), each))) {
            throw new InputException("The wavelengths' traces in /%s differ in size.", SERIES);
        }
        int[] shape = {1, traces.size(), each[0], each[1]};
        return Stored.ofBlocks("/" + SERIES, shape, traces.get(0).type(), (start, size) -> {
            List<FloatArray> blocks = new ArrayList<>();
            for (Stored array : traces.subList(start[1], start[1] + size[1])) {
                blocks.add(array.read(Arrays.copyOfRange(start, 2, 4), Arrays.copyOfRange(size, 2, 4)));
            }
            return FloatArray.of(FloatArray.stack(blocks).values(), size);
        });
    }

    /** Returns a map's values in the middle along y, where SIMPA's probes image. */
    private static double[] middle(Stored map) {
        int[] size = map.shape();
        int[] start = new int[size.length];
        if (size.length == 3) {
            start[1] = size[1] / 2;
            size[1] = 1;
        }
        try {
            float[] values = map.read(start, size).values();
            return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A setting of the acoustic model takes precedence over a global one. */
    private static boolean isSet(Hdf5Arrays file, String name) {
        return Stream.of(SETTINGS + "acoustic_model_settings/Settings/", SETTINGS)
                .flatMap(group -> file.node(group + name).stream())
                .findFirst()
                .filter(node -> node instanceof Dataset flag && "TRUE".equals(flag.getData()))
                .isPresent();
    }
}
