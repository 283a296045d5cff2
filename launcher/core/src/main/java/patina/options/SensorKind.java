package patina.options;

/** The layouts that a few numbers describe. */
public enum SensorKind {
    /** A line along row 0. */
    LINE,
    /** A plane over a volume. */
    PLANE,
    /** A circle or an arc. */
    RING
}
