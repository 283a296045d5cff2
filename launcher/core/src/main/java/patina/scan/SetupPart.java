package patina.scan;

import java.nio.FloatBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** A part of a setup that a calibrator may change, with the fields by which the user gives it. Together they cover every setup. */
public enum SetupPart {
    GRID(
            false,
            setup -> List.of(setup.grid().pixel(), setup.placement()),
            (from, to) -> to.toBuilder().grid(from.grid()).placement(from.placement()),
            Field.SIZE,
            Field.PIXEL,
            Field.CENTRE),
    SENSOR(
            false,
            setup -> setup.sensor().positions(setup.grid()),
            (from, to) -> to.toBuilder().sensor(from.sensor()),
            Field.SENSOR,
            Field.PITCH,
            Field.PITCH_X,
            Field.RADIUS,
            Field.START_ANGLE,
            Field.ARC),
    TIME_STEP(
            false,
            setup -> List.of(setup.time().dt()),
            (from, to) -> to.toBuilder()
                    .time(TimeAxis.of(to.time().samples(), from.time().dt())
                            .withTimeZero(to.time().timeZero())),
            Field.DT),
    TIME_ZERO(
            false,
            setup -> List.of(setup.time().timeZero()),
            (from, to) -> to.toBuilder().time(to.time().withTimeZero(from.time().timeZero())),
            Field.TIME_ZERO),
    WAVES(
            false,
            setup -> List.of(setup.waves()),
            (from, to) -> to.toBuilder().waves(from.waves()).sliceThickness(from.sliceThickness()),
            Field.WAVES),
    SLICE_THICKNESS(
            false,
            setup -> List.of(setup.sliceThickness().orElse(Setup.USUAL_THICKNESS)),
            (from, to) -> to.toBuilder().sliceThickness(from.sliceThickness()),
            Field.SLICE_THICKNESS),
    BLANKING(
            false,
            setup -> List.of(setup.blankedSamples()),
            (from, to) -> to.toBuilder().blankedSamples(from.blankedSamples()),
            Field.BLANK),
    PASS_BAND(
            false,
            setup -> List.of(setup.passBand()),
            (from, to) -> to.toBuilder().passBand(from.passBand().orElse(null)),
            Field.BAND_PASS),
    DEAD_CHANNELS(
            false,
            Setup::deadChannels,
            (from, to) -> to.toBuilder().deadChannels(from.deadChannels()),
            Field.DEAD_CHANNELS,
            Field.VISITED),
    CHANNELS(
            false,
            Setup::elements,
            (from, to) -> to.toBuilder().elements(from.elements()),
            Field.CHANNELS,
            Field.ELEMENT_WIDTH),
    RESPONSE(
            false,
            setup -> List.of(setup.transducer()),
            (from, to) -> to.toBuilder().transducer(from.transducer().orElse(null)),
            Field.RESPONSE,
            Field.PHASE),
    COUPLANT(
            false,
            setup -> setup.medium()
                    .couplant()
                    .map(layer -> List.of(layer.speed(), layer.apex(), layer.normal(), layer.radius()))
                    .orElse(List.of()),
            (from, to) -> to.toBuilder()
                    .medium(to.medium().withCouplant(from.medium().couplant().orElse(null))),
            Field.COUPLANT),
    SOUND_SPEED(
            true,
            setup -> List.of(
                    values(setup.medium().soundSpeeds()),
                    setup.medium().outline().map(SetupPart::values),
                    setup.medium()
                            .surroundings()
                            .map(whole -> values(whole.medium().soundSpeeds()))),
            (from, to) -> to.toBuilder()
                    .medium(to.medium()
                            .withSoundSpeed(from.medium().soundSpeeds())
                            .withOutline(from.medium().outline().orElse(null))
                            .withSurroundings(from.medium().surroundings().orElse(null))),
            Field.SOUND_SPEED,
            Field.WATER_SPEED,
            Field.OUTLINE,
            Field.SURROUNDINGS),
    DENSITY(
            true,
            setup -> List.of(values(setup.medium().densities())),
            (from, to) ->
                    to.toBuilder().medium(to.medium().withDensity(from.medium().densities())),
            Field.DENSITY),
    ABSORPTION(
            true,
            setup -> List.of(setup.medium().alphaCoefficient(), setup.medium().alphaPower()),
            (from, to) -> to.toBuilder()
                    .medium(to.medium()
                            .withAbsorption(
                                    from.medium().alphaCoefficient(),
                                    from.medium().alphaPower())),
            Field.ALPHA_COEFF,
            Field.ALPHA_POWER);

    private final boolean ofSubject;

    @SuppressWarnings("ImmutableEnumChecker") // The functions have no state, and the list cannot be changed.
    private final Access access;

    private record Access(
            Function<Setup, List<?>> value, BiFunction<Setup, Setup, Setup.Builder> copy, List<Field<?>> fields) {}

    SetupPart(
            boolean ofSubject,
            Function<Setup, List<?>> value,
            BiFunction<Setup, Setup, Setup.Builder> copy,
            Field<?>... fields) {
        this.ofSubject = ofSubject;
        access = new Access(value, copy, List.of(fields));
    }

    private static FloatBuffer values(FloatArray array) {
        return FloatBuffer.wrap(array.values());
    }

    /** Returns the part that a calibrator says it finds. */
    public static SetupPart of(CalibratorProvider.Part found) {
        return switch (found) {
            case BLANKING -> BLANKING;
            case DEAD_CHANNELS -> DEAD_CHANNELS;
            case CHANNELS -> CHANNELS;
            case WAVES -> WAVES;
            case SOUND_SPEED -> SOUND_SPEED;
            case RESPONSE -> RESPONSE;
            case TIME_ZERO -> TIME_ZERO;
        };
    }

    /** Returns the field by which the user usually gives it. */
    public Field<?> field() {
        return access.fields.get(0);
    }

    /** Returns the parts in which two setups differ. */
    public static Set<SetupPart> changed(Setup before, Setup after) {
        return where(part -> !part.access.value.apply(before).equals(part.access.value.apply(after)));
    }

    /** Returns the parts of which some options give a value or a file. */
    public static Set<SetupPart> givenBy(ScanOptions options) {
        return where(
                part -> part.access.fields.stream().anyMatch(field -> options.has(field) && !options.isAuto(field)));
    }

    /** Returns the parts that some options take from a file or an array. */
    public static Set<SetupPart> inTablesOf(ScanOptions options) {
        return where(part -> part != SENSOR && part.access.fields.stream().anyMatch(options::isTable));
    }

    /** Returns the parts that some options leave to be found in the data. */
    public static Set<SetupPart> openIn(ScanOptions options) {
        return where(part -> part.access.fields.stream().anyMatch(options::isAuto));
    }

    private static Set<SetupPart> where(Predicate<SetupPart> test) {
        return Stream.of(values()).filter(test).collect(Collectors.toCollection(() -> EnumSet.noneOf(SetupPart.class)));
    }

    /** Returns a setup with some parts of another. */
    public static Setup copied(Set<SetupPart> parts, Setup from, Setup to) {
        Setup result = to;
        for (SetupPart part : where(parts::contains)) {
            result = part.access.copy.apply(from, result).build();
        }
        return result;
    }

    /** Tells whether it belongs to the subject, and not to the scanner. */
    public boolean isOfSubject() {
        return ofSubject;
    }

    /** Returns its name in a plan, such as {@code time-zero}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
