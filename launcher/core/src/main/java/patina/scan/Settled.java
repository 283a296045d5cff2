package patina.scan;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.saved.SurroundingsTable;
import patina.spi.FloatArray;
import patina.spi.Medium;
import patina.spi.Position;
import patina.spi.Setup;

/** Writes what was chosen by default or found in the data into the user's options. */
public final class Settled {
    /** What no field can say once it has been changed. */
    private static final Set<SetupPart> UNSAID = EnumSet.of(SetupPart.GRID, SetupPart.SENSOR, SetupPart.COUPLANT);

    private Settled() {}

    static ScanOptions options(ScanOptions user, Measurement measurement, Setup found) {
        Set<SetupPart> parts = SetupPart.changed(measurement.setup(), found);
        parts.addAll(SetupPart.openIn(user));
        ScanOptions options = withGrid(user, measurement.setup()).with(Field.BLANK, found.blankedSamples());
        for (SetupPart part : parts) {
            options = with(part, options, measurement, found);
        }
        return options;
    }

    /** Returns some options with a setup's size and pixel, which could otherwise follow from what is found. */
    public static ScanOptions withGrid(ScanOptions options, Setup setup) {
        // Beside a size, a table of positions could count from the image's centre.
        Position centre = setup.placement().centre();
        boolean underTable = options.isTable(Field.SENSOR) && setup.grid().dimensions() == 3 && centre.length() > 0;
        return (underTable ? options.withDefault(Field.CENTRE, List.of(centre.x(), centre.y(), centre.z())) : options)
                .with(Field.SIZE, Description.boxed(setup.grid().shape()))
                .with(Field.PIXEL, setup.grid().pixel());
    }

    /** Returns the parts that were found and that options cannot hold. */
    public static List<SetupPart> unsaid(Setup given, Setup found) {
        return SetupPart.changed(given, found).stream().filter(UNSAID::contains).toList();
    }

    private static ScanOptions with(SetupPart part, ScanOptions options, Measurement measurement, Setup found) {
        Medium medium = found.medium();
        return switch (part) {
            case GRID, SENSOR, COUPLANT, BLANKING -> options;
            case TIME_STEP -> options.with(Field.DT, found.time().dt());
            case TIME_ZERO -> options.with(Field.TIME_ZERO, found.time().timeZero());
            case WAVES ->
                options.with(Field.WAVES, found.waves()).withDefault(Field.ACQUISITION, measurement.acquisition());
            case SLICE_THICKNESS ->
                options.with(
                        Field.SLICE_THICKNESS,
                        found.sliceThickness().orElse(found.grid().pixel()));
            case PASS_BAND ->
                found.passBand()
                        .map(band -> options.with(Field.BAND_PASS, band))
                        .orElse(options.without(Field.BAND_PASS));
            case DEAD_CHANNELS -> options.with(Field.DEAD_CHANNELS, measurement.inFile(found.deadChannels()));
            case CHANNELS -> options.withArray(Field.CHANNELS, channels(measurement, found));
            case RESPONSE -> options.with(Field.RESPONSE, found.transducer()).without(Field.PHASE);
            case SOUND_SPEED -> withSpeeds(options, found);
            case DENSITY -> with(Field.DENSITY, medium.densities(), options);
            case ABSORPTION ->
                options.with(Field.ALPHA_COEFF, medium.alphaCoefficient()).with(Field.ALPHA_POWER, medium.alphaPower());
        };
    }

    private static ScanOptions with(Field<Double> field, FloatArray values, ScanOptions options) {
        return values.rank() == 0 ? options.with(field, (double) values.values()[0]) : options.withArray(field, values);
    }

    /** Beside an outline and one speed, a speed for the water would make two. */
    private static ScanOptions withSpeeds(ScanOptions given, Setup found) {
        FloatArray speeds = found.medium().soundSpeeds();
        ScanOptions options =
                with(Field.SOUND_SPEED, speeds, speeds.rank() == 0 ? given.without(Field.WATER_SPEED) : given);
        Optional<FloatArray> outline = found.medium().outline();
        Optional<FloatArray> round = SurroundingsTable.of(found);
        options = outline.isPresent() ? options.withArray(Field.OUTLINE, outline.get()) : options;
        return round.isPresent() ? options.withArray(Field.SURROUNDINGS, round.get()) : options;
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
