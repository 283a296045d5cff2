package patina.formats.hdf5;

import io.jhdf.api.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.spi.Position;
import patina.spi.io.Scan;

/** PATATO's layout: {@code raw_data} of [frames, wavelengths, detectors, samples], with {@code GEOMETRY} in metres. */
final class Patato {
    private Patato() {}

    static Optional<Scan> scan(Hdf5Arrays file) {
        double[] geometry = file.numbers("GEOMETRY");
        return file.array("raw_data")
                .filter(data -> data.shape().length == 4 && geometry.length > 0)
                .map(data -> {
                    Scan.Builder scan = Scan.builder(data, List.of(0, 1, 3, 2))
                            .positions(IntStream.range(0, geometry.length / 3)
                                    .mapToObj(i ->
                                            new Position(geometry[3 * i], geometry[3 * i + 1], geometry[3 * i + 2]))
                                    .toList())
                            .wavelengths(Arrays.stream(file.numbers("wavelengths"))
                                    .mapToObj(nanometres -> nanometres * 1e-9)
                                    .toList());
                    for (Node node : List.of(file.hdf, file.node("raw_data").orElseThrow())) {
                        Hdf5Arrays.attribute(node, "fs").ifPresent(rate -> scan.dt(1 / rate));
                        Hdf5Arrays.attribute(node, "speedofsound").ifPresent(scan::soundSpeed);
                    }
                    return scan.build();
                });
    }
}
