package patina.formats.picture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Placement;
import patina.spi.Position;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.Sinks;

/** 32-bit TIFF as ImageJ writes it: the pages in one block, and the calibration in the first page's description. */
@Component(service = DataWriter.class)
public final class TiffWriter implements DataWriter {
    private static final int ASCII = 2;
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int RATIONAL = 5;
    private static final int TAGS = 15;
    private static final int DIRECTORY = 2 + 12 * TAGS + 4;

    @Override
    public String name() {
        return "tiff";
    }

    @Override
    public String description() {
        return "32-bit TIFF stack with ImageJ's calibration";
    }

    @Override
    public List<String> extensions() {
        return List.of("tif", "tiff");
    }

    @Override
    public Optional<String> objection(Output output) {
        return Objections.unless(
                        (4.0 * FloatArray.count(output.frameShape()) + DIRECTORY) * output.frames() < 4.2e9,
                        "it ends at 4 GB")
                .or(output::objectionToOneSpacing);
    }

    @Override
    public FrameSink create(Path file, Output output) throws IOException {
        byte[] header = header(output);
        Files.write(file, header);
        FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
        int channels = channels(output);
        return new FrameSink() {
            private long frames;

            /** ImageJ's pages run through the channels first, then the slices, then time. */
            @Override
            public void add(FloatArray frame) throws IOException {
                int slices = frame.rank() == 3 ? frame.size(0) : 1;
                for (int slice = 0; slice < slices; slice++) {
                    byte[] page = Sinks.bytes(frame.rank() == 3 ? frame.frame(slice) : frame);
                    channel.position(header.length
                            + ((frames / channels * slices + slice) * channels + frames % channels) * page.length);
                    Channels.newOutputStream(channel).write(page);
                }
                frames++;
            }

            @Override
            public void close() throws IOException {
                channel.close();
            }
        };
    }

    /** Wavelengths and quantities are channels, so that only time is left for frames. */
    private static int channels(Output output) {
        int[] stack = output.stack();
        if (output.content() == Output.Content.DATA && output.frameShape().length == 3) {
            return 1;
        }
        boolean spectral = !output.quantities().isEmpty()
                || output.axis(StackAxis.WAVELENGTH)
                        .filter(axis -> axis.values().size() == output.frames())
                        .isPresent();
        return stack.length == 2 || (stack.length == 1 && spectral) ? stack[stack.length - 1] : 1;
    }

    /** Returns everything before the pixels: the signature, each page's directory, the resolution and the two texts. */
    private static byte[] header(Output output) {
        int[] shape = output.frameShape();
        int rows = shape[shape.length - 2];
        int columns = shape[shape.length - 1];
        int slices = shape.length == 3 ? shape[0] : 1;
        int pages = output.frames() * slices;
        byte[] description = text(description(output, slices));
        byte[] record = text(output.provenance());
        int resolutionAt = 8 + pages * DIRECTORY;
        int descriptionAt = resolutionAt + 8;
        int recordAt = descriptionAt + description.length;
        ByteBuffer header = ByteBuffer.allocate(recordAt + record.length).order(ByteOrder.LITTLE_ENDIAN);
        header.put("II*\0".getBytes(StandardCharsets.US_ASCII)).putInt(8);
        for (int page = 0; page < pages; page++) {
            int[][] tags = {
                {256, LONG, 1, columns},
                {257, LONG, 1, rows},
                {258, SHORT, 1, 32}, // bits per sample
                {259, SHORT, 1, 1}, // no compression
                {262, SHORT, 1, 1}, // black is zero
                {270, ASCII, description.length, descriptionAt},
                {273, LONG, 1, header.capacity() + page * 4 * rows * columns},
                {277, SHORT, 1, 1}, // samples per pixel
                {278, LONG, 1, rows}, // rows per strip
                {279, LONG, 1, 4 * rows * columns},
                {282, RATIONAL, 1, resolutionAt},
                {283, RATIONAL, 1, resolutionAt},
                {296, SHORT, 1, 1}, // the unit is in the description
                {305, ASCII, record.length, recordAt},
                {339, SHORT, 1, 3} // floating point
            };
            header.putShort((short) TAGS);
            Stream.of(tags).forEach(tag -> header.putShort((short) tag[0])
                    .putShort((short) tag[1])
                    .putInt(tag[2])
                    .putInt(tag[3]));
            header.putInt(page + 1 < pages ? header.position() + 4 : 0);
        }
        double millimetres =
                output.content() == Output.Content.IMAGE ? output.setup().grid().pixel() * 1e3 : 1;
        double scale = 1e9 / Math.max(1, millimetres);
        return header.putInt((int) Math.round(scale))
                .putInt((int) Math.round(scale * millimetres))
                .put(description)
                .put(record)
                .array();
    }

    private static String description(Output output, int slices) {
        int channels = channels(output);
        String calibration = output.content() == Output.Content.IMAGE ? calibration(output) : "";
        return String.format(
                Locale.ROOT,
                "ImageJ=1.11a\nimages=%d\nchannels=%d\nslices=%d\nframes=%d\nhyperstack=true\nmode=grayscale\n%s",
                output.frames() * slices,
                channels,
                slices,
                output.frames() / channels,
                calibration);
    }

    /** ImageJ's origin is the pixel at which each coordinate is zero. */
    private static String calibration(Output output) {
        Grid grid = output.setup().grid();
        Placement place = output.setup().placement();
        Position origin =
                place.centredOn(place.firstPixel(grid)).inImage(Position.ORIGIN).times(1 / grid.pixel());
        double firstSlice = output.positions().isEmpty()
                ? -origin.z() * grid.pixel()
                : 1e-3 * output.positions().get(0) + place.firstPixel(grid).dot(output.stageDirection());
        return "unit=mm\nspacing=" + (float) (output.sliceSpacing() * 1e3) + "\nxorigin=" + (float) origin.x()
                + "\nyorigin="
                + (float) origin.y()
                + "\nzorigin=" + (float) (0 - firstSlice / output.sliceSpacing()) + "\n"
                + output.frameInterval().stream()
                        .mapToObj(seconds -> "finterval=" + (float) seconds + "\n")
                        .collect(Collectors.joining());
    }

    /** A text ends in a zero, and what follows it starts on a word. It is never so short as to fit inside its tag. */
    private static byte[] text(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return Arrays.copyOf(bytes, Math.max(8, (bytes.length + 4) / 4 * 4));
    }
}
