package patina.formats.sgl;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.spi.Position;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;
import patina.storage.NumberType;
import patina.storage.OpenFile;
import patina.storage.Stored;

/**
 * The file of UCL's planar Fabry-Perot scanners. It is all big-endian float32: six values of sizes and steps, the data as {@code [time, y, x]}, and up to eight further values.
 */
@Component(service = DataReader.class)
public final class SglReader implements DataReader {
    private static final int HEADER = 6;
    private static final int MOST_TRAILING = 8;

    /** The places of the trailer's values. */
    private static final int PULSE = 0;

    private static final int CUT_OFF = 3;
    private static final int WAVELENGTH = 4;
    private static final int FIRST_X = 6;
    private static final int FIRST_Y = 7;

    @Override
    public String name() {
        return "sgl";
    }

    @Override
    public String description() {
        return "A planar Fabry-Perot scanner's file";
    }

    @Override
    public List<String> extensions() {
        return List.of("sgl");
    }

    /** It has no signature, so only its name and its length tell it. */
    @Override
    public boolean recognises(ByteBuffer head) {
        return false;
    }

    @Override
    public boolean recognisesFurtherIn(Path file) {
        return true;
    }

    @Override
    public DataFile open(Path path) throws IOException {
        FileChannel file = FileChannel.open(path);
        return OpenFile.orClose(file, () -> {
            double[] header = values(file, 0, HEADER);
            if (IntStream.range(0, 3)
                            .anyMatch(
                                    i -> !(header[i] >= 1 && header[i] <= 1 << 24) || header[i] != Math.rint(header[i]))
                    || header[0] * header[1] > 1 << 22) {
                throw new IOException(
                        "it does not begin with the numbers of points and of samples, as big-endian float32");
            }
            int[] shape = {(int) header[2], (int) (header[0] * header[1])};
            StoredArray data = array(file, HEADER, shape);
            long end = HEADER + (long) shape[0] * shape[1];
            long trailing = file.size() - Float.BYTES * end;
            if (trailing > Float.BYTES * MOST_TRAILING || trailing % Float.BYTES != 0) {
                throw new IOException(String.format(
                        Locale.ROOT,
                        "it has %d bytes beyond its %d samples of %.0f x %.0f points, where up to %d whole values may follow",
                        trailing,
                        shape[0],
                        header[1],
                        header[0],
                        MOST_TRAILING));
            }
            Scan scan = scan(data, header, values(file, end, (int) trailing / Float.BYTES));
            return new OpenFile(List.of(data), () -> Optional.of(scan), file);
        });
    }

    private static Scan scan(StoredArray data, double[] header, double[] trailer) throws IOException {
        int alongX = (int) header[0];
        double pitchX = step(header[3] / 1e6, alongX, "pitch along x");
        double pitchY = step(header[4] / 1e6, header[1], "pitch along y");
        IntToDoubleFunction known = i -> i < trailer.length && Double.isFinite(trailer[i]) ? trailer[i] : 0;
        Position first = new Position(known.applyAsDouble(FIRST_X), known.applyAsDouble(FIRST_Y), 0).times(1e-3);
        Scan.Builder scan = Scan.builder(data, List.of(0, 1))
                .dt(step(header[5] / 1e9, Double.MAX_VALUE, "time step"))
                .positions(IntStream.range(0, data.shape()[1])
                        .mapToObj(i ->
                                first.plus(new Position(i % alongX * pitchX, Math.floorDiv(i, alongX) * pitchY, 0)))
                        .toList());
        if (trailer.length > PULSE && Double.isFinite(trailer[PULSE])) {
            scan.timeZero(trailer[PULSE]);
        } else {
            scan.note(
                    "The file does not say when the light pulse fell. Give --time-zero, or find it with --time-zero auto.");
        }
        if (known.applyAsDouble(WAVELENGTH) > 0) {
            scan.wavelengths(List.of(trailer[WAVELENGTH] / 1e9));
        }
        if (known.applyAsDouble(CUT_OFF) > 0) {
            scan.notApplied("the filter's cut-off of " + (float) trailer[CUT_OFF] + " MHz");
        }
        return scan.build();
    }

    /** A line scan has no pitch across it. */
    private static double step(double value, double count, String what) throws IOException {
        if (count > 1 && !(value > 0 && Double.isFinite(value))) {
            throw new IOException("its " + what + " is " + value);
        }
        return count > 1 ? value : 0;
    }

    private static StoredArray array(FileChannel file, long first, int... shape) throws IOException {
        return Stored.inFile("data", shape, NumberType.FLOAT32, ByteOrder.BIG_ENDIAN, file, Float.BYTES * first);
    }

    /** Returns some values, to the digits that a float keeps. */
    private static double[] values(FileChannel file, long first, int count) throws IOException {
        float[] values = array(file, first, count).read().values();
        return IntStream.range(0, count)
                .mapToDouble(i -> Double.parseDouble(Float.toString(values[i])))
                .toArray();
    }
}
