package patina.scan;

import java.nio.file.Files;
import java.util.Optional;
import java.util.function.Consumer;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Setup;

/** Turns the options for speed, density and absorption into a {@link Medium}. */
final class Media {
    private static final double WATER = 1500;

    private Media() {}

    static Medium of(Description known, Plugins plugins, Consumer<String> notes) {
        ScanOptions options = known.options();
        Medium base = known.stored().map(Setup::medium).orElse(Medium.of(WATER));
        if (!options.has(Field.SOUND_SPEED) && known.stored().isEmpty()) {
            notes.accept("No sound speed was given; taking 1500 m/s.");
        }
        return base.withSoundSpeed(field(Field.SOUND_SPEED, "sound_speed", options, plugins)
                        .orElse(base.soundSpeeds()))
                .withDensity(field(Field.DENSITY, "density", options, plugins).orElse(base.densities()))
                .withAbsorption(
                        options.get(Field.ALPHA_COEFF).orElse(base.alphaCoefficient()),
                        options.get(Field.ALPHA_POWER).orElse(base.alphaPower()));
    }

    private static Optional<FloatArray> field(
            Field<Double> field, String usualName, ScanOptions options, Plugins plugins) {
        return options.get(field)
                .map(value -> FloatArray.of(new float[] {value.floatValue()}))
                .or(() -> options.file(field).map(reference -> {
                    if (!Files.exists(InputFile.pathOf(reference))) {
                        throw new InputException(
                                "'%s' is neither a number nor a file; write %s %s.", reference, field, field.syntax());
                    }
                    try (InputFile file = new InputFile(reference, plugins)) {
                        FloatArray map = file.read(file.pick(usualName));
                        return map.values().length == 1 ? FloatArray.of(map.values()) : map;
                    }
                }));
    }
}
