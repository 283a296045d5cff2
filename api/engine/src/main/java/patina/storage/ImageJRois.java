package patina.storage;

import java.awt.geom.PathIterator;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import patina.spi.Position;

/** Reads ImageJ's regions: rectangles, ovals, polygons, freehand and traced ones, and composites of straight lines. */
public final class ImageJRois {
    private static final int MAGIC = 0x496f7574;
    private static final int HEADER = 64;
    private static final int POLYGON = 0;
    private static final int RECTANGLE = 1;
    private static final int OVAL = 2;
    private static final int FREEHAND = 7;
    private static final int TRACED = 8;
    private static final int SPLINE = 1;
    private static final int SUB_PIXEL = 128;
    private static final int OVAL_CORNERS = 360;

    /** ImageJ counts a pixel whose centre lies on a right or upper edge as inside, where Java counts one on a left edge. */
    private static final double NUDGE = 1e-6;

    /**
     * A region in pixels, whose centres have whole numbers.
     *
     * @param name its name
     * @param slice the slice that it is tied to, counted from 0
     * @param rings its closed outlines, as x for the column and y for the row
     */
    public record Roi(String name, OptionalInt slice, List<List<Position>> rings) {}

    private ImageJRois() {}

    /** Tells whether some bytes are a .roi file or a zip. */
    public static boolean recognises(byte[] bytes) {
        return bytes.length >= Integer.BYTES
                && (ByteBuffer.wrap(bytes).getInt() == MAGIC || (bytes[0] == 'P' && bytes[1] == 'K'));
    }

    /** Reads a file of some name, or each .roi in a zip, of which at most so many bytes are unpacked. */
    public static List<Roi> read(String name, byte[] bytes, int most) throws IOException {
        if (bytes[0] != 'P') {
            return List.of(one(name, bytes));
        }
        List<Roi> all = new ArrayList<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes), StandardCharsets.ISO_8859_1)) {
            int room = most;
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                byte[] unpacked = zip.readNBytes(room + 1);
                room -= unpacked.length;
                if (room < 0) {
                    throw new IOException("it unpacks to over " + most + " bytes");
                }
                if (entry.getName().endsWith(".roi") && !entry.getName().startsWith("__MACOSX")) {
                    all.add(one(entry.getName(), unpacked));
                }
            }
        }
        return all;
    }

    private static Roi one(String file, byte[] bytes) throws IOException {
        try {
            ByteBuffer in = ByteBuffer.wrap(bytes);
            if (in.getInt(0) != MAGIC) {
                throw new IOException(file + " is no region of ImageJ");
            }
            int more = in.getInt(60);
            boolean named = more > 0 && in.getInt(more + 20) > 0;
            String name = named
                    ? new String(bytes, in.getInt(more + 16), 2 * in.getInt(more + 20), StandardCharsets.UTF_16BE)
                    : file.replaceFirst("\\.roi$", "");
            int slice = more > 0 && in.getInt(more + 8) > 0 ? in.getInt(more + 8) : in.getInt(56);
            return new Roi(name, slice > 0 ? OptionalInt.of(slice - 1) : OptionalInt.empty(), rings(in, name));
        } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
            throw new IOException(file + " is damaged or cut short", e);
        }
    }

    private static List<List<Position>> rings(ByteBuffer in, String name) throws IOException {
        int type = in.get(6);
        int top = in.getShort(8);
        int left = in.getShort(10);
        int bottom = in.getShort(12);
        int right = in.getShort(14);
        int count = Short.toUnsignedInt(in.getShort(16));
        int options = in.getShort(50);
        if (in.getInt(36) > 0) {
            return composite(in, name);
        } else if (type == RECTANGLE && in.getShort(54) == 0) {
            return List.of(List.of(corner(left, top), corner(right, top), corner(right, bottom), corner(left, bottom)));
        } else if (type == OVAL) {
            return List.of(IntStream.range(0, OVAL_CORNERS)
                    .mapToDouble(i -> 2 * Math.PI * i / OVAL_CORNERS)
                    .mapToObj(angle -> corner(
                            (left + right + (right - left) * Math.cos(angle)) / 2,
                            (top + bottom + (bottom - top) * Math.sin(angle)) / 2))
                    .toList());
        } else if (!List.of(POLYGON, FREEHAND, TRACED).contains(type) || (options & SPLINE) != 0) {
            throw new IOException(
                    "'" + name
                            + "' is a line, a point, a spline or a rounded rectangle. Save it as a polygon, with Edit > Selection > Interpolate");
        }
        return List.of(IntStream.range(0, count)
                .mapToObj(i -> (options & SUB_PIXEL) != 0
                        ? corner(in.getFloat(HEADER + 4 * (count + i)), in.getFloat(HEADER + 4 * (2 * count + i)))
                        : corner(left + in.getShort(HEADER + 2 * i), top + in.getShort(HEADER + 2 * (count + i))))
                .toList());
    }

    private static List<List<Position>> composite(ByteBuffer in, String name) throws IOException {
        Deque<List<Position>> rings = new ArrayDeque<>();
        for (in.position(HEADER); in.position() < HEADER + 4L * in.getInt(36); ) {
            int segment = (int) in.getFloat();
            if (segment == PathIterator.SEG_MOVETO) {
                rings.add(new ArrayList<>());
            }
            if (segment == PathIterator.SEG_MOVETO || (segment == PathIterator.SEG_LINETO && !rings.isEmpty())) {
                rings.getLast().add(corner(in.getFloat(), in.getFloat()));
            } else if (segment != PathIterator.SEG_CLOSE) {
                throw new IOException(
                        "'" + name + "' has curves. Save it as a polygon, with Edit > Selection > Interpolate");
            }
        }
        return List.copyOf(rings);
    }

    private static Position corner(double x, double y) {
        return new Position(x - 0.5 + NUDGE, y - 0.5, 0);
    }
}
