package patina.formats.picture;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.StoredArray;
import patina.storage.OpenFile;
import patina.storage.Stored;

/** TIFF as its stored numbers and pages, and photographs as grey values from 0 to 1, with their {@link Labels} beside them. */
@Component(service = DataReader.class)
public final class PictureReader implements DataReader {
    @Override
    public String name() {
        return "picture";
    }

    @Override
    public String description() {
        return "TIFF stack, PNG, JPEG, GIF or BMP";
    }

    @Override
    public List<String> extensions() {
        return List.of("tif", "tiff", "png", "jpg", "jpeg", "gif", "bmp");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        return Stream.of("\u0089PNG", "\u00ff\u00d8\u00ff", "GIF8", "BM")
                        .anyMatch(signature -> OpenFile.hasSignature(head, 0, signature))
                || isTiff(head);
    }

    private static boolean isTiff(ByteBuffer head) {
        return Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+")
                .anyMatch(signature -> OpenFile.hasSignature(head, 0, signature));
    }

    @Override
    public DataFile open(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file);
        return OpenFile.orClose(channel, () -> {
            ByteBuffer head = ByteBuffer.allocate(4);
            channel.read(head, 0);
            Optional<StoredArray> numbers = isTiff(head.flip()) ? TiffStack.read(channel) : Optional.empty();
            if (numbers.isPresent()) {
                return new OpenFile(List.of(numbers.get()), Optional::empty, channel)
                        .withProvenance(() -> provenance(channel));
            }
            channel.close();
            return photograph(file);
        });
    }

    private static Optional<String> provenance(FileChannel tiff) {
        try {
            return Optional.of(TiffDirectory.all(tiff)
                            .get(0)
                            .text(TiffDirectory.SOFTWARE)
                            .replace("\0", ""))
                    .filter(text -> text.startsWith("{\"format_version\""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static DataFile photograph(Path file) throws IOException {
        ImageInputStream in = new FileImageInputStream(file.toFile());
        return OpenFile.orClose(in, () -> {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            if (!readers.hasNext()) {
                throw new IOException("it is no picture in a known format");
            }
            ImageReader reader = readers.next();
            reader.setInput(in);
            // The JPEG decoder only warns of a file that is cut short, and fills the rest with grey.
            reader.addIIOReadWarningListener((source, warning) -> {
                if (warning.contains("Truncated") || warning.contains("remature")) {
                    throw new UncheckedIOException(new IOException("it is cut short"));
                }
            });
            boolean tiff = reader.getFormatName().toLowerCase(Locale.ROOT).startsWith("tif");
            int pages = tiff ? reader.getNumImages(true) : 1;
            int[] page = {reader.getHeight(0), reader.getWidth(0)};
            FloatArray.count(page);
            Stored.Blocks blocks = (start, size) -> {
                List<FloatArray> read = new ArrayList<>();
                for (int i = 0; i < (pages > 1 ? size[0] : 1); i++) {
                    read.add(grey(reader.read(pages > 1 ? start[0] + i : 0), tiff));
                }
                int[] inPages = start.clone();
                inPages[0] = pages > 1 ? 0 : start[0];
                return Stored.of("", "", pages > 1 ? FloatArray.stack(read) : read.get(0))
                        .read(inPages, size);
            };
            Stored grey = Stored.ofBlocks("picture", pages > 1 ? Tensors.batch(pages, page) : page, "grey", blocks);
            Stored labels = Stored.ofBlocks(
                    "labels", page, "labels", (start, size) -> Stored.of("", "", Labels.of(reader.read(0)))
                            .read(start, size));
            return new OpenFile(pages > 1 ? List.of(grey) : List.of(grey, labels.asAlias()), Optional::empty, in);
        });
    }

    private static FloatArray grey(BufferedImage picture, boolean raw) {
        int width = picture.getWidth();
        FloatArray grey = FloatArray.zeros(picture.getHeight(), width);
        float[] values = grey.values();
        if (picture.getColorModel().getNumColorComponents() == 1
                && !(picture.getColorModel() instanceof IndexColorModel)) {
            picture.getRaster().getSamples(0, 0, width, picture.getHeight(), 0, values);
            float white =
                    raw ? 1 : (float) (Math.pow(2, picture.getSampleModel().getSampleSize(0)) - 1);
            for (int i = 0; i < values.length; i++) {
                values[i] /= white;
            }
            return grey;
        }
        for (int i = 0; i < values.length; i++) {
            Color colour = new Color(picture.getRGB(i % width, i / width));
            values[i] = (299 * colour.getRed() + 587 * colour.getGreen() + 114 * colour.getBlue()) / 255_000f;
        }
        return grey;
    }
}
