package patina.spi.io;

import java.util.List;

/**
 * What the frames of a stack stand for along one of its leading axes.
 *
 * @param name {@link #TIME}, {@link #WAVELENGTH} or another word
 * @param unit the unit of the values
 * @param values one for each step along the axis
 */
public record StackAxis(String name, String unit, List<Double> values) {
    /** The name of the axis of frames, whose values are seconds from the file's first frame. */
    public static final String TIME = "time";

    /** The name of the axis of optical wavelengths, whose values are in nm. */
    public static final String WAVELENGTH = "wavelength";

    /** The name of the axis of a stage's positions, whose values are in mm and rise. With several, a frame is a stack of slices. */
    public static final String POSITION = "position";

    /** The name of the seconds by which each position's first frame follows the first value of {@link #TIME}. */
    public static final String POSITION_DELAY = "position_delay";

    /** The name of the seconds of every frame at each position in turn. It is given only where {@link #TIME} and {@link #POSITION_DELAY} do not add up to them. */
    public static final String POSITION_TIME = "position_time";

    /** The name of the share of light that passes the couplant, with a value for each wavelength. */
    public static final String TRANSMISSION = "transmission";

    /** Copies the values. */
    public StackAxis {
        values = List.copyOf(values);
    }

    /** Returns a name with the unit, such as {@code wavelength_nm}, for a dataset or a variable. */
    public String key() {
        return name + "_" + unit;
    }
}
