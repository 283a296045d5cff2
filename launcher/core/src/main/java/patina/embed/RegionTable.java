package patina.embed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.engine.Tensors;
import patina.saved.TextTable;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;

/** Measures quantities in regions, frame after frame. One thread uses it at a time. */
public final class RegionTable {
    private static final int MOST_REGIONS = 1000;

    private final Grid grid;
    private final List<Part> parts;
    private final List<Double> positions;
    private final List<Row> rows = new ArrayList<>();
    private final RegionCurves curves = new RegionCurves();
    private @Nullable Consumer<List<String>> stream;

    /** A region as the pixels that it has within the slice of one position. */
    record Part(String name, int slice, BitSet pixels) {}

    /**
     * A part of an image. Regions may overlap.
     *
     * @param name what the table calls it
     * @param pixels the row-major indices of its pixels
     */
    public record Region(String name, BitSet pixels) {}

    /**
     * One quantity in one region of one frame. Where no pixel has a value, the statistics are NaN.
     *
     * @param frame the frame, counted from 0
     * @param seconds its time, or NaN
     * @param region the region's name
     * @param quantity the quantity's name
     * @param area the region's area in mm^2, or its volume in mm^3
     * @param pixels how many of its pixels have a value
     * @param mean their mean
     * @param median their median
     * @param deviation their standard deviation, with n - 1 in the denominator
     */
    public record Row(
            int frame,
            double seconds,
            String region,
            String quantity,
            double area,
            int pixels,
            double mean,
            double median,
            double deviation) {}

    /** Starts an empty table for regions of a grid. */
    public RegionTable(Grid grid, List<Region> regions) {
        this(grid, List.of(), regions);
    }

    /** Starts one for images with a slice at each of some positions in mm. A region lies within one slice, and its indices count through all. */
    public RegionTable(Grid grid, List<Double> positions, List<Region> regions) {
        this(regions.stream().map(region -> part(region, grid, positions)).toList(), grid, positions);
    }

    private RegionTable(List<Part> parts, Grid grid, List<Double> positions) {
        this.parts = parts;
        this.grid = grid;
        this.positions = List.copyOf(positions);
    }

    static RegionTable of(Grid grid, List<Double> positions, List<Part> parts) {
        return new RegionTable(parts, grid, positions);
    }

    private static Part part(Region region, Grid grid, List<Double> positions) {
        int plane = FloatArray.count(grid.shape());
        int length = region.pixels.length();
        if (length > (long) plane * Math.max(1, positions.size())) {
            throw new InputException("A region reaches beyond the image of %s.", grid);
        }
        int slice = Math.max(0, region.pixels.nextSetBit(0)) / plane;
        return new Part(region.name, slice, region.pixels.get(slice * plane, length));
    }

    /** Starts a table with a region for each value of a mask but 0. Whole numbers name their regions; others are counted from 1. */
    public static RegionTable ofMask(Grid grid, FloatArray mask) {
        if (!Arrays.equals(mask.shape(), grid.shape())) {
            throw new InputException(
                    "The mask is %s, but the images are %s. Give a mask of their size.",
                    mask, FloatArray.describe(grid.shape()));
        }
        SortedMap<Float, BitSet> labelled = new TreeMap<>();
        for (int i = 0; i < mask.values().length && labelled.size() <= MOST_REGIONS; i++) {
            if (mask.values()[i] != 0) {
                labelled.computeIfAbsent(mask.values()[i], label -> new BitSet())
                        .set(i);
            }
        }
        if (labelled.isEmpty() || labelled.size() > MOST_REGIONS) {
            throw new InputException(
                    "The mask has %s regions. Give each one value, and the rest 0.",
                    labelled.isEmpty() ? "no" : "over " + MOST_REGIONS);
        }
        boolean whole = labelled.keySet().stream().allMatch(label -> label == Math.rint(label));
        return new RegionTable(
                grid,
                labelled.entrySet().stream()
                        .map(each -> new Region(
                                Long.toString(
                                        whole
                                                ? each.getKey().longValue()
                                                : labelled.headMap(each.getKey())
                                                                .size()
                                                        + 1L),
                                each.getValue()))
                        .toList());
    }

    /** Adds the rows of one quantity's image in a frame, whose time in seconds may be NaN. */
    public void add(int frame, double seconds, String quantity, FloatArray image) {
        add(frame, position -> seconds, quantity, image);
    }

    /** The same with a time for each position. */
    void add(int frame, IntToDoubleFunction seconds, String quantity, FloatArray image) {
        if (!Arrays.equals(image.shape(), shape())) {
            throw new InputException("The image is %s, but the regions lie on %s.", image, grid);
        }
        List<Row> made = parts.stream()
                .map(part -> row(frame, seconds.applyAsDouble(part.slice), quantity, part, image.values()))
                .toList();
        curves.add(made);
        if (stream == null) {
            rows.addAll(made);
        } else {
            IntStream.range(0, made.size())
                    .mapToObj(i -> cells(made.get(i), parts.get(i)))
                    .forEach(stream);
        }
    }

    private Row row(int frame, double seconds, String quantity, Part part, float[] image) {
        int first = part.slice * FloatArray.count(grid.shape());
        double[] values = part.pixels.stream()
                .mapToDouble(i -> image[first + i])
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        int n = values.length;
        double mean = Arrays.stream(values).average().orElse(Double.NaN);
        return new Row(
                frame,
                seconds,
                part.name,
                quantity,
                part.pixels.cardinality() * Math.pow(1e3 * grid.pixel(), grid.dimensions()),
                n,
                mean,
                n == 0 ? Double.NaN : (values[(n - 1) / 2] + values[n / 2]) / 2,
                n < 2
                        ? Double.NaN
                        : Math.sqrt(Arrays.stream(values)
                                        .map(value -> (value - mean) * (value - mean))
                                        .sum()
                                / (n - 1)));
    }

    /** Hands the header and all further rows to a consumer as {@link #cells}, and keeps none of them, so that a table of any length fits in memory. */
    public void streamTo(Consumer<List<String>> lines) {
        cells().forEach(lines);
        rows.clear();
        stream = lines;
    }

    /** Returns a consumer for {@link #streamTo} that writes each line of {@link #csv}. It throws {@link UncheckedIOException}. */
    public Consumer<List<String>> csvTo(Appendable out) {
        return cells -> {
            try {
                out.append(csvLine(cells)).append('\n');
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    /** Returns one line of {@link #cells} as {@link #csv} has it, without its end. */
    public String csvLine(List<String> cells) {
        return TextTable.csvLine(positions.isEmpty() ? cells.subList(0, cells.size() - 1) : cells);
    }

    private int[] shape() {
        return positions.size() > 1 ? Tensors.batch(positions.size(), grid.shape()) : grid.shape();
    }

    /** Returns this table's regions in each slice of a stack. */
    RegionTable at(List<Double> places) {
        return of(
                grid,
                places,
                parts.stream()
                        .flatMap(part -> IntStream.range(0, Math.max(1, places.size()))
                                .mapToObj(slice -> new Part(part.name, slice, part.pixels)))
                        .toList());
    }

    /** Returns the regions, in the order in which the rows repeat them. */
    public List<Region> regions() {
        int plane = FloatArray.count(grid.shape());
        return parts.stream()
                .map(part -> {
                    BitSet moved = new BitSet();
                    part.pixels.stream().forEach(i -> moved.set(part.slice * plane + i));
                    return new Region(part.name, moved);
                })
                .toList();
    }

    List<Part> parts() {
        return parts;
    }

    private double positionOf(Part part) {
        return positions.isEmpty() ? Double.NaN : positions.get(part.slice);
    }

    /** Returns the rows so far, unless they go to a stream. */
    public List<Row> rows() {
        return List.copyOf(rows);
    }

    /** Returns the rows as CSV, with an empty cell for NaN. A name that a spreadsheet would run gets an apostrophe. */
    public String csv() {
        return cells().stream().map(line -> csvLine(line) + "\n").collect(Collectors.joining());
    }

    /** Returns the header and the rows as text. The last column is the stage's position. */
    public List<List<String>> cells() {
        List<String> header = List.of(
                "frame",
                "time_s",
                "region",
                "quantity",
                grid.dimensions() == 2 ? "area_mm2" : "volume_mm3",
                "pixels",
                "mean",
                "median",
                "deviation",
                "position_mm");
        return Stream.concat(
                        Stream.of(header),
                        IntStream.range(0, rows.size()).mapToObj(i -> cells(rows.get(i), parts.get(i % parts.size()))))
                .toList();
    }

    private List<String> cells(Row row, Part part) {
        return List.of(
                Integer.toString(row.frame),
                cell(row.seconds),
                row.region,
                row.quantity,
                cell(row.area),
                Integer.toString(row.pixels),
                cell(row.mean),
                cell(row.median),
                cell(row.deviation),
                cell(positionOf(part)));
    }

    /** Draws each region's mean of the last quantity against time, which is sO2 where there is one. */
    byte[] plot(Figures figures) throws IOException {
        return curves.plot(
                figures,
                parts.stream()
                        .map(part -> (part.name.matches("\\d+") ? "region " : "")
                                + part.name
                                + (positions.size() > 1 ? " at " + cell(positionOf(part)) + " mm" : ""))
                        .toList());
    }

    private static String cell(double value) {
        return Double.isFinite(value) ? Float.toString((float) value) : "";
    }
}
