package patina.formats.picture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import patina.engine.Tensors;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.StoredArray;
import patina.storage.NumberType;
import patina.storage.Stored;

/**
 * The stored numbers of a TIFF file's pages. ImageIO turns them into colours, which loses signs, halves and palettes'
 * indices, and it knows neither BigTIFF nor ImageJ's stacks of one directory.
 */
final class TiffStack {
    private static final int RGB = 2;
    private static final Pattern IMAGEJ_PAGES = Pattern.compile("(?s)ImageJ=.*\\bimages=(\\d{1,9})\\b.*");

    private static final Pattern TIFFFILE_SHAPE = Pattern.compile("(?s)\\{.*\"shape\": \\[([\\d, ]{1,60})\\].*");

    private static final Pattern HYPERSTACK =
            Pattern.compile("(?s)ImageJ=.*\nchannels=([1-9]\\d{0,3})\nslices=([1-9]\\d{0,4})\n.*");

    private final List<TiffDirectory> pages;
    private final TiffDirectory first;
    private final int height;
    private final int width;
    private final int samples;
    private final boolean planar;
    private final int count;

    /** How many layers the one page of a volume has. */
    private final int depth;

    private TiffStack(List<TiffDirectory> pages) throws IOException {
        this.pages = pages;
        first = pages.get(0);
        height = first.value(TiffDirectory.HEIGHT, 0);
        width = first.value(TiffDirectory.WIDTH, 0);
        samples = first.value(TiffDirectory.SAMPLES, 1);
        planar = samples > 1 && first.value(TiffDirectory.PLANAR, 1) == 2;
        FloatArray.count(samples, height, width);
        depth = first.value(TiffDirectory.DEPTH, 1);
        if (depth > 1 && (pages.size() > 1 || samples > 1 || first.value(TiffDirectory.TILE_DEPTH, 1) > 1)) {
            throw new InputException(
                    "Its pages are volumes (the tag ImageDepth) in a layout that is not supported. Save one page for each frame.");
        }
        count = pages.size() > 1
                ? pages.size()
                : Math.max(Math.max(1, depth), described(first.text(TiffDirectory.DESCRIPTION)));
    }

    /** ImageJ and tifffile may write one directory for many pages, and say in its description how many there are. */
    private int described(String description) {
        Matcher imageJ = IMAGEJ_PAGES.matcher(description);
        Matcher shape = TIFFFILE_SHAPE.matcher(description);
        if (imageJ.matches()) {
            return Integer.parseInt(imageJ.group(1));
        }
        return !shape.matches() || !description.contains("\"truncated\": true")
                ? 1
                : (int) (Stream.of(shape.group(1).split(","))
                                .mapToDouble(Double::parseDouble)
                                .reduce(1, (a, b) -> a * b)
                        / samples
                        / height
                        / width);
    }

    /** Returns the file's array, unless it is a photograph: colour of 8 bits, one bit a pixel, or JPEG. */
    static Optional<StoredArray> read(FileChannel file) throws IOException {
        List<TiffDirectory> pages = new ArrayList<>();
        for (TiffDirectory page : TiffDirectory.all(file)) {
            // The lowest bit marks a thumbnail.
            if ((page.value(TiffDirectory.SUBFILE_TYPE, 0) & 1) == 0) {
                pages.add(page);
            }
        }
        if (pages.isEmpty()) {
            throw new IOException("it has no page");
        }
        TiffStack stack = new TiffStack(pages);
        return stack.isPhotograph() ? Optional.empty() : Optional.of(stack.array());
    }

    private boolean isPhotograph() throws IOException {
        int bits = first.value(TiffDirectory.BITS, 1);
        // tifffile stores a stack of three or four frames as planes of colour, and says so in its description.
        boolean colour = bits == 8
                && samples > 1
                && first.value(TiffDirectory.PHOTOMETRIC, 1) >= RGB
                && !(planar && first.text(TiffDirectory.DESCRIPTION).startsWith("{\"shape\""));
        return bits == 1 || colour || List.of(6, 7).contains(first.value(TiffDirectory.COMPRESSION, 1));
    }

    private StoredArray array() throws IOException {
        NumberType type = type(first);
        for (TiffDirectory page : pages) {
            if (page.value(TiffDirectory.HEIGHT, 0) != height
                    || page.value(TiffDirectory.WIDTH, 0) != width
                    || page.value(TiffDirectory.SAMPLES, 1) != samples
                    || type(page) != type) {
                throw new InputException(
                        "Its pages differ in size or type, so they make no stack. Save each series by itself.");
            }
        }
        IntUnaryOperator order = order();
        int[] page = samples == 1
                ? new int[] {height, width}
                : planar ? new int[] {samples, height, width} : new int[] {height, width, samples};
        return Stored.ofBlocks(
                "picture", count > 1 ? Tensors.batch(count, page) : page, type.toString(), (start, size) -> {
                    List<FloatArray> read = new ArrayList<>();
                    for (int i = 0; i < (count > 1 ? size[0] : 1); i++) {
                        read.add(FloatArray.of(page(count > 1 ? order.applyAsInt(start[0] + i) : 0, type), page));
                    }
                    int[] inPages = start.clone();
                    inPages[0] = count > 1 ? 0 : start[0];
                    return Stored.of("", "", count > 1 ? FloatArray.stack(read) : read.get(0))
                            .read(inPages, size);
                });
    }

    /** Patina's own stacks are read as its other formats hold them, with each channel's slices together. ImageJ wants each slice's channels together. */
    private IntUnaryOperator order() throws IOException {
        Matcher axes = HYPERSTACK.matcher(first.text(TiffDirectory.DESCRIPTION));
        if (!axes.matches() || !first.text(TiffDirectory.SOFTWARE).startsWith("{")) {
            return page -> page;
        }
        int channels = Integer.parseInt(axes.group(1));
        int slices = Integer.parseInt(axes.group(2));
        return count % (channels * slices) != 0
                ? page -> page
                : page -> (page / slices / channels * slices + page % slices) * channels + page / slices % channels;
    }

    private static NumberType type(TiffDirectory page) throws IOException {
        int bits = page.value(TiffDirectory.BITS, 1);
        int format = page.value(TiffDirectory.SAMPLE_FORMAT, 1);
        int compression = page.value(TiffDirectory.COMPRESSION, TiffCodecs.NONE);
        if (format == 5 || format == 6) {
            throw new InputException("Its samples are complex, as demodulated data is. Give real traces.");
        } else if (!TiffCodecs.supports(compression)
                || page.value(TiffDirectory.FILL_ORDER, 1) != 1
                || page.value(TiffDirectory.PREDICTOR, 1) > 3) {
            throw new InputException(
                    "Its compression (number %d), predictor or bit order is not supported. Save it plain, or with Deflate, LZW or PackBits.",
                    compression);
        }
        return NumberType.of(format == 2 ? "int" : format == 3 ? "float" : "uint", bits % 8 == 0 ? bits / 8 : 0)
                .orElseThrow(() -> new InputException(
                        "Samples of %d bits are not supported. Save them with 8, 16, 32 or 64.", bits));
    }

    private float[] page(int index, NumberType type) throws IOException {
        TiffDirectory page = pages.get(Math.min(index, pages.size() - 1));
        float[] values = new float[samples * height * width];
        // Described pages follow the first without directories of their own.
        long shift = pages.size() < count && depth <= 1 ? (long) index * values.length * type.bytes() : 0;
        boolean tiled = page.has(TiffDirectory.TILE_OFFSETS);
        int tall = tiled
                ? page.value(TiffDirectory.TILE_HEIGHT, 1)
                : Math.min(height, page.value(TiffDirectory.ROWS_PER_STRIP, height));
        int wide = tiled ? page.value(TiffDirectory.TILE_WIDTH, 1) : width;
        long[] offsets = page.values(tiled ? TiffDirectory.TILE_OFFSETS : TiffDirectory.STRIP_OFFSETS);
        long[] sizes = page.values(tiled ? TiffDirectory.TILE_BYTES : TiffDirectory.STRIP_BYTES);
        int compression = page.value(TiffDirectory.COMPRESSION, TiffCodecs.NONE);
        int predictor = page.value(TiffDirectory.PREDICTOR, 1);
        int each = planar ? 1 : samples;
        int rowBytes = wide * each * type.bytes();
        int piece = depth > 1 ? index * (offsets.length / depth) : 0;
        for (int plane = 0; plane < samples / each; plane++) {
            for (int top = 0; top < height; top += tall) {
                for (int left = 0; left < width; left += wide, piece++) {
                    int rows = Math.min(tall, height - top);
                    int stored = compression == TiffCodecs.NONE ? rows * rowBytes : Math.toIntExact(sizes[piece]);
                    byte[] bytes = sizes[piece] == 0
                            ? new byte[rows * rowBytes]
                            : TiffCodecs.unpack(
                                    compression,
                                    page.bytes(offsets[piece] + shift, stored).array(),
                                    rows * rowBytes);
                    for (int r = 0; r < rows; r++) {
                        ByteBuffer row = ByteBuffer.wrap(bytes)
                                .slice(r * rowBytes, rowBytes)
                                .order(page.order);
                        if (predictor == 2) {
                            TiffCodecs.sumIntegers(row, type.bytes(), each);
                        } else if (predictor == 3) {
                            TiffCodecs.sumFloats(row, type.bytes(), each);
                        }
                        int at = ((plane * height + top + r) * width + left) * each;
                        for (int i = 0; i < Math.min(wide, width - left) * each; i++) {
                            values[at + i] = type.next(row);
                        }
                    }
                }
            }
        }
        return values;
    }
}
