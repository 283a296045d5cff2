package patina.cli;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Every flag of the command line. */
enum Flag {
    OUTPUT("PATH", "Where the result goes; a file's ending picks its format"),
    SETUP("FILE", "TOML file that holds any of the setup flags"),

    SENSOR("KIND|FILE", "line (the default), plane, ring, or a table of positions"),
    DETECTORS("N[xN]", "Number of detectors"),
    PITCH("M", "Distance between detectors of a line or plane; defaults to the pixel"),
    RADIUS("M", "Radius of a ring"),
    START_ANGLE("DEG", "Angle of a ring's first detector, from +column towards +row (0)"),
    ARC("DEG", "Angle that a ring covers (360)"),
    SIZE("ROWSxCOLUMNS[xN]", "Size of the image or volume"),
    PIXEL("M", "Side of a pixel; defaults to the pitch"),
    DT("S", "Time between samples"),
    SAMPLING_RATE("HZ", "Samples per second, in place of --dt"),
    SAMPLES("N", "Number of samples to simulate"),
    TIME_ZERO("SAMPLE", "Sample at which the light pulse falls (0)"),
    SOUND_SPEED("VALUE|FILE|auto", "Speed in m/s (1500), a map, or the one that gives the sharpest image"),
    DENSITY("VALUE|FILE", "Density in kg/m^3 (1000), or a map"),
    ALPHA_COEFF("DB_PER_MHZ_Y_CM", "Absorption (0)"),
    ALPHA_POWER("Y", "Exponent of the absorption law (1.5)"),
    WAVES("2d|3d", "How sound spreads from a 2D image; 3d for scanners' files, else 2d"),
    DEAD_CHANNELS("LIST|auto", "Detectors that record nothing, counted from 0, such as 3,10-12"),
    RESPONSE("HZ:FRACTION", "Centre frequency and fractional bandwidth of the transducer"),
    ORDER("time-detector|detector-time", "Order of the data's axes"),
    OFFSET("remove|keep", "Remove each trace's median; the default for scanners' files and integer data"),
    BLANK(
            "SAMPLES|auto",
            "Set the first samples to zero; auto, the default for scanners' files, finds a trigger spike"),
    BAND_PASS("LOW_HZ:HIGH_HZ", "Zero-phase band-pass filter"),
    ENVELOPE("", "Give the envelope of the image along depth"),

    SOLVER("NAME", "The solver; see 'patina plugins'"),
    FORWARD("NAME", "The forward model"),
    INVERSE("NAME", "The inverse"),
    CORRECTION_NETWORK("NAME", "The network in data space"),
    PRIMAL_NETWORK("NAME", "The network in image space"),
    WEIGHTS("FILE", "Weights, in place of the shipped ones"),
    SET("KEY=VALUE", "An option of a component, such as iterations=20 or primal.width=32; may repeat"),
    DEVICE("cpu|gpu|auto", "Where tensors live (auto)"),

    FRAMES("FIRST[:LAST]", "Frames to take, counted from 0"),
    WAVELENGTHS("FIRST[:LAST]", "Wavelengths to take, counted from 0"),
    FOCUS_PLOT("FILE", "PNG of sharpness against speed, with --sound-speed auto"),
    SNR("DB", "Signal-to-noise ratio"),
    NOISE("FRACTION_OF_PEAK", "Deviation of the noise, in place of --snr"),
    SEED("N", "Seed of every random choice (0)"),

    RETINA("DIR", "A DRIVE, CHASE_DB1 or HRF folder"),
    PATCHES("N", "Training patches to cut from the retinas (1600)"),
    SYNTHETIC("N", "Generated vessel trees to train on"),
    SHAPES("N", "Generated discs, points, smooth regions and skin lines to train on"),

    PRESET("paper|cpu", "Recipe and network size (cpu)"),
    STEPS("N", "Training steps"),
    RATE("VALUE", "Initial learning rate"),
    OPTIMISER("adam|muon", "The optimiser"),
    SNR_RANGE("LOW:HIGH", "SNRs in dB from which half of the steps draw"),
    SPEED_ERROR("FRACTION", "Greatest error of the sound speed, which one step in eight draws"),
    VALIDATE_EVERY("N", "Steps between validations and checkpoints (250)"),
    INIT("FILE", "Weights to start from"),
    RESUME("", "Go on from the folder's last checkpoint"),

    SPLIT("test|validation", "Part of a data set to score (test)"),
    LIMIT("N", "Score only the first N images"),
    SCALES("LIST", "Multiples of 80 x 128 to measure (1,2,4,8)"),
    JSON("", "Print JSON"),

    PLUGINS("DIR", "Plug-in folder, in place of the installed one"),
    THREADS("N", "Threads that compute (all cores)"),
    QUIET("", "Print results and errors only"),
    VERBOSE("", "Print options and stack traces too"),
    HELP("", "Print help"),
    VERSION("", "Print the version");

    static final List<Flag> GLOBAL = between(PLUGINS, VERSION);
    static final List<Flag> GEOMETRY = between(SETUP, RESPONSE);
    static final List<Flag> CONDITIONING = between(ORDER, ENVELOPE);
    static final List<Flag> COMPONENTS = between(SOLVER, DEVICE);

    /** Those of {@link #COMPONENTS} for a solver that starts without weights. */
    static final List<Flag> UNTRAINED =
            COMPONENTS.stream().filter(flag -> flag != WEIGHTS).toList();

    final String argument;
    final String help;

    Flag(String argument, String help) {
        this.argument = argument;
        this.help = help;
    }

    private static List<Flag> between(Flag first, Flag last) {
        return List.copyOf(EnumSet.range(first, last));
    }

    /** Returns the flags of several groups, followed by single ones. */
    static List<Flag> of(List<List<Flag>> groups, Flag... more) {
        return Stream.concat(groups.stream().flatMap(List::stream), Stream.of(more))
                .toList();
    }

    String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public String toString() {
        return "--" + key();
    }
}
