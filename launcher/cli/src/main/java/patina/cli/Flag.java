package patina.cli;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import patina.options.Field;
import patina.options.ScanOptions;

/** Every flag of the command line. */
enum Flag {
    OUTPUT("PATH", "Where the result goes; a file's ending picks its format"),
    SETUP("FILE", "TOML file that holds any of the setup flags"),

    SENSOR(Field.SENSOR, "line (the default), plane, ring, or a table of positions"),
    DETECTORS(Field.DETECTORS, "Number of detectors"),
    PITCH("M[,M]", "Distance between detectors of a line or plane, which defaults to the pixel; two are y, then x"),
    PITCH_X(Field.PITCH_X, "A plane's second pitch, given by itself"),
    RADIUS(Field.RADIUS, "Radius of a ring"),
    START_ANGLE(Field.START_ANGLE, "Angle of a ring's first detector, from +column towards +row (0)"),
    ARC(Field.ARC, "Angle that a ring covers (360)"),
    ELEMENT_WIDTH(Field.ELEMENT_WIDTH, "Width of each detector (0, or the file's)"),
    SIZE(Field.SIZE, "Size of the image or volume"),
    PIXEL(Field.PIXEL, "Side of a pixel; defaults to the pitch"),
    CENTRE(Field.CENTRE, "The image's centre in the scanner's coordinates"),
    DT(Field.DT, "Time between samples"),
    SAMPLING_RATE("HZ", "Samples per second, in place of --dt"),
    SAMPLES(Field.SAMPLES, "Number of samples to simulate"),
    TIME_ZERO(
            Field.TIME_ZERO, "Sample at which the light pulse falls (0), or the one that brings the image into focus"),
    SOUND_SPEED(Field.SOUND_SPEED, "Speed in m/s (1500), a map, or the one that brings the image into focus"),
    WATER_SPEED(Field.WATER_SPEED, "Speed outside the body, which calibration then holds"),
    OUTLINE(Field.OUTLINE, "A mask of the body; with --water-speed, --sound-speed holds only inside it"),
    SURROUNDINGS(
            Field.SURROUNDINGS,
            "The speeds beyond a map of the image, as --save-setup writes them for a part of a body"),
    COUPLANT(
            Field.COUPLANT,
            "A probe's layer: its speed, its depth under the middle detector, and its membrane's radius"),
    CHANNELS(Field.CHANNELS, "A table of each channel's delay and gain"),
    DENSITY(Field.DENSITY, "Density in kg/m^3 (1000), or a map"),
    ALPHA_COEFF(Field.ALPHA_COEFF, "Absorption (0)"),
    ALPHA_POWER(Field.ALPHA_POWER, "Exponent of the absorption law (1.5)"),
    WAVES(Field.WAVES, "How sound spreads from a 2D image; 3d for scanners' files, else 2d"),
    SLICE_THICKNESS(Field.SLICE_THICKNESS, "Thickness of the slice that 3D waves come from (1e-3)"),
    DEAD_CHANNELS(Field.DEAD_CHANNELS, "Detectors that record nothing, counted from 0, such as 3,10-12"),
    VISITED(Field.VISITED, "A mask of the points of a plane that were recorded"),
    RESPONSE(
            Field.RESPONSE,
            "The detectors' response: a Gaussian, an impulse response, or estimated; the file's by default"),
    PHASE(Field.PHASE, "A constant phase to add to the response, which is then not estimated"),
    BLANK(
            Field.BLANK,
            "Samples at the start that do not count; auto, the default for scanners' files, finds a trigger spike"),
    BAND_PASS(Field.BAND_PASS, "Frequencies that count, in the data and the model alike"),
    ORDER(Field.ORDER, "Order of the axes within a frame"),
    AXES(Field.AXES, "What each axis of the array is, such as time,detector,frame or x,y,time"),
    OFFSET(Field.OFFSET, "Remove each trace's median; the default for scanners' files and integer data"),
    ACQUISITION(Field.ACQUISITION, "What kind of scan it is; measured for scanners' files and integer data"),
    USE_DETECTORS(Field.USE_DETECTORS, "Detectors to take, counted from 0"),
    ENVELOPE(Field.ENVELOPE, "Give the envelope of the image along depth"),
    PROJECTION(Field.PROJECTION, "Colour a picture of a volume by depth, or by its maxima (maximum)"),
    FADING(Field.FADING, "Brighten a picture of a volume with depth, for light that fades at this rate, such as 100"),
    DYNAMIC_RANGE(Field.DYNAMIC_RANGE, "Show a picture in dB, down to so many below its peak"),

    SOLVER("NAME", "The solver; see 'patina plugins'"),
    FORWARD("NAME", "The forward model"),
    INVERSE("NAME", "The inverse"),
    CORRECTION_NETWORK("NAME", "The network in data space"),
    PRIMAL_NETWORK("NAME", "The network in image space"),
    PRIOR("NAME", "The prior of --solver fit (tv)"),
    WEIGHTS("FILE", "Weights, in place of the shipped ones"),
    SET("KEY=VALUE", "An option of a component, such as iterations=20 or primal.width=32; may repeat"),
    DEVICE("cpu|gpu|auto", "Where tensors live (auto)"),

    PREPROCESS("NAMES", "Further stages for the traces, with commas between them"),
    CALIBRATE(
            "auto|none|NAMES",
            "What to find in the data; auto for a scanner's file with --solver auto and no --sound-speed"),
    AVERAGE("N|all", "Average so many frames of one position into one"),
    MOTION("none|reject|register", "Drop the pulses of breaths, or align frames and wavelengths (none)"),
    POSTPROCESS("NAMES", "Stages for the images, with commas between them"),
    FRAMES(Field.FRAMES, "Frames to take, counted from 0"),
    POSITION(Field.POSITION, "The one position of the stage to take, counted from 0"),
    WAVELENGTHS(Field.WAVELENGTHS, "Wavelengths to take, counted from 0"),
    PLAN("FILE", "A plan, or an output that records one, in place of any search; further flags override it"),
    FOCUS_PLOT("FILE", "PNG of the focus against speed, with --sound-speed auto"),
    SAVE_SETUP("FILE", "Also write a setup file of all that was found, with its tables beside it"),
    SPEED_PLOT("FILE", "PNG of the sound speeds and the outline"),
    VISIBILITY("FILE", "Also write the share of edge directions that the sensor hears from each pixel"),
    SPECTRA(
            "NAMES",
            "Absorbers to unmix: hb, hbo2, melanin, water, fat, or tables, with commas between them (hb,hbo2)"),
    WAVELENGTHS_NM("A,B,...", "The images' wavelengths in nm, in place of the file's"),
    METHOD(
            "METHOD",
            "For unmixing, nnls (the default) or least-squares. For evaluate, a row LABEL=SOLVER[,KEY=VALUE...], which may repeat"),
    LEAST_SIGNAL("FRACTION", "Share of a frame's greatest total haemoglobin below which sO2 is undefined (0.05)"),
    FLUENCE("NAME", "Correct for the fading of light: none (the default) or diffusion"),
    LIGHT("KEY=VALUE", "An assumption of --fluence, such as absorption=0.3; may repeat"),
    BASELINE("FIRST:LAST", "The frames before a challenge, counted from 0"),
    CHALLENGE("FIRST:LAST", "The frames during it"),
    CHANGE("FILE", "Also write the maps of the change in sO2, and of the pixels that respond"),
    REGIONS(
            "FILE|DIR",
            "Regions as GeoJSON, ImageJ's .roi or .zip, or a mask; for many scans, a folder with a file for each"),
    TABLE("CSV", "Where the regions' statistics go; they are printed otherwise"),
    PLOT("PNG", "Also draw the regions' means against time"),
    SNR("DB", "Signal-to-noise ratio: a frame's mean power over that of the white noise that is added, in dB"),
    NOISE("FRACTION_OF_PEAK", "Deviation of the noise, in place of --snr"),
    SEED("N", "Seed of every random choice (0)"),

    RETINA("DIR", "A DRIVE, CHASE_DB1 or HRF folder"),
    PATCHES("N", "Training patches to cut from the retinas (1600)"),
    SYNTHETIC("N", "Generated vessel trees to train on"),
    SHAPES("N", "Generated discs, points, smooth regions and skin lines to train on"),

    TISSUE("N", "Generated organs with rims, texture and a light field to train on"),
    PHANTOMS("NAME:N", "Phantoms of any installed kind to train on; may repeat"),
    REFINE("N", "How many times finer than the image to simulate (3); 1 is the paper's recipe"),
    UNREFINED("FRACTION", "Share of the training pairs that follow the paper's recipe all the same (0)"),
    PRESET("paper|cpu", "Recipe and network size (cpu)"),
    STEPS("N", "Training steps"),
    RATE("VALUE", "Initial learning rate"),
    OPTIMISER("adam|muon", "The optimiser"),
    SNR_RANGE("LOW:HIGH", "SNRs in dB from which half of the steps draw"),
    SPEED_ERROR("FRACTION", "Greatest error of the sound speed, which one step in eight draws"),
    VALIDATE_EVERY("N", "Steps between validations and checkpoints (250)"),
    LIKE("SCAN", "A scan whose scanner to train for, without a data set"),
    SENSORS("any|one-sided|surrounding|planes", "The scanners that are drawn without a data set (any)"),
    PATCH_SIZE("N", "Side in pixels of the problems that are drawn without a data set (64; 32 for planes)"),
    INIT("FILE|shipped", "Weights to start from"),
    RESUME("", "Go on from the folder's last checkpoint"),

    SPLIT("test|validation|training", "Part of a data set to score (test)"),
    IMAGES("LABEL=FILE", "A row of images that were made elsewhere; may repeat"),
    KEEP("", "Also write the noisy data, the truth, all images and each image's scores"),
    LIMIT("N", "Score only the first N images"),
    SCALES("LIST", "Multiples of 80 x 128 to measure (1,2,4,8)"),
    UNMIX("", "Also unmix each scan; any flag of unmixing does so too"),
    WORKERS("N", "Processes among which the threads are shared (as many as threads and memory allow)"),
    SCANS_FROM("FILE", "A JSON list of the scans' paths, in place of operands"),
    WORKER("", "Take scans from a supervising study on standard input"),
    SLURM("", "Hand the work to Slurm, as an array job with a merge that follows it"),
    SLURM_OPTION("OPTION", "An option for sbatch, written as --slurm-option=--time=30; may repeat"),
    PARTS_AT_ONCE("N", "With --slurm, the most parts that may run at a time"),
    WAIT("", "With --slurm, return only when the merge has ended"),
    PARTS("N", "Number of parts to split the work into (with --slurm, up to 100)"),
    PART("K", "Do only this part, counted from 0"),
    MERGE("", "Only join what the parts have done"),
    PORT("N", "Port on this machine (any that is free)"),
    NO_BROWSER("", "Only print the address"),
    JSON("", "Print JSON"),

    PLUGINS("DIR", "Plug-in folder, in place of the installed one and your own"),
    THREADS("N", "Threads that compute (all cores)"),
    QUIET("", "Print results, warnings and errors only"),
    VERBOSE("", "Print options and stack traces too"),
    HELP("", "Print help"),
    VERSION("", "Print the version");

    static final List<Flag> GLOBAL = between(PLUGINS, VERSION);
    static final List<Flag> GEOMETRY = between(SETUP, BAND_PASS);
    static final List<Flag> CONDITIONING = between(ORDER, DYNAMIC_RANGE);

    /** The flags that stand for the fields of {@link ScanOptions}. */
    static final List<Flag> OF_SCAN = of(List.of(between(SENSOR, DYNAMIC_RANGE)), FRAMES, POSITION, WAVELENGTHS);

    static final List<Flag> COMPONENTS = between(SOLVER, DEVICE);

    /** The stages round the solver. */
    static final List<Flag> STAGES = between(PREPROCESS, POSTPROCESS);

    /** The flags that split work, and so have no say in its result. */
    static final List<Flag> SPLITTING = between(WORKERS, MERGE);

    /** Those of {@link #COMPONENTS} for a solver that starts without weights. */
    static final List<Flag> UNTRAINED =
            COMPONENTS.stream().filter(flag -> flag != WEIGHTS).toList();

    final String argument;
    final String help;

    Flag(Field<?> field, String help) {
        this(field.syntax(), help);
    }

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
