package patina.calibration;

import patina.spi.Acquisition;
import patina.spi.CalibratorProvider;
import patina.spi.Circumstances;
import patina.spi.Waves;

/** One of Patina's own calibrators. Its rank lets it run on a scanner's file with no flag. */
abstract class BuiltIn implements CalibratorProvider {
    @Override
    public int rank() {
        return 10;
    }

    /** Tells whether a run is of a real scanner's slice. */
    static boolean isMeasuredSlice(Circumstances run) {
        return run.acquisition() != Acquisition.SIMULATED && run.setup().waves() == Waves.SLICE;
    }
}
