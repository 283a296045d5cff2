package patina.spi;

import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The service that offers a calibrator. {@code --calibrate auto} tries each one that has no objection to the setup. Where the user gives no such flag,
 * only those with a {@link #rank} above 0 are tried.
 */
@ConsumerType
public interface CalibratorProvider extends Provider<Calibrator, CalibratorContext> {
    /** What a calibrator can find, and a user can fix. */
    enum Part {
        /** The samples that do not count. */
        BLANKING,
        /** The detectors that record nothing. */
        DEAD_CHANNELS,
        /** The channels' delays and gains. */
        CHANNELS,
        /** How sound spreads. */
        WAVES,

        /** The sound speed in the image. */
        SOUND_SPEED,
        /** The detectors' response. */
        RESPONSE,
        /** The sample at which the light pulse falls. Whatever finds it must also find a speed that {@link CalibratorContext#isSpeedOpen is open}. */
        TIME_ZERO
    }

    /** When a calibrator is tried without being named. */
    enum Occasion {
        /** Never, since its finding would be of no use. */
        NEVER,
        /** In a full calibration. */
        CALIBRATION,
        /** In every run, unless the user turns calibration off. */
        ALWAYS
    }

    /** Returns when it is tried. Flags such as {@code --sound-speed auto} take the ranked calibrator that comes first among those that find that part. */
    default Occasion occasion(Circumstances run) {
        return Occasion.CALIBRATION;
    }

    /** Returns what it finds. {@code auto} passes it over if the user or the file has fixed any of that. */
    default Set<Part> finds() {
        return Set.of();
    }

    /**
     * Returns its place in the order in which calibrators run, each on the setup that the last one left. Patina's own that mend faults in
     * the traces come before 100, one speed and a first response before 130, the body and its map before 150, and what refines the scanner before 300.
     */
    default int order() {
        return 100;
    }
}
