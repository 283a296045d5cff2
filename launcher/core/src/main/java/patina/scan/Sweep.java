package patina.scan;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Tensors;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.Placement;
import patina.spi.Position;
import patina.spi.Waves;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;
import patina.storage.Stored;

/** The frames of a probe that was moved, as one frame of an array that has the probe's detectors in each pose. */
final class Sweep {
    /** A probe for 2D images must leave its plane by so many times its pitch. Less is the tremor of a series in time. */
    private static final double LEAST_TRAVEL = 3;

    private Sweep() {}

    /** Returns the scan of that one array, if the poses make a volume and the user asks for no single frames or images. */
    static Optional<Scan> merged(Scan scan, ScanOptions user) {
        boolean asksForFrames = Stream.of(
                                Field.FRAMES,
                                Field.SENSOR,
                                Field.AXES,
                                Field.ORDER,
                                Field.USE_DETECTORS,
                                Field.DEAD_CHANNELS,
                                Field.PITCH)
                        .anyMatch(field -> user.has(field) && !user.isAuto(field))
                || user.get(Field.SIZE).filter(size -> size.size() == 2).isPresent();
        if (asksForFrames
                || scan.poses().size() < 2
                || scan.positions().size() < 2
                || scan.axes().size() != 4
                || !makesVolume(scan)) {
            return Optional.empty();
        }
        List<Placement> poses = scan.poses();
        int detectors = scan.positions().size();
        StoredArray data = sideBySide(scan);
        Scan.Builder merged = Scan.builder(
                        data, IntStream.range(0, data.shape().length).boxed().toList())
                .positions(posed(scan.positions(), poses))
                .wavelengths(scan.wavelengths())
                .elements(
                        poses.stream().flatMap(pose -> scan.elements().stream()).toList())
                .deadChannels(IntStream.range(0, poses.size())
                        .boxed()
                        .flatMap(pose -> scan.deadChannels().stream().map(dead -> pose * detectors + dead))
                        .toList());
        Aperture.Region view = Aperture.Region.round(posed(corners(scan), poses));
        merged.fieldOfView(view.low(), view.high());
        scan.dt().ifPresent(merged::dt);
        scan.timeZero().ifPresent(merged::timeZero);
        scan.soundSpeed().ifPresent(merged::soundSpeed);
        scan.transducer().ifPresent(merged::transducer);
        scan.passBand().ifPresent(merged::passBand);
        scan.notApplied().forEach(merged::notApplied);
        if (!scan.pulseEnergies().isEmpty() && !hasEnergies(scan)) {
            merged.notApplied("pulse energies (not one above zero for each pulse)");
        }
        return Optional.of(merged.build());
    }

    private static boolean makesVolume(Scan scan) {
        Aperture probe = ScannerAxes.infer(scan.positions(), scan.fieldOfView(), Optional.empty());
        Position first = scan.positions().get(0);
        double pitch = scan.positions().stream()
                .mapToDouble(first::distanceTo)
                .filter(distance -> distance > 0)
                .min()
                .orElse(0);
        Placement start = scan.poses().get(0);
        return Stream.concat(scan.positions().stream(), corners(scan).stream()).anyMatch(place -> scan.poses().stream()
                .map(pose -> start.inImage(pose.locate(place)).minus(place))
                .anyMatch(moved -> probe.volume()
                        ? moved.length() > pitch / 4
                        : Math.abs(moved.dot(probe.frame().z())) > LEAST_TRAVEL * pitch));
    }

    /** Returns the corners of what the probe sees in one pose: the file's field of view, or else its usual one. */
    private static List<Position> corners(Scan scan) {
        if (!scan.fieldOfView().isEmpty()) {
            return Aperture.Region.round(scan.fieldOfView()).corners();
        }
        Aperture probe = ScannerAxes.infer(scan.positions(), List.of(), Optional.empty());
        double perSample = scan.soundSpeed().orElse(1500) * scan.dt().orElse(25e-9);
        FieldOfView view = FieldOfView.choose(
                ScanOptions.none().with(Field.WAVES, Waves.SLICE),
                probe,
                perSample,
                perSample * scan.data().shape()[scan.axes().get(2)],
                note -> {});
        Placement image = probe.frame().centredOn(probe.frame().locate(view.centre()));
        Position half = image.inImage(image.firstPixel(view.grid()));
        return Aperture.Region.round(List.of(half, half.times(-1))).corners().stream()
                .map(image::locate)
                .toList();
    }

    private static List<Position> posed(List<Position> places, List<Placement> poses) {
        return poses.stream().flatMap(pose -> places.stream().map(pose::locate)).toList();
    }

    private static boolean hasEnergies(Scan scan) {
        return scan.pulseEnergies().size()
                        == scan.poses().size() * scan.data().shape()[scan.axes().get(1)]
                && scan.pulseEnergies().stream().allMatch(energy -> energy > 0 && Double.isFinite(energy));
    }

    /** Returns {@code [wavelength, time, pose and detector]}, without the first axis if there is one wavelength. */
    private static StoredArray sideBySide(Scan scan) {
        int[] order = scan.axes().stream().mapToInt(Integer::intValue).toArray();
        int[] stored = scan.data().shape();
        int wavelengths = stored[order[1]];
        int[] frame = {stored[order[2]], stored[order[0]] * stored[order[3]]};
        return Stored.ofBlocks(
                scan.data().name(),
                wavelengths == 1 ? frame : Tensors.batch(wavelengths, frame),
                scan.data().type(),
                (start, size) -> {
                    int first = wavelengths == 1 ? 0 : start[0];
                    int count = wavelengths == 1 ? 1 : size[0];
                    int[] from = new int[4];
                    int[] block = stored.clone();
                    from[order[1]] = first;
                    block[order[1]] = count;
                    float[] values = scan.data()
                            .read(from, block)
                            .permute(order[1], order[2], order[0], order[3])
                            .values();
                    if (hasEnergies(scan)) {
                        for (int i = 0; i < values.length; i++) {
                            values[i] /= scan.pulseEnergies()
                                    .get(i % frame[1] / stored[order[3]] * wavelengths
                                            + first
                                            + i / frame[0] / frame[1])
                                    .floatValue();
                        }
                    }
                    int[] within = start.clone();
                    within[0] = wavelengths == 1 ? start[0] : 0;
                    return Stored.of(
                                    "",
                                    "",
                                    FloatArray.of(values, wavelengths == 1 ? frame : Tensors.batch(count, frame)))
                            .read(within, size);
                });
    }
}
