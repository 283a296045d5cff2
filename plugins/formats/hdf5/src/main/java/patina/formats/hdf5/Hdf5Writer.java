package patina.formats.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.jhdf.api.dataset.ContiguousDataset;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.Sinks;
import patina.storage.Stored;

/**
 * Images as the dataset {@code /image} or one for each quantity, and data in the IPASC layout. jHDF cannot append, so it writes the file with
 * zeros that take no memory, and the frames then replace them.
 */
@Component(service = DataWriter.class)
public final class Hdf5Writer implements DataWriter {
    static final String PROVENANCE = "patina";

    @Override
    public String name() {
        return "hdf5";
    }

    @Override
    public String description() {
        return "HDF5: images as a dataset, simulated data in the IPASC layout";
    }

    @Override
    public List<String> extensions() {
        return List.of("h5", "hdf5");
    }

    @Override
    public FrameSink create(Path file, Output output) throws IOException {
        boolean image = output.content() == Output.Content.IMAGE;
        Setup setup = output.setup();
        int[] series = {
            output.frames(), 1, setup.time().samples(), setup.sensor().detectors()
        };
        List<String> names =
                !image ? List.of(Ipasc.SERIES) : output.quantities().isEmpty() ? List.of("image") : output.quantities();
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            hdf.putDataset(PROVENANCE, output.provenance());
            if (image) {
                double[] micrometres = new double[output.frameShape().length];
                Arrays.fill(micrometres, setup.grid().pixel() * 1e6);
                micrometres[0] = output.sliceSpacing() * 1e6;
                int[] shape = output.quantities().isEmpty()
                        ? output.shape()
                        : output.withStack(Arrays.copyOf(output.stack(), output.stack().length - 1))
                                .shape();
                names.forEach(name ->
                        hdf.putDataset(name, Sinks.nestedZeros(shape)).putAttribute("element_size_um", micrometres));
                output.maps().forEach(map -> hdf.putDataset(map.name(), nested(map.values())));
                hdf.putDataset("origin", output.origin());
                hdf.putDataset("axes", output.directions());
                for (StackAxis axis : output.axes()) {
                    hdf.putDataset(
                            axis.key(),
                            axis.values().stream()
                                    .mapToDouble(Double::doubleValue)
                                    .toArray());
                }
            } else {
                hdf.putDataset(Ipasc.SERIES, Sinks.nestedZeros(Stored.reverse(series)));
                describeScan(hdf.putGroup("meta_data"), setup, Stored.reverse(series));
                describeDevice(hdf.putGroup("meta_data_device"), setup);
            }
        }
        long[] positions;
        try (HdfFile hdf = new HdfFile(file)) {
            positions = names.stream()
                    .mapToLong(name -> ((ContiguousDataset) hdf.getDatasetByPath(name)).getDataAddress())
                    .toArray();
        }
        return image ? Sinks.inTurn(file, positions) : Sinks.reversedAt(file, positions[0], series);
    }

    /** jHDF takes the shape from arrays within arrays. */
    private static Object nested(FloatArray map) {

        return map.rank() == 2
                ? IntStream.range(0, map.size(0))
                        .mapToObj(i -> map.frame(i).values())
                        .toArray(float[][]::new)
                : IntStream.range(0, map.size(0))
                        .mapToObj(i -> (float[][]) nested(map.frame(i)))
                        .toArray(float[][][]::new);
    }

    private static void describeScan(WritableGroup meta, Setup setup, int[] sizes) {
        meta.putDataset("ad_sampling_rate", 1 / setup.time().dt());
        meta.putDataset("speed_of_sound", setup.medium().soundSpeed());
        meta.putDataset("sizes", sizes);
        meta.putDataset("dimensionality", "time");
        meta.putDataset("data_type", "float");
        meta.putDataset("uuid", UUID.randomUUID().toString());
        meta.putDataset("encoding", "UTF-8");
        meta.putDataset("compression", "raw");
    }

    /** Depth runs along x3 and starts at a line or plane, as in the files of linear probes. */
    private static void describeDevice(WritableGroup device, Setup setup) {
        Grid grid = setup.grid();
        boolean flat = grid.dimensions() == 2;
        Function<Position, double[]> inFile =
                p -> flat ? new double[] {p.x(), 0, p.y()} : new double[] {p.x(), p.y(), p.z()};
        Position first = setup.placement().firstPixel(grid);
        double[] low = inFile.apply(first);
        double[] high = inFile.apply(setup.placement().centre().times(2).minus(first));
        WritableGroup general = device.putGroup("general");
        general.putDataset(
                "unique_identifier",
                UUID.nameUUIDFromBytes(setup.sensor().toString().getBytes(StandardCharsets.UTF_8))
                        .toString());
        general.putDataset("field_of_view", new double[] {low[0], high[0], low[1], high[1], low[2], high[2]});
        general.putDataset("num_detectors", setup.sensor().detectors());
        general.putDataset("num_illuminators", 0);
        device.putGroup("illuminators");
        WritableGroup detectors = device.putGroup("detectors");
        List<Position> positions = setup.sensor().positions(grid);
        for (int i = 0; i < positions.size(); i++) {

            detectors
                    .putGroup(String.format(Locale.ROOT, "%010d", i))
                    .putDataset(
                            "detector_position", inFile.apply(setup.placement().locate(positions.get(i))));
        }
    }
}
