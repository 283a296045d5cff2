package patina.operators.planar;

/**
 * What sets the three planar operators apart. Each acts on one lateral wavenumber k1 at a time. With C(j) the cosine
 * transform of the image over depth at {@code k2 = 2 pi j / depthPeriod}, the data is a sum of terms {@code weight C(j)
 * cos(omega t)}. The inverse is the transpose of such a map.
 */
interface Dispersion {
    /** Takes one term. */
    @FunctionalInterface
    interface Terms {
        void add(int j, double omega, double weight);
    }

    int lateralPeriod(Geometry.Axis axis);

    int depthPeriod();

    void terms(double k1, Terms terms);

    /** Returns the period in samples whose harmonics all the omegas are, or 0 if they lie anywhere. */
    default int timePeriod() {
        return 0;
    }

    /** Tells whether the transpose is an inverse, and so integrates over the sensor and over time. */
    default boolean integrates() {
        return false;
    }

    /** Returns the share of the pixels' lateral band that counts. An inverse takes nothing from beyond the detectors' Nyquist limit. */
    default double band(Geometry.Axis axis) {
        return integrates() ? Math.min(1, 1 / axis.pitch()) : 1;
    }

    /** Returns the weight of one detector. */
    default double spacing(Geometry.Axis axis) {
        return integrates() ? axis.pitch() : 1;
    }
}
