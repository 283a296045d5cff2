package patina.host;

import ai.djl.ndarray.NDManager;
import java.util.Optional;
import java.util.Set;
import patina.engine.FitWindow;
import patina.engine.Instrument;
import patina.engine.LinearMap;
import patina.engine.Sinc;
import patina.spi.Feature;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** A scanner's record cut to the times and frequencies that a fit looks at. The rest would only slow each iteration. */
final class ShortenedRecord {
    /** At so many pixels for each sample, resampling is flat over the grid's band. */
    private static final double COURANT = 0.75;

    /** A record must shrink to this part of its length, or it is left alone. */
    private static final double WORTHWHILE = 0.75;

    private static final int FEWEST_SAMPLES = 32;

    private ShortenedRecord() {}

    /** Returns the setup of the shortened record, if there is one. */
    static Optional<Setup> of(Setup setup) {
        if (!FitWindow.isScanners(setup)) {
            return Optional.empty();
        }
        TimeAxis time = new FitWindow(setup).shortened(COURANT);
        int blanked = setup.blankedSamples() == 0
                ? 0
                : (int) Math.max(
                        0, Math.ceil(setup.time().timeOf(setup.blankedSamples()) / time.dt() + time.timeZero()));
        boolean holdsBand = setup.passBand()
                .filter(band -> band.low() >= 0.5 / time.dt() || band.high() * time.dt() * time.samples() < 1)
                .isEmpty();
        return time.samples() > WORTHWHILE * setup.time().samples()
                        || time.samples() - blanked < FEWEST_SAMPLES
                        || !holdsBand
                ? Optional.empty()
                : Optional.of(setup.without(Instrument.UNDONE).toBuilder()
                        .time(time)
                        .blankedSamples(blanked)
                        .build());
    }

    /** Returns the map from the whole record to the shortened one. The pass band is left to the run, as for any record. */
    static LinearMap map(Setup setup, Setup shortened, NDManager manager) {
        return Instrument.conditioning(setup.without(Set.of(Feature.PASS_BAND)), manager)
                .then(Sinc.resample(
                        setup.time(), shortened.time(), setup.sensor().shape().length));
    }
}
