package patina.embed;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    private final List<Region> regions;
    private final List<Double> positions;
    private final List<Row> rows = new ArrayList<>();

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
        this.positions = List.copyOf(positions);
        this.grid = grid;
        this.regions = regions.stream()
                .map(region -> new Region(region.name, (BitSet) region.pixels.clone()))
                .toList();
        if (regions.stream().anyMatch(region -> region.pixels.length() > FloatArray.count(shape()))) {
            throw new InputException("A region reaches beyond the image of %s.", grid);
        }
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
        if (!Arrays.equals(image.shape(), shape())) {
            throw new InputException("The image is %s, but the regions lie on %s.", image, grid);
        }
        for (Region region : regions) {
            double[] values = region.pixels.stream()
                    .mapToDouble(i -> image.values()[i])
                    .filter(value -> !Double.isNaN(value))
                    .sorted()
                    .toArray();
            int n = values.length;
            double mean = Arrays.stream(values).average().orElse(Double.NaN);
            rows.add(new Row(
                    frame,
                    seconds,
                    region.name,
                    quantity,
                    region.pixels.cardinality() * Math.pow(1e3 * grid.pixel(), grid.dimensions()),
                    n,
                    mean,
                    n == 0 ? Double.NaN : (values[(n - 1) / 2] + values[n / 2]) / 2,
                    n < 2
                            ? Double.NaN
                            : Math.sqrt(Arrays.stream(values)
                                            .map(value -> (value - mean) * (value - mean))
                                            .sum()
                                    / (n - 1))));
        }
    }

    private int[] shape() {
        return positions.size() > 1 ? Tensors.batch(positions.size(), grid.shape()) : grid.shape();
    }

    /** Returns this table's regions in each slice of a stack. */
    RegionTable at(List<Double> places) {
        int plane = FloatArray.count(grid.shape());
        return new RegionTable(
                grid,
                places,
                regions.stream()
                        .flatMap(region -> IntStream.range(0, Math.max(1, places.size()))
                                .mapToObj(slice -> {
                                    BitSet moved = new BitSet();
                                    region.pixels.stream().forEach(i -> moved.set(slice * plane + i));
                                    return new Region(region.name, moved);
                                }))
                        .toList());
    }

    /** Returns the regions, in the order in which the rows repeat them. */
    public List<Region> regions() {
        return regions.stream()
                .map(region -> new Region(region.name, (BitSet) region.pixels.clone()))
                .toList();
    }

    private double positionOf(int row) {
        BitSet pixels = regions.get(row % regions.size()).pixels;
        return positions.isEmpty() || pixels.isEmpty()
                ? Double.NaN
                : positions.get(pixels.nextSetBit(0) / FloatArray.count(grid.shape()));
    }

    /** Returns the rows so far. */
    public List<Row> rows() {
        return List.copyOf(rows);
    }

    /** Returns the rows as CSV, with an empty cell for NaN. A name that a spreadsheet would run gets an apostrophe. */
    public String csv() {
        List<List<String>> lines = cells().stream()
                .map(line -> positions.isEmpty() ? line.subList(0, line.size() - 1) : line)
                .toList();
        return new TextTable(lines.get(0), lines.subList(1, lines.size())).csv();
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
        return Stream.concat(Stream.of(header), IntStream.range(0, rows.size()).mapToObj(i -> {
                    Row row = rows.get(i);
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
                            cell(positionOf(i)));
                }))
                .toList();
    }

    /** Draws each region's mean of the last quantity against time, which is sO2 where there is one. */
    byte[] plot(Figures figures) throws IOException {
        Row last = rows.stream()
                .filter(row -> !Challenge.QUANTITIES.contains(row.quantity))
                .reduce((first, next) -> next)
                .orElseThrow(() -> new InputException("No region lies in these images, so there is nothing to plot."));
        boolean timed = !Double.isNaN(last.seconds);
        return figures.plot(
                timed ? "time (s)" : "frame",
                "mean " + last.quantity,
                Figures.Axes.LINEAR,
                IntStream.range(0, regions.size())
                        .mapToObj(k -> {
                            List<Row> own = IntStream.iterate(k, i -> i < rows.size(), i -> i + regions.size())
                                    .mapToObj(rows::get)
                                    .filter(row -> row.quantity.equals(last.quantity))
                                    .toList();
                            String name = regions.get(k).name;
                            return new Figures.Series(
                                    (name.matches("\\d+") ? "region " : "")
                                            + name
                                            + (positions.size() > 1 ? " at " + cell(positionOf(k)) + " mm" : ""),
                                    own.stream()
                                            .map(row -> timed ? row.seconds : row.frame)
                                            .toList(),
                                    own.stream().map(Row::mean).toList());
                        })
                        .toList());
    }

    private static String cell(double value) {
        return Double.isFinite(value) ? Float.toString((float) value) : "";
    }
}
