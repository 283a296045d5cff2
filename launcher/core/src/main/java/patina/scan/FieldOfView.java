package patina.scan;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import patina.engine.Memory;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Placement;
import patina.spi.Position;
import patina.spi.Waves;

/**
 * Where the image lies among the detectors.
 *
 * @param grid its pixels
 * @param centre its centre along the aperture's axes
 */
record FieldOfView(Grid grid, Position centre) {
    private static final int MOST_PIXELS_ACROSS = 512;
    private static final int MOST_VOXELS_ACROSS = 128;

    /**
     * Fills in what the options leave open.
     *
     * @param perSample how far sound travels between samples
     * @param travel how far it travels in the record
     */
    static FieldOfView choose(
            ScanOptions options, Aperture whole, double perSample, double travel, Consumer<String> notes) {
        Aperture aperture = heard(whole, travel, notes);
        Optional<Aperture.Region> asked = asked(aperture);
        List<Double> extent = asked.map(region -> aperture.alongAxes(region.size()))
                .orElseGet(() -> natural(aperture, options, travel));
        double longest = Collections.max(extent);
        Optional<List<Integer>> size = options.get(Field.SIZE);
        // Two samples to a pixel keep what a transducer records, if its band ends near half the Nyquist frequency.
        double fine = Math.max(2 * perSample, longest / (aperture.volume() ? MOST_VOXELS_ACROSS : MOST_PIXELS_ACROSS));
        double pixel = options.get(Field.PIXEL).orElseGet(() -> {
            if (aperture.form() == Aperture.Form.FLAT) {
                return asked.isEmpty() || size.isPresent() || aperture.volume()
                        ? Math.min(aperture.pitch(), aperture.pitchY())
                        : aperture.pitch() / Math.max(1, Math.min(3, Math.floor(aperture.pitch() / fine + 1e-9)));
            }
            return size.map(sizes -> longest / Collections.max(sizes)).orElse(fine);
        });
        if (size.isEmpty() && !options.has(Field.PIXEL) && longest < perSample) {
            throw new InputException(
                    "Sound crosses the whole field of view within one sample. Check the sampling rate and the positions' unit.");
        }
        int[] shape = size
                .orElseGet(() -> extent.stream()
                        .map(length -> (int) Math.max(1, Math.min(1 << 14, Math.round(length / pixel + 1e-6))))
                        .toList())
                .stream()
                .mapToInt(Integer::intValue)
                .toArray();
        Memory.requireImage(shape);
        return place(Grid.of(pixel, shape), options, aperture);
    }

    /** Cuts a file's field of view that reaches far beyond what the record can hold. */
    private static Aperture heard(Aperture aperture, double travel, Consumer<String> notes) {
        Aperture.Region box = Aperture.Region.round(aperture.places());
        Position reach = new Position(travel, travel, travel);
        Aperture.Region heard =
                new Aperture.Region(box.low().minus(reach), box.high().plus(reach));
        if (aperture.asked()
                .filter(region -> region.size().length() > heard.size().length())
                .isEmpty()) {
            return aperture;
        }
        Optional<Aperture.Region> cut = aperture.asked().flatMap(heard::overlap);
        notes.accept(String.format(
                Locale.ROOT,
                "The file's field of view reaches far beyond the %.3g mm that sound travels in the record, so it is %s. --size and --pixel set another.",
                1e3 * travel,
                cut.isPresent() ? "cut to that" : "not applied"));
        return new Aperture(
                aperture.frame(),
                aperture.places(),
                aperture.form(),
                aperture.pitch(),
                aperture.pitchY(),
                aperture.volume(),
                cut,
                aperture.exact());
    }

    /** Places a grid: where the user says, or else where the file does, or else under or within the sensor. */
    static FieldOfView place(Grid grid, ScanOptions options, Aperture aperture) {
        Position usual = aperture.form() == Aperture.Form.FLAT
                ? aperture.atDepth((grid.size(0) - 1) * grid.pixel() / 2)
                : Position.ORIGIN;
        return new FieldOfView(
                grid,
                options.get(Field.CENTRE)
                        .map(numbers -> local(numbers, aperture))
                        .or(() -> asked(aperture)
                                .filter(region -> !startsAtSensor(region, aperture))
                                .map(Aperture.Region::centre))
                        .orElse(usual));
    }

    /** A flat sensor sees one side. A region that starts at it and is all but centred is made so, for the fast operators. */
    private static Optional<Aperture.Region> asked(Aperture aperture) {
        return aperture.asked().map(region -> {
            if (aperture.form() != Aperture.Form.FLAT) {
                return region;
            }
            double near = aperture.alongAxes(region.low()).get(0);
            Aperture.Region oneSide =
                    new Aperture.Region(region.low().minus(aperture.atDepth(Math.min(0, near))), region.high());
            if (!startsAtSensor(oneSide, aperture)) {
                return oneSide;
            }
            Position far = aperture.atDepth(aperture.alongAxes(region.high()).get(0));
            Position half = Aperture.Region.round(
                            List.of(oneSide.high(), oneSide.low().times(-1)))
                    .high()
                    .minus(far);
            return new Aperture.Region(half.times(-1), half.plus(far));
        });
    }

    private static boolean startsAtSensor(Aperture.Region region, Aperture aperture) {
        double slack = 0.51 * aperture.pitch();
        return aperture.form() == Aperture.Form.FLAT
                && aperture.alongAxes(region.low()).get(0) <= slack
                && aperture.alongAxes(region.centre()).stream().skip(1).allMatch(offset -> Math.abs(offset) <= slack);
    }

    private static Position local(List<Double> numbers, Aperture aperture) {
        Placement frame = aperture.frame();
        if (numbers.size() == 3) {
            Position local = frame.inImage(new Position(numbers.get(0), numbers.get(1), numbers.get(2)));
            return aperture.volume() ? local : new Position(local.x(), local.y(), 0);
        } else if (numbers.size() != 2 || aperture.volume()) {
            throw new InputException("--centre has %d numbers. Give X,Y for an image, or X,Y,Z.", numbers.size());
        }
        return new Position(
                numbers.get(0) - frame.centre().dot(frame.x()),
                numbers.get(1) - frame.centre().dot(frame.y()),
                0);
    }

    /** Returns what a sensor sees well: below a line, as deep as sound came from; inside a ring, the middle. */
    private static List<Double> natural(Aperture aperture, ScanOptions options, double travel) {
        List<Double> box =
                aperture.alongAxes(Aperture.Region.round(aperture.places()).size());
        if (aperture.form() == Aperture.Form.FLAT) {
            return aperture.volume()
                    ? List.of(travel, box.get(1) + aperture.pitchY(), box.get(2) + aperture.pitch())
                    : List.of(travel, box.get(1) + aperture.pitch());
        } else if (aperture.form() == Aperture.Form.OTHER) {
            double longest = Collections.max(box);
            return box.stream()
                    .map(span -> longest == 0 ? travel : Math.max(span, longest / 2))
                    .toList();
        }
        double radius = aperture.places().stream()
                .mapToDouble(Position::length)
                .average()
                .orElseThrow();
        // A scanner's detectors are focused on the centre, and its subject keeps clear of them.
        double side = radius
                * (aperture.volume() || options.get(Field.WAVES).equals(Optional.of(Waves.SLICE))
                        ? 0.65
                        : Math.sqrt(2));
        return Collections.nCopies(box.size(), side);
    }
}
