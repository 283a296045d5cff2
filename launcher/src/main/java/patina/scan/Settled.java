package patina.scan;

import java.util.Arrays;
import java.util.List;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.saved.SurroundingsTable;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** Writes what was chosen by default or found in the data into the user's options. */
public final class Settled {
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
        FloatArray speeds = found.medium().soundSpeeds();
        if (user.isAuto(Field.SOUND_SPEED)
                || !Arrays.equals(speeds.values(), given.medium().soundSpeeds().values())) {
            options = speeds.rank() == 0
                    ? options.with(Field.SOUND_SPEED, found.medium().soundSpeed())
                            .without(Field.WATER_SPEED)
                    : options.withArray(Field.SOUND_SPEED, speeds);
        }
        if (found.medium().outline().isPresent()) {
            options = options.withArray(Field.OUTLINE, found.medium().outline().get());
        }
        options = SurroundingsTable.of(found)
                .map(table -> ScanOptions.none().withArray(Field.SURROUNDINGS, table))
                .orElse(ScanOptions.none())
                .over(options);
        if (!found.elements().equals(given.elements())) {
            options = options.withArray(Field.CHANNELS, channels(measurement, found));
        }
        if (user.isAuto(Field.RESPONSE) || !found.transducer().equals(given.transducer())) {
            options = options.with(Field.RESPONSE, found.transducer()).without(Field.PHASE);
        }
        return options;
    }

    /** Returns those of some options that belong to the scanner, and so hold for another subject. */
    public static ScanOptions ofScanner(ScanOptions settled) {
        return settled.without(Field.SOUND_SPEED).without(Field.OUTLINE).without(Field.SURROUNDINGS);
    }

    private static FloatArray channels(Measurement measurement, Setup found) {
        FloatArray table = FloatArray.generate(i -> i % 2, measurement.storedChannels(), 2);
        for (int d = 0; d < found.elements().size(); d++) {
            for (int channel : measurement.inFile(List.of(d))) {
                table.values()[2 * channel] = (float) found.elements().get(d).delay();
                table.values()[2 * channel + 1] =
                        (float) found.elements().get(d).gain();
            }
        }
        return table;
    }
}
