package patina.spi;

/** Something that a flag or a file asks of a stage without naming one. */
public enum Duty {
    /** To take each trace's offset out. */
    OFFSETS,
    /** To divide each pulse by its energy. */
    ENERGIES,
    /** To give an image's envelope. */
    ENVELOPE
}
