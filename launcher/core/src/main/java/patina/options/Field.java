package patina.options;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import patina.spi.Acquisition;
import patina.spi.PassBand;
import patina.spi.Transducer;
import patina.spi.Waves;

/**
 * One thing that can be said about a scan. Its name is that of a flag, and of a key in a setup file.
 *
 * @param <T> the type of its values
 */
public final class Field<T> {
    /** The layout, or a file with a table of positions. */
    public static final Field<SensorKind> SENSOR =
            new Field<>("sensor", "KIND|FILE", text -> Syntax.word(SensorKind.class, text));

    /** The number of detectors; for a plane, along y and along x. */
    public static final Field<List<Integer>> DETECTORS = new Field<>("detectors", "N[xN]", Syntax::sizes);

    /** The distance between the detectors of a line or plane, in metres. */
    public static final Field<Double> PITCH = new Field<>("pitch", "M", Syntax::number);

    /** The distance between a plane's detectors along x, where {@link #PITCH} is that along y alone. */
    public static final Field<Double> PITCH_X = new Field<>("pitch-x", "M", Syntax::number);

    /** The radius of a ring in metres. */
    public static final Field<Double> RADIUS = new Field<>("radius", "M", Syntax::number);

    /** The angle of a ring's first detector in radians. As text it is in degrees. */
    public static final Field<Double> START_ANGLE = new Field<>("start-angle", "DEG", Syntax::angle);

    /** The angle that a ring covers in radians. As text it is in degrees. */
    public static final Field<Double> ARC = new Field<>("arc", "DEG", Syntax::angle);

    /** The width of each detector in metres. */
    public static final Field<Double> ELEMENT_WIDTH = new Field<>("element-width", "M", Syntax::number);

    /** The number of pixels along each axis of the image. */
    public static final Field<List<Integer>> SIZE = new Field<>("size", "ROWSxCOLUMNS[xN]", Syntax::sizes);

    /** The side of a pixel in metres. */
    public static final Field<Double> PIXEL = new Field<>("pixel", "M", Syntax::number);

    /** The image's centre in metres: the scanner's three coordinates, or the two along the columns and the rows. */
    public static final Field<List<Double>> CENTRE = new Field<>("centre", "X,Y[,Z]", Syntax::place);

    /** The time between samples in seconds. */
    public static final Field<Double> DT = new Field<>("dt", "S", Syntax::number);

    /** The number of samples. */
    public static final Field<Integer> SAMPLES =
            new Field<>("samples", "N", text -> Syntax.count(text).filter(count -> count > 0));

    /** The sample at which the light pulse falls, or automatic: the one at which the image is in focus. */
    public static final Field<Double> TIME_ZERO = new Field<>("time-zero", "SAMPLE|auto", Syntax::number);

    /** The sound speed in m/s, a file with a map, or automatic: the speed at which the image is in focus. */
    public static final Field<Double> SOUND_SPEED = new Field<>("sound-speed", "VALUE|FILE|auto", Syntax::number);

    /** The speed in m/s outside the body, which no calibrator then changes. */
    public static final Field<Double> WATER_SPEED = new Field<>("water-speed", "M_PER_S", Syntax::number);

    /** A file with a mask of the body. With a speed for the water, the sound speed then holds only inside it. */
    public static final Field<String> OUTLINE = new Field<>("outline", "FILE", text -> Optional.empty());

    /** A file with the speeds round a map of the image: a table with x in its first row and y in its first column, in metres from the image's centre. */
    public static final Field<String> SURROUNDINGS = new Field<>("surroundings", "FILE", text -> Optional.empty());

    /** A probe's couplant: its speed in m/s, its depth in metres under the middle detector, and perhaps the radius of its membrane. */
    public static final Field<List<Double>> COUPLANT = new Field<>("couplant", "M_PER_S:DEPTH[:RADIUS]", Syntax::layer);

    /** A file with a row for each channel: its delay in seconds and its gain. */
    public static final Field<String> CHANNELS = new Field<>("channels", "FILE", text -> Optional.empty());

    /** The density in kg/m^3, or a file with a map. */
    public static final Field<Double> DENSITY = new Field<>("density", "VALUE|FILE", Syntax::number);

    /** The absorption in dB / (MHz^y cm). */
    public static final Field<Double> ALPHA_COEFF = new Field<>("alpha-coeff", "DB_PER_MHZ_Y_CM", Syntax::number);

    /** The exponent y of the absorption law. */
    public static final Field<Double> ALPHA_POWER = new Field<>("alpha-power", "Y", Syntax::number);

    /** How sound spreads from a 2D image. */
    public static final Field<Waves> WAVES = new Field<>("waves", "2d|3d", Syntax::waves);

    /** The thickness in metres of the slice that 3D waves come from. */
    public static final Field<Double> SLICE_THICKNESS = new Field<>("slice-thickness", "M", Syntax::number);

    /** The detectors that record nothing, counted from 0 in the file's order, or automatic. */
    public static final Field<List<Integer>> DEAD_CHANNELS =
            new Field<>("dead-channels", "LIST|auto", Syntax::channels);

    /** A file with a mask over a plane's points, which is zero where nothing was recorded. */
    public static final Field<String> VISITED = new Field<>("visited", "FILE", text -> Optional.empty());

    /** The detectors' response (empty for a flat one), a file with an impulse response, or automatic. */
    public static final Field<Optional<Transducer>> RESPONSE =
            new Field<>("response", "HZ:FRACTION[:PHASE_DEG]|FILE|auto|none", Syntax::response);

    /** A constant phase in radians that is added to the response, or to a flat one. As text it is in degrees. */
    public static final Field<Double> PHASE = new Field<>("phase", "DEG", Syntax::angle);

    /** The number of samples at the start that do not count, or automatic: those of a spike at the pulse. */
    public static final Field<Integer> BLANK = new Field<>("blank", "SAMPLES|auto", Syntax::count);

    /** The frequencies that count. */
    public static final Field<PassBand> BAND_PASS = new Field<>("band-pass", "LOW_HZ:HIGH_HZ", Syntax::band);

    /** The order of the axes within a frame. */
    public static final Field<TraceOrder> ORDER =
            new Field<>("order", "time-detector|detector-time", text -> Syntax.word(TraceOrder.class, text));

    /** What each axis of the stored array runs over. */
    public static final Field<List<DataAxis>> AXES = new Field<>("axes", "NAMES", Syntax::axes);

    /** Whether each trace's median is removed. */
    public static final Field<Boolean> OFFSET =
            new Field<>("offset", "remove|keep", text -> Syntax.either(text, "remove", "keep"));

    /** What kind of scan it is. A measured one loses its offsets and gets its response estimated, whatever type its numbers have. */
    public static final Field<Acquisition> ACQUISITION =
            new Field<>("acquisition", "measured|simulated", text -> Syntax.word(Acquisition.class, text));

    /** The detectors to take, in the file's order. */
    public static final Field<Range> USE_DETECTORS =
            new Field<>("use-detectors", "FIRST:LAST[:STEP]", text -> Syntax.range(text, true));

    /** Whether to give the image's envelope along depth. */
    public static final Field<Boolean> ENVELOPE =
            new Field<>("envelope", "", text -> Syntax.either(text, "true", "false"));

    /** The range in dB below its peak over which a picture shows the image's magnitude. */
    public static final Field<Double> DYNAMIC_RANGE =
            new Field<>("dynamic-range", "DB", text -> Syntax.number(text).filter(range -> range > 0 && range <= 200));

    /** Whether a picture of a volume is coloured by depth, and not by the maxima's values. */
    public static final Field<Boolean> PROJECTION =
            new Field<>("projection", "depth|maximum", text -> Syntax.either(text, "depth", "maximum"));

    /** The rate, for each metre of depth, at which light fades. A picture of a volume makes up for it. */
    public static final Field<Double> FADING =
            new Field<>("fading", "PER_M", text -> Syntax.number(text).filter(rate -> rate >= 0 && rate <= 1e4));

    /** The frames to take. */
    public static final Field<Range> FRAMES =
            new Field<>("frames", "FIRST[:LAST[:STEP]]", text -> Syntax.range(text, true));

    /** The one position of the stage to take, counted from 0 in the order of place. Frames then count among its own. */
    public static final Field<Integer> POSITION = new Field<>("position", "N", Syntax::count);

    /** The wavelengths to take. */
    public static final Field<Range> WAVELENGTHS =
            new Field<>("wavelengths", "FIRST[:LAST]", text -> Syntax.range(text, false));

    /** Every field. */
    public static final List<Field<?>> ALL = List.of(
            SENSOR,
            DETECTORS,
            PITCH,
            PITCH_X,
            RADIUS,
            START_ANGLE,
            ARC,
            ELEMENT_WIDTH,
            SIZE,
            PIXEL,
            CENTRE,
            DT,
            SAMPLES,
            TIME_ZERO,
            SOUND_SPEED,
            WATER_SPEED,
            OUTLINE,
            SURROUNDINGS,
            COUPLANT,
            CHANNELS,
            DENSITY,
            ALPHA_COEFF,
            ALPHA_POWER,
            WAVES,
            SLICE_THICKNESS,
            DEAD_CHANNELS,
            VISITED,
            RESPONSE,
            PHASE,
            BLANK,
            BAND_PASS,
            ORDER,
            AXES,
            OFFSET,
            ACQUISITION,
            USE_DETECTORS,
            ENVELOPE,
            PROJECTION,
            FADING,
            DYNAMIC_RANGE,
            FRAMES,
            POSITION,
            WAVELENGTHS);

    private final String name;
    private final String syntax;
    private final Function<String, Optional<T>> parser;

    private Field(String name, String syntax, Function<String, Optional<T>> parser) {
        this.name = name;
        this.syntax = syntax;
        this.parser = parser;
    }

    /** Returns its name, in lower case with hyphens. */
    public String name() {
        return name;
    }

    /** Returns how its values are written, such as {@code LOW_HZ:HIGH_HZ}. */
    public String syntax() {
        return syntax;
    }

    /** Tells whether a file may stand in for its value. */
    public boolean takesFile() {
        return syntax.contains("FILE");
    }

    /** Tells whether its value may be left to be found in the data. */
    public boolean takesAuto() {
        return syntax.contains("auto");
    }

    /** Returns a value as its flag takes it. */
    String format(T value) {
        return Syntax.text(value, syntax);
    }

    Optional<T> parse(String text) {
        return parser.apply(text.strip());
    }

    /** Returns the flag. */
    @Override
    public String toString() {
        return "--" + name;
    }
}
