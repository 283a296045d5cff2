package patina.spi;

/** What kind of scan some data is. The host decides that once, and outputs record it. */
public enum Acquisition {
    /** A simulation's: its traces have no offsets, and its response is known. */
    SIMULATED,
    /** Numbers with fractions in a scanner's format: they are treated as measured, but a simulation may have made them. */
    CONVERTED,
    /** A scanner's: the traces have offsets, and went through a response of some phase. */
    MEASURED
}
