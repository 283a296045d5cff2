package patina.scan;

import java.nio.file.Files;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.saved.SurroundingsTable;
import patina.spi.Couplant;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Position;
import patina.spi.Setup;

/** Turns the options for speeds, density and absorption into a {@link Medium}. */
final class Media {
    private static final double WATER = 1500;

    /** Air and bone differ from soft tissue by less than this factor. */
    private static final double MOST_CONTRAST = 5;

    private Media() {}

    static Medium of(Description known, boolean volume, Plugins plugins, Consumer<String> notes) {
        ScanOptions options = known.options();
        Medium base = known.stored()
                .map(Setup::medium)
                .orElse(Medium.of(options.get(Field.WATER_SPEED).orElse(WATER)));
        if (!options.has(Field.SOUND_SPEED)
                && !options.has(Field.WATER_SPEED)
                && known.stored().isEmpty()) {
            notes.accept("No sound speed was given; taking 1500 m/s.");
        }
        FloatArray speeds = field(Field.SOUND_SPEED, "sound_speed", volume, options, plugins)
                .orElse(base.soundSpeeds());
        Optional<FloatArray> outline =
                array(Field.OUTLINE, "outline", options, plugins).map(mask -> Masks.crisp(mask, notes));
        Optional<Double> water = options.get(Field.WATER_SPEED);
        if (outline.isPresent() && water.isPresent() && speeds.rank() == 0) {
            float body = speeds.values()[0];
            speeds = FloatArray.generate(
                    i -> outline.get().values()[i] == 0 ? water.get() : body,
                    outline.get().shape());
        }
        Medium medium = base.withSoundSpeed(speeds)
                .withOutline(outline.or(base::outline).orElse(null))
                .withDensity(field(Field.DENSITY, "density", volume, options, plugins)
                        .orElse(base.densities()))
                .withAbsorption(
                        options.get(Field.ALPHA_COEFF).orElse(base.alphaCoefficient()),
                        options.get(Field.ALPHA_POWER).orElse(base.alphaPower()));
        // One speed that replaces a saved setup's map holds beyond the image too.
        if (speeds.rank() > 0) {
            medium = medium.withSurroundings(array(Field.SURROUNDINGS, "surroundings", options, plugins)
                    .map(SurroundingsTable::read)
                    .or(() -> base.surroundings().filter(stored -> !options.has(Field.SOUND_SPEED)))
                    .orElse(null));
        } else if (options.has(Field.SURROUNDINGS)) {
            notes.accept("The surroundings go with a map of the image, so they are not used.");
        }
        refuseAbsurdSpeeds(medium, water.orElse(medium.soundSpeed()));
        return medium;
    }

    /** Returns a medium with the couplant of the options, under detectors at some places from the image's centre. */
    static Medium underCouplant(Medium medium, ScanOptions options, List<Position> places, boolean volume) {
        return options.get(Field.COUPLANT)
                .map(numbers -> {
                    Position middle = places.stream()
                            .reduce(Position.ORIGIN, Position::plus)
                            .times(1.0 / places.size());
                    Position axis = axis(places, middle, volume);
                    Position face = Collections.min(places, Comparator.comparingDouble(place -> place.minus(middle)
                            .cross(axis)
                            .length()));
                    Position apex = middle.plus(axis.times(face.minus(middle).dot(axis) + numbers.get(1)));
                    double radius = numbers.size() == 3 ? numbers.get(2) : 0;
                    double span = places.stream()
                            .mapToDouble(place -> place.distanceTo(middle) + place.length())
                            .max()
                            .orElseThrow();
                    if (numbers.get(1) > 4 * span) {
                        throw new InputException(
                                "The couplant is %s m deep, which is far beyond the image. Give its depth in metres.",
                                numbers.get(1));
                    }
                    Medium layered = medium.withCouplant(Couplant.of(numbers.get(0), apex, axis, radius));
                    refuseAbsurdSpeeds(layered, medium.soundSpeed());
                    return layered;
                })
                .orElse(medium);
    }

    /** A probe looks at the image, across the chord between its ends. */
    private static Position axis(List<Position> places, Position middle, boolean volume) {
        Position end = Collections.max(places, Comparator.comparingDouble(middle::distanceTo));
        Position chord = Collections.max(places, Comparator.comparingDouble(end::distanceTo))
                .minus(end);
        Position across = new Position(-chord.y(), chord.x(), 0);
        Position axis =
                volume || across.length() == 0 ? middle.times(-1) : across.times(-Math.signum(across.dot(middle)));
        if (axis.length() < 0.01 * chord.length() || middle.length() < 0.01 * chord.length()) {
            throw new InputException(
                    "--couplant is for a probe on one side of the image, but these detectors surround it. Give --water-speed.");
        }
        return axis.times(1 / axis.length());
    }

    private static void refuseAbsurdSpeeds(Medium medium, double water) {
        double usual = medium.soundSpeed();
        double slowest = Math.min(water, medium.slowest());
        double fastest = Math.max(water, medium.fastest());
        if (slowest < usual / MOST_CONTRAST || fastest > usual * MOST_CONTRAST) {
            throw new InputException(
                    "The sound speeds run from %.4g to %.4g, which no tissue has. Give them all in m/s.",
                    slowest, fastest);
        }
    }

    /** k-Wave's files give every array three axes, so a number or a 2D map may have further ones of size 1. */
    private static Optional<FloatArray> field(
            Field<Double> field, String usualName, boolean volume, ScanOptions options, Plugins plugins) {
        return options.get(field)
                .map(value -> FloatArray.of(new float[] {value.floatValue()}))
                .or(() -> array(field, usualName, options, plugins)
                        .map(map -> map.values().length == 1 ? FloatArray.of(map.values()) : map)
                        .map(map -> !volume && map.rank() == 3 && map.size(0) == 1 ? map.frame(0) : map));
    }

    /** Returns a field's array, from memory or from its file. */
    static Optional<FloatArray> array(Field<?> field, String usualName, ScanOptions options, Plugins plugins) {
        return options.array(field).or(() -> options.file(field).map(reference -> {
            if (!Files.exists(InputFile.pathOf(reference))) {
                throw new InputException(
                        "'%s' is %s; write %s %s.",
                        reference,
                        field.syntax().contains("VALUE") ? "neither a number nor a file" : "no file",
                        field,
                        field.syntax());
            }
            try (InputFile file = new InputFile(reference, plugins)) {
                return file.read(
                        file.pick(usualName + "_map", usualName, field == Field.OUTLINE ? "labels" : usualName));
            }
        }));
    }
}
