package patina.scan;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.options.SensorKind;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Placement;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;

/** Finds the detectors: in the options, in a table of positions, or in the data's own file. */
final class Apertures {
    private final Description known;
    private final ScanOptions options;

    /** The detectors of a table or of the data's file, unless the options describe a line, plane or ring. */
    private final Optional<Aperture> listed;

    Apertures(Description known, Plugins plugins) {
        this.known = known;
        options = known.options();
        Optional<Integer> dimensions = options.get(Field.SIZE).map(List::size);
        if (options.get(Field.SENSOR).isPresent()) {
            listed = Optional.empty();
        } else if (options.has(Field.SENSOR)) {
            listed = Optional.of(ofTable(PositionsFile.read(options, plugins), dimensions, options));
        } else if (known.isScanners()) {
            listed = known.scan()
                    .map(scan -> adjusted(ScannerAxes.infer(scan.positions(), scan.fieldOfView(), dimensions)));
        } else {
            listed = known.stored()
                    .map(setup -> Aperture.of(setup.sensor(), setup.placement(), dimensions.equals(Optional.of(3))));
        }
    }

    private static Aperture ofTable(PositionsFile.Table table, Optional<Integer> dimensions, ScanOptions options) {
        List<Position> places = table.positions();
        boolean area =
                !dimensions.equals(Optional.of(2)) && !ScannerAxes.isSpatial(places) && ScannerAxes.coverAnArea(places);
        boolean volume = dimensions.map(axes -> axes == 3).orElse(area || ScannerAxes.isSpatial(places));
        if (volume && !table.spatial()) {
            throw new InputException(
                    "%s has two coordinates, but %s needs x, y and z. Add the third column, or give a --size of two axes.",
                    table.file(), area ? "its detectors cover an area, and the volume under them" : "a volume");
        }
        return Optional.of(places)
                .filter(all -> area)
                .map(all -> ScannerAxes.infer(all, List.of(), Optional.of(3)))
                .filter(plane -> plane.form() == Aperture.Form.FLAT)
                .map(Aperture::facingTheOrigin)
                .filter(plane -> isOverTheVolume(plane, options))
                .orElseGet(() -> Aperture.of(
                        PointSensor.of(volume ? places : ScannerAxes.flattened(places)), Placement.IDENTITY, volume));
    }

    /** A plane has the volume under it, unless the user places that elsewhere, or sizes one that lies round the table's origin, before the plane and clear of it. */
    private static boolean isOverTheVolume(Aperture plane, ScanOptions options) {
        double voxel = options.get(Field.PIXEL).orElse(plane.pitch());
        Optional<List<Integer>> size = options.get(Field.SIZE);
        Optional<List<Double>> centre = options.get(Field.CENTRE);
        if (centre.isPresent()) {
            List<Double> at = centre.get();
            return size.isPresent()
                    && at.size() == 3
                    && plane.frame()
                                    .inImage(new Position(at.get(0), at.get(1), at.get(2)))
                                    .distanceTo(plane.atDepth((size.get().get(0) - 1) * voxel / 2))
                            < 1e-3 * voxel;
        }
        Position origin = plane.frame().inImage(Position.ORIGIN);
        Position corner = Aperture.Region.round(plane.places()).high();
        return size.isEmpty()
                || Math.abs(origin.z()) < (size.get().get(0) / 2.0 + 1) * voxel
                || Math.abs(origin.x()) > corner.x()
                || Math.abs(origin.y()) > corner.y();
    }

    /** Returns the number of axes that follow time in an array. A scanner's file, and k-Wave, list a plane's detectors along one. */
    int axes(int[] shape) {
        boolean inList = options.get(Field.DETECTORS)
                .filter(sizes ->
                        !sizes.contains(1) && Description.boxed(shape).contains(FloatArray.count(unboxed(sizes))))
                .filter(sizes -> shape.length < 3 || Collections.indexOfSubList(Description.boxed(shape), sizes) < 0)
                .isPresent();
        return is(SensorKind.PLANE) && !known.isScanners() && !inList ? 2 : 1;
    }

    boolean isVolume() {
        return is(SensorKind.PLANE)
                || listed.filter(Aperture::volume).isPresent()
                || options.get(Field.SIZE).filter(size -> size.size() == 3).isPresent();
    }

    /** Returns the number of detectors, if anything but the data tells it. */
    Optional<Integer> detectors() {
        return options.get(Field.DETECTORS)
                .map(sizes -> FloatArray.count(unboxed(sizes)))
                .or(() -> listed.map(each -> each.places().size()));
    }

    /** Returns the flag that is needed and not given, if there is one. */
    Optional<String> missing() {
        if (is(SensorKind.RING) && !options.has(Field.RADIUS)) {
            return Optional.of("--radius M");
        }
        return listed.isEmpty() && !is(SensorKind.RING) && pitch().isEmpty()
                ? Optional.of("--pitch M (or --pixel M, or another --sensor)")
                : Optional.empty();
    }

    /** Returns a distance that sound must cross in the record if so many detectors are to make an image. */
    double leastTravel(int detectors) {
        if (is(SensorKind.RING)) {
            return options.get(Field.RADIUS).orElse(0.0) / 2;
        }
        return listed.map(each -> Aperture.Region.round(each.places()).size().length())
                        .orElse(pitch().orElse(0.0) * detectors)
                / 8;
    }

    /** Returns the detectors for an image. Unless the options count them, a line or plane covers the image. */
    Aperture forImage(Grid grid) {
        return listed.orElseGet(() ->
                described(options.get(Field.DETECTORS).map(Apertures::unboxed).orElseGet(() -> covering(grid))));
    }

    /** Returns the detectors for frames of {@code [time, sensor axes]}. */
    Aperture forData(int[] frame) {
        int[] traces = Arrays.copyOfRange(frame, 1, frame.length);
        int count = FloatArray.count(traces);
        Stream.of(detectors(), listed.map(each -> each.places().size()))
                .flatMap(Optional::stream)
                .filter(given -> given != count)
                .forEach(given -> {
                    throw new InputException(
                            "The sensor has %d detectors, but the data is %s as time by detectors. Check --detectors, --sensor and --order.",
                            given, FloatArray.describe(frame));
                });
        int[] sizes = options.get(Field.DETECTORS).map(Apertures::unboxed).orElse(traces);
        if (traces.length == 2 && sizes.length == 2 && !Arrays.equals(sizes, traces)) {
            throw new InputException(
                    "--detectors is %s, but the data has %s points along y and x. Drop the flag, or name the axes, as in --axes time,x,y.",
                    FloatArray.describe(sizes), FloatArray.describe(traces));
        }
        return listed.orElseGet(() -> described(sizes));
    }

    /** The options' pitch, radius and angles correct those of a scanner's line or ring. */
    private Aperture adjusted(Aperture found) {
        List<Position> places = found.places();
        double pitch = found.pitch();
        double pitchY = found.pitchY();
        if (found.form() == Aperture.Form.FLAT && (options.has(Field.PITCH) || options.has(Field.PITCH_X))) {
            pitchY = options.get(Field.PITCH).orElse(pitchY);
            pitch = pitchX(found.volume()).orElse(pitchY);
            double alongX = pitch / found.pitch();
            double alongY = pitchY / found.pitchY();
            places = places.stream()
                    .map(place -> new Position(alongX * place.x(), alongY * place.y(), alongX * place.z()))
                    .toList();
        } else if (Stream.of(Field.RADIUS, Field.START_ANGLE, Field.ARC).anyMatch(options::has)) {
            SensorFit fit = SensorFit.inAnyOrder(places);
            if (!(fit.sensor() instanceof RingSensor ring)) {
                throw new InputException(
                        "The file's detectors make no even ring, so --radius, --start-angle and --arc do not apply. Add --sensor ring.");
            }
            List<Position> moved = ring(ring.detectors(), ring.radius(), ring.angle(0), ring.span())
                    .positions(Grid.of(1, 1, 1));
            places = IntStream.range(0, moved.size())
                    .mapToObj(i -> moved.get(fit.channels().indexOf(i)))
                    .toList();
        }
        return new Aperture(
                found.frame(), places, found.form(), pitch, pitchY, found.volume(), found.asked(), found.exact());
    }

    private int[] covering(Grid grid) {
        if (is(SensorKind.RING)) {
            throw new InputException("--detectors N is needed: the number of the ring's detectors.");
        }
        return IntStream.range(1, grid.dimensions())
                .map(axis -> {
                    double pitch = options.get(Field.PITCH_X)
                            .filter(x -> axis == 2)
                            .or(this::pitch)
                            .orElseThrow();
                    return (int) Math.max(1, Math.min(1 << 16, grid.size(axis) * (grid.pixel() / pitch) + 1e-6));
                })
                .toArray();
    }

    private Aperture described(int[] detectors) {
        int axes = is(SensorKind.PLANE) ? 2 : 1;
        if (detectors.length != axes) {
            throw new InputException(
                    "This sensor has %d axes, but there are %s detectors. Use --sensor plane with a volume and NxN detectors.",
                    axes, FloatArray.describe(detectors));
        }
        if (is(SensorKind.RING)) {
            return Aperture.of(ring(detectors[0], 0, 0, 2 * Math.PI), frame(), false);
        }
        for (Field<Double> field : List.of(Field.RADIUS, Field.ARC, Field.START_ANGLE)) {
            if (options.has(field)) {
                throw new InputException(
                        "%s describes a ring, but the sensor is a line or plane. Add --sensor ring.", field);
            }
        }
        double pitch = pitch().orElseThrow();
        double pitchX = pitchX(axes == 2).orElse(pitch);
        return Aperture.of(
                axes == 1
                        ? PlanarSensor.line(detectors[0], pitch)
                        : PlanarSensor.plane(detectors[0], detectors[1], pitch, pitchX),
                frame(),
                axes == 2);
    }

    private RingSensor ring(int detectors, double radius, double startAngle, double arc) {
        return RingSensor.arc(
                detectors,
                options.get(Field.RADIUS).orElse(radius),
                options.get(Field.START_ANGLE).orElse(startAngle),
                options.get(Field.ARC).orElse(arc));
    }

    /** Returns the axes round the middle of a stored line, plane or ring. */
    private Placement frame() {
        return known.stored()
                .map(setup -> setup.placement()
                        .centredOn(setup.placement()
                                .locate(
                                        setup.sensor() instanceof PlanarSensor
                                                ? Aperture.Region.round(
                                                                setup.sensor().positions(setup.grid()))
                                                        .centre()
                                                : Position.ORIGIN)))
                .orElse(Placement.IDENTITY);
    }

    private boolean is(SensorKind kind) {
        return options.get(Field.SENSOR).equals(Optional.of(kind));
    }

    private Optional<Double> pitch() {
        return options.get(Field.PITCH).or(() -> options.get(Field.PIXEL));
    }

    private Optional<Double> pitchX(boolean plane) {
        if (options.has(Field.PITCH_X) && !plane) {
            throw new InputException(
                    "Two pitches describe a plane, but the sensor is a line. Give one, or add --sensor plane.");
        }
        return options.get(Field.PITCH_X);
    }

    private static int[] unboxed(List<Integer> sizes) {
        return sizes.stream().mapToInt(Integer::intValue).toArray();
    }
}
