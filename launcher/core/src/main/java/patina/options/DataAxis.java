package patina.options;

/** What an axis of a stored array runs over. */
public enum DataAxis {
    /** The frames of a series. */
    FRAME,
    /** The optical wavelengths. */
    WAVELENGTH,
    /** The samples of a trace. */
    TIME,
    /** The detectors. A plane has two such axes, y before x. */
    DETECTOR,
    /** A plane's points along x, which are a volume's columns. */
    X,
    /** A plane's points along y. */
    Y
}
