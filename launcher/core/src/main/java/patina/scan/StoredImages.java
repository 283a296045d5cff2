package patina.scan;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.io.StackAxis;
import patina.spi.io.StoredArray;
import patina.storage.Stored;

/** Reconstructed images in a file: frames, then wavelengths. Patina's own outputs say where they lie and what light made them. */
public final class StoredImages {
    private final Path path;
    private final Frames images;
    private final int perFrame;
    private final Setup setup;
    private final List<Double> wavelengths;
    private final List<StackAxis> times;
    private final int frames;
    private final List<Double> positions;
    private final List<Double> transmissions;
    private final List<StackAxis> places;
    private final boolean placed;
    private final Optional<Provenance> provenance;

    /** Takes wavelengths in nm and a pixel in metres in place of the file's, where they are given. */
    public StoredImages(InputFile file, List<Double> nanometres, Optional<Double> pixel) {
        Optional<OutputFile.Recorded> recorded = file.record();
        provenance = recorded.map(OutputFile.Recorded::provenance);
        Function<String, Optional<StackAxis>> axis = name -> recorded.stream()
                .flatMap(record -> record.axes().stream())
                .filter(each -> each.name().equals(name))
                .findFirst();
        path = file.path;
        wavelengths = !nanometres.isEmpty()
                ? List.copyOf(nanometres)
                : axis.apply(StackAxis.WAVELENGTH).map(StackAxis::values).orElse(List.of());
        if (wavelengths.isEmpty() && recorded.isEmpty()) {
            throw unknownLight();
        }
        if (file.scan().isPresent()) {
            throw new InputException("%s holds traces, not images. Run 'patina reconstruct' on it first.", file.path);
        }
        StoredArray array = file.pick("image");
        int[] shape = array.shape();
        positions = axis.apply(StackAxis.POSITION).map(StackAxis::values).orElse(List.of());
        transmissions = axis.apply(StackAxis.TRANSMISSION)
                .map(StackAxis::values)
                .filter(values -> values.size() == wavelengths.size())
                .orElse(List.of());
        boolean sliced = positions.size() > 1;
        int dimensions = sliced
                ? 3
                : recorded.map(record -> record.setup().grid().dimensions())
                        .orElse(shape.length == 5 || (shape.length == 4 && shape[1] != wavelengths.size()) ? 3 : 2);
        // A TIFF has one axis of pages, whatever they stand for.
        boolean paged = file.format.equals("picture") && shape.length == 3;
        int depth = dimensions == 2
                ? 1
                : sliced
                        ? positions.size()
                        : recorded.map(record -> record.setup().grid().size(0)).orElse(1);
        images = Frames.ofImages(
                        file,
                        paged && dimensions == 3 ? inVolumes(array, depth) : array,
                        dimensions,
                        ScanOptions.none())
                .tolerant();
        int[] stack = images.stack();
        int last = stack.length == 0 ? 1 : stack[stack.length - 1];
        perFrame = wavelengths.isEmpty() ? stack.length == 2 ? last : 1 : wavelengths.size();
        if (paged ? last % perFrame != 0 : last != perFrame && perFrame > 1) {
            throw new InputException(
                    "%s is %s, which has %d images where there are %d wavelengths. Frames come first, then wavelengths.",
                    file.path, FloatArray.describe(shape), last, wavelengths.size());
        }
        frames = images.size() / perFrame;
        times = axis.apply(StackAxis.TIME).filter(each -> each.values().size() == frames).stream()
                .toList();
        places = Stream.of(StackAxis.POSITION, StackAxis.POSITION_DELAY, StackAxis.POSITION_TIME)
                .flatMap(name -> axis.apply(name).stream())
                .toList();
        int[] size = Arrays.stream(images.frameShape()).skip(sliced ? 1 : 0).toArray();
        Optional<Setup> own = recorded.map(OutputFile.Recorded::setup)
                .filter(found -> Arrays.equals(found.grid().shape(), size) && pixel.isEmpty());
        placed = own.isPresent() || pixel.isPresent();
        // Writers take a setup, of which a bare array has only the grid.
        double side = pixel.orElse(1e-3);
        setup = own.orElseGet(() -> Setup.builder(
                        Grid.of(side, size),
                        PointSensor.of(List.of(Position.ORIGIN)),
                        TimeAxis.of(2, side / 1500),
                        Medium.of(1500))
                .build());
    }

    private static StoredArray inVolumes(StoredArray pages, int depth) {
        int[] shape = pages.shape();
        return Stored.ofBlocks(
                pages.name(),
                new int[] {shape[0] / depth, depth, shape[1], shape[2]},
                pages.type(),
                (start, size) -> FloatArray.of(
                        pages.read(new int[] {start[0] * depth, 0, 0}, new int[] {size[0] * depth, shape[1], shape[2]})
                                .values(),
                        size));
    }

    public Optional<Provenance> provenance() {
        return provenance;
    }

    public Setup setup() {
        return setup;
    }

    /** Tells whether the size of a pixel is known. If not, it is taken as 1 mm. */
    public boolean hasPixel() {
        return placed;
    }

    private InputException unknownLight() {
        return new InputException(
                "%s does not say at which wavelengths its images were taken. Give them with --wavelengths-nm A,B,...",
                path);
    }

    /** Returns the wavelengths in nm, or throws if they are not known. */
    public List<Double> wavelengths() {
        if (wavelengths.isEmpty()) {
            throw unknownLight();
        }
        return wavelengths;
    }

    /** Returns the wavelengths in nm, or an empty list. */
    public List<Double> knownWavelengths() {
        return wavelengths;
    }

    /** Returns when a frame was recorded at one of the positions, or NaN. */
    public double seconds(int frame, int position) {
        Function<String, Optional<List<Double>>> axis = name -> places.stream()
                .filter(each -> each.name().equals(name))
                .map(StackAxis::values)
                .findFirst();
        if (times.isEmpty()) {
            return Double.NaN;
        }
        return axis.apply(StackAxis.POSITION_TIME)
                .filter(all -> all.size() == frames * positions.size())
                .map(all -> all.get(position * frames + frame))
                .orElseGet(() -> times.get(0).values().get(frame)
                        + axis.apply(StackAxis.POSITION_DELAY)
                                .filter(all -> position < all.size())
                                .map(all -> all.get(position))
                                .orElse(0.0));
    }

    /** Tells whether the file says how much light passed the couplant. */
    public boolean hasTransmissions() {
        return !transmissions.isEmpty();
    }

    /** Returns the axes of time and of position, as far as they are known. */
    public List<StackAxis> axes() {
        return Stream.concat(times.stream(), places.stream()).toList();
    }

    /** Returns the stage's positions in mm. With several, each image is a stack of slices. */
    public List<Double> positions() {
        return positions;
    }

    public int[] frameShape() {
        return images.frameShape();
    }

    /** Returns the share of a wavelength's light that passed the couplant. */
    public double transmission(int wavelength) {
        return transmissions.isEmpty() ? 1 : transmissions.get(wavelength);
    }

    public int frames() {
        return frames;
    }

    /** Returns one image for each wavelength. */
    public List<FloatArray> frame(int index) {
        return IntStream.range(0, perFrame)
                .mapToObj(w -> images.get(index * perFrame + w))
                .toList();
    }
}
