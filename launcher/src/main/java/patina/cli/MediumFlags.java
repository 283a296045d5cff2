package patina.cli;

import java.nio.file.Files;
import java.util.Optional;
import patina.host.Plugins;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Medium;

/** Turns the flags for speed, density and absorption into a {@link Medium}. */
final class MediumFlags {
    private static final double WATER = 1500;

    private MediumFlags() {}

    static Medium read(FileDefaults defaults, Session session) {
        Arguments arguments = defaults.arguments();
        Medium base = defaults.medium().orElse(Medium.of(WATER));
        if (!arguments.has(Flag.SOUND_SPEED) && defaults.medium().isEmpty()) {
            session.note("No sound speed was given; taking 1500 m/s.");
        }
        return base.withSoundSpeed(
                        arguments.is(Flag.SOUND_SPEED, "auto")
                                ? base.soundSpeeds()
                                : field(Flag.SOUND_SPEED, "sound_speed", arguments, session.plugins())
                                        .orElse(base.soundSpeeds()))
                .withDensity(field(Flag.DENSITY, "density", arguments, session.plugins())
                        .orElse(base.densities()))
                .withAbsorption(
                        arguments.number(Flag.ALPHA_COEFF).orElse(base.alphaCoefficient()),
                        arguments.number(Flag.ALPHA_POWER).orElse(base.alphaPower()));
    }

    private static Optional<FloatArray> field(Flag flag, String usualName, Arguments arguments, Plugins plugins) {
        return arguments.text(flag).map(text -> {
            if (Arguments.isNumber(text)) {
                return FloatArray.of(new float[] {Float.parseFloat(text)});
            }
            if (!Files.exists(InputFile.pathOf(text))) {
                throw new InputException(
                        "'%s' is neither a number nor a file; write %s %s.", text, flag, flag.argument);
            }
            try (InputFile file = new InputFile(text, plugins)) {
                FloatArray map = file.read(file.pick(usualName));
                return map.values().length == 1 ? FloatArray.of(map.values()) : map;
            }
        });
    }
}
