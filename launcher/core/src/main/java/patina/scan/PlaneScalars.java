package patina.scan;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.options.SensorKind;
import patina.spi.InputException;
import patina.spi.io.StoredArray;

/** What the scalars beside a bare array say of a plane: its two pitches, and in k-Wave's output its points. */
final class PlaneScalars {
    private PlaneScalars() {}

    /** Returns some options with the file's word wherever they are silent. */
    static ScanOptions beneath(ScanOptions given, InputFile file) {
        ScanOptions options = withPoints(given, file);
        Optional<Double> dx = file.scalar("dx");
        Optional<Double> dy = file.scalar("dy");
        Optional<Double> dz = file.scalar("dz");
        if (!options.get(Field.SENSOR).equals(Optional.of(SensorKind.PLANE))
                || options.has(Field.PITCH)
                || dx.isEmpty()
                || dy.isEmpty()) {
            return options;
        }
        if (dz.isPresent() && !(dz.equals(dx) && dz.equals(dy))) {
            throw new InputException(
                    "%s has the steps dx = %s, dy = %s and dz = %s, and does not say which lie along the plane. Give those as --pitch Y,X.",
                    file.path, dx.get(), dy.get(), dz.get());
        }
        return options.with(Field.PITCH, dy.get())
                .withDefault(Field.PITCH_X, dx.get())
                .withDefault(Field.PIXEL, Math.min(dx.get(), dy.get()));
    }

    /** Returns a warning if a plane takes the user's voxel for its pitch, though its file has another step. */
    static Optional<String> doubt(ScanOptions options, InputFile file) {
        return options.get(Field.PIXEL)
                .filter(voxel ->
                        options.get(Field.SENSOR).equals(Optional.of(SensorKind.PLANE)) && !options.has(Field.PITCH))
                .flatMap(voxel -> file.scalar("dx").filter(dx -> Math.abs(dx / voxel - 1) > 1e-3))
                .map(dx -> "Warning: --pixel is taken for the pitch too, though the file has dx = " + dx
                        + ". If that is the pitch, add --pitch " + dx + ".");
    }

    /** k-Wave's program lists the points of a face of its grid with the earlier axis running fastest. */
    private static ScanOptions withPoints(ScanOptions options, InputFile file) {
        List<Integer> grid = Stream.of("Nz", "Ny", "Nx")
                .flatMap(name -> file.scalar(name).stream())
                .map(Double::intValue)
                .toList();
        Optional<int[]> shape = file.find("p").map(StoredArray::shape).filter(sizes -> sizes.length == 3);
        boolean open = !options.has(Field.SENSOR) || options.get(Field.SENSOR).equals(Optional.of(SensorKind.PLANE));
        if (grid.size() < 3 || grid.contains(1) || shape.isEmpty() || !open) {
            return options;
        }
        List<List<Integer>> faces = Stream.of(grid.subList(0, 2), grid.subList(1, 3), List.of(grid.get(0), grid.get(2)))
                .filter(face -> (long) face.get(0) * face.get(1) == shape.get()[2])
                .distinct()
                .toList();
        return faces.size() == 1
                ? options.with(Field.SENSOR, SensorKind.PLANE).withDefault(Field.DETECTORS, faces.get(0))
                : options;
    }
}
