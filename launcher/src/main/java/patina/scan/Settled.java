package patina.scan;

import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.Setup;

/** Writes what was chosen by default or found in the data into the user's options. */
final class Settled {
    private Settled() {}

    static ScanOptions options(ScanOptions user, Measurement measurement, Setup found) {
        Setup given = measurement.setup();
        ScanOptions options = user.with(
                        Field.SIZE, Description.boxed(found.grid().shape()))
                .with(Field.PIXEL, found.grid().pixel())
                .with(Field.BLANK, found.blankedSamples());
        if (found.waves() != given.waves()) {
            options =
                    options.with(Field.WAVES, found.waves()).withDefault(Field.ACQUISITION, measurement.acquisition());
        }
        if (user.isAuto(Field.DEAD_CHANNELS) || !found.deadChannels().equals(given.deadChannels())) {
            options = options.with(Field.DEAD_CHANNELS, measurement.inFile(found.deadChannels()));
        }
        if (!found.medium().equals(given.medium())) {
            options = options.with(Field.SOUND_SPEED, found.medium().soundSpeed());
        }
        if (user.isAuto(Field.RESPONSE) || !found.transducer().equals(given.transducer())) {
            options = options.with(Field.RESPONSE, found.transducer());
        }
        return options;
    }
}
