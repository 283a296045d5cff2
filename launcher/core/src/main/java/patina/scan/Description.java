package patina.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.options.SensorKind;
import patina.spi.PlanarSensor;
import patina.spi.RingSensor;
import patina.spi.Sensor;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.spi.io.Scan;

/**
 * All that is known of a measurement.
 *
 * @param options the user's, over what the file says
 * @param stored the whole setup, which files that Patina simulated record
 * @param scan what a scanner's file says that options cannot hold
 */
public record Description(ScanOptions options, Optional<Setup> stored, Optional<Scan> scan) {
    /** Takes the user's word alone. */
    public static Description of(ScanOptions user) {
        return new Description(user, Optional.empty(), Optional.empty());
    }

    /** Takes a file's scan, or else its scalars {@code dx}, {@code dt} and {@code sound_speed}. */
    public static Description of(InputFile file, Optional<Scan> scan, ScanOptions user) {
        Optional<Setup> stored = scan.flatMap(Scan::setup);
        if (stored.isPresent()) {
            return of(stored.get(), user);
        }
        ScanOptions options = scan.map(found -> user.over(saidBy(found))).orElse(user);
        options = PlaneScalars.beneath(options, file);
        options = beneath(options, Field.PIXEL, file.scalar("dx"));
        options = beneath(options, Field.DT, file.scalar("dt"));
        options = beneath(options, Field.SOUND_SPEED, file.scalar("sound_speed"));
        return new Description(options, Optional.empty(), scan);
    }

    /** Takes a whole setup. */
    public static Description of(Setup setup, ScanOptions user) {
        ScanOptions said = ScanOptions.none()
                .with(Field.SIZE, boxed(setup.grid().shape()))
                .with(Field.PIXEL, setup.grid().pixel())
                .with(Field.DT, setup.time().dt())
                .with(Field.TIME_ZERO, setup.time().timeZero())
                .with(Field.WAVES, setup.waves())
                .with(Field.RESPONSE, setup.transducer())
                .with(Field.DEAD_CHANNELS, setup.deadChannels())
                .with(Field.BLANK, setup.blankedSamples());
        said = beneath(said, Field.BAND_PASS, setup.passBand());
        if (setup.waves() == Waves.SLICE) {
            said = said.with(
                    Field.SLICE_THICKNESS,
                    setup.sliceThickness().orElse(setup.grid().pixel()));
        }
        ScanOptions sensor = describe(setup.sensor());
        boolean kept = !user.has(Field.SENSOR)
                || (user.get(Field.SENSOR).isPresent() && user.get(Field.SENSOR).equals(sensor.get(Field.SENSOR)));
        return new Description(user.over(kept ? said.over(sensor) : said), Optional.of(setup), Optional.empty());
    }

    /** Tells whether it comes from a scanner's own file, which lists its detectors. */
    boolean isScanners() {
        return scan.filter(found -> !found.positions().isEmpty()).isPresent();
    }

    /** Returns the file's own time zero, from which a search starts. */
    double timeZero() {
        return stored.map(setup -> setup.time().timeZero())
                .orElseGet(() -> scan.map(found -> found.timeZero().orElse(0)).orElse(0.0));
    }

    static List<Integer> boxed(int[] sizes) {
        return Arrays.stream(sizes).boxed().toList();
    }

    private static ScanOptions saidBy(Scan scan) {
        ScanOptions said = ScanOptions.none();
        if (!scan.positions().isEmpty()) {
            said = said.with(Field.WAVES, Waves.SLICE).with(Field.OFFSET, true).withAuto(Field.BLANK);
        }
        said = beneath(said, Field.DT, scan.dt().stream().boxed().findFirst());
        said = beneath(said, Field.TIME_ZERO, scan.timeZero().stream().boxed().findFirst());
        said = beneath(
                said, Field.SOUND_SPEED, scan.soundSpeed().stream().boxed().findFirst());
        said = scan.transducer().isPresent() ? said.withDefault(Field.RESPONSE, scan.transducer()) : said;
        return beneath(said, Field.BAND_PASS, scan.passBand());
    }

    private static ScanOptions describe(Sensor sensor) {
        ScanOptions said = ScanOptions.none().with(Field.DETECTORS, boxed(sensor.shape()));
        if (sensor instanceof PlanarSensor planar) {
            return (planar.hasOnePitch() ? said : said.with(Field.PITCH_X, planar.pitch(1)))
                    .with(Field.SENSOR, planar.shape().length == 1 ? SensorKind.LINE : SensorKind.PLANE)
                    .with(Field.PITCH, planar.pitch(0));
        } else if (sensor instanceof RingSensor ring) {
            return said.with(Field.SENSOR, SensorKind.RING)
                    .with(Field.RADIUS, ring.radius())
                    .with(Field.START_ANGLE, ring.angle(0))
                    .with(Field.ARC, ring.span());
        }
        return said;
    }

    private static <T> ScanOptions beneath(ScanOptions options, Field<T> field, Optional<T> value) {
        return value.map(present -> options.withDefault(field, present)).orElse(options);
    }
}
