package patina.options;

/** The order of the axes within one frame of a stored array. */
public enum TraceOrder {
    /** Time comes first. */
    TIME_DETECTOR,
    /** Time comes last. */
    DETECTOR_TIME
}
