package patina.formats.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.spi.Placement;
import patina.spi.Position;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.Sinks;
import patina.storage.Stored;

/** NIfTI-1 in one file. Its axes are columns, rows, depth and frames, and its affine map leads to the scanner's mm. */
@Component(service = DataWriter.class)
public final class NiftiWriter implements DataWriter {
    private static final int HEADER = 348;
    private static final short FLOAT32 = 16;
    private static final byte MILLIMETRES = 2;
    private static final byte SECONDS = 8;
    private static final int COMMENT = 6;

    @Override
    public String name() {
        return "nifti";
    }

    @Override
    public String description() {
        return "NIfTI-1 volume";
    }

    @Override
    public List<String> extensions() {
        return List.of("nii", "nii.gz");
    }

    @Override
    public Optional<String> objection(Output output) {
        return Objections.unless(output.content() == Output.Content.IMAGE, "it holds images, not data")
                .or(() -> Objections.unless(
                        Arrays.stream(sizes(output)).allMatch(size -> size <= Short.MAX_VALUE),
                        "its axes end at 32767"))
                .or(output::objectionToOneSpacing);
    }

    @Override
    public FrameSink create(Path file, Output output) throws IOException {
        OutputStream out = Files.newOutputStream(file);
        return Sinks.inOrder(
                output.fileName().toLowerCase(Locale.ROOT).endsWith(".gz") ? new GZIPOutputStream(out) : out,
                header(output));
    }

    private static int[] sizes(Output output) {
        int[] space = Stored.reverse(output.frameShape());
        return new int[] {space[0], space[1], space.length == 3 ? space[2] : 1, output.frames(), 1, 1, 1};
    }

    private static byte[] header(Output output) {
        byte[] record = output.provenance().getBytes(StandardCharsets.UTF_8);
        int extension = (8 + record.length + 15) / 16 * 16;
        ByteBuffer header = ByteBuffer.allocate(HEADER + 4 + extension).order(ByteOrder.LITTLE_ENDIAN);
        int[] sizes = sizes(output);
        float side = (float) (output.setup().grid().pixel() * 1e3);
        header.putInt(0, HEADER)
                .putShort(40, (short) (output.frames() > 1 ? 4 : 3))
                .putShort(70, FLOAT32)
                .putShort(72, (short) 32)
                .putFloat(76, 1);
        for (int axis = 0; axis < sizes.length; axis++) {
            header.putShort(42 + 2 * axis, (short) sizes[axis]).putFloat(80 + 4 * axis, axis < 3 ? side : 1);
        }
        header.putFloat(108, (float) header.capacity())
                .putFloat(112, 1)
                .put(123, MILLIMETRES)
                .putShort(254, (short) 1);
        Placement place = output.setup().placement();
        double spacing = output.sliceSpacing() * 1e3;
        header.putFloat(88, (float) spacing);
        Position across = output.stageDirection();
        Position shift = across.times(output.positions().stream().findFirst().orElse(0.0));
        List<Position> columns = List.of(
                place.x().times(side),
                place.y().times(side),
                across.times(spacing),
                place.firstPixel(output.setup().grid()).times(1e3).plus(shift));
        for (int i = 0; i < columns.size(); i++) {
            Position column = columns.get(i);
            header.putFloat(280 + 4 * i, (float) column.x())
                    .putFloat(296 + 4 * i, (float) column.y())
                    .putFloat(312 + 4 * i, (float) column.z());
        }
        // With several wavelengths the fourth axis is not one of time; the record tells its values.
        output.axis(StackAxis.TIME)
                .filter(times -> times.values().size() == output.frames())
                .ifPresent(times -> output.frameInterval().ifPresent(interval -> header.putFloat(92, (float) interval)
                        .putFloat(136, times.values().get(0).floatValue())
                        .put(123, (byte) (MILLIMETRES | SECONDS))));
        header.put(344, "n+1\0\1".getBytes(StandardCharsets.US_ASCII));
        return header.putInt(HEADER + 4, extension)
                .putInt(HEADER + 8, COMMENT)
                .put(HEADER + 12, record)
                .array();
    }
}
