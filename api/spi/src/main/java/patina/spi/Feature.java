package patina.spi;

/**
 * A part of a {@link Setup} that a component need not know of. The host applies each one that a provider does not list in
 * {@link Provider#features}, or refuses the run.
 */
public enum Feature {
    /** The transducer's response has a phase. */
    RESPONSE_PHASE,
    /** Some {@link Element} has a gain other than 1, or a delay. */
    CHANNEL_CALIBRATION,
    /** Some {@link Element} has a width. */
    ELEMENT_WIDTH,
    /** A slice has a thickness of its own, and not that of a pixel. */
    SLICE_THICKNESS,
    /** Only a band of frequencies counts. */
    PASS_BAND,
    /** The first samples of the record do not count. */
    BLANKED_SAMPLES
}
