package patina.operators.kwave;

import patina.spi.Option;

/** Applies a list of Fourier multipliers, one to each of as many fields. One thread uses it at a time. */
interface Spectral {
    /** Who computes the FFTs. */
    enum Library {
        LIBTORCH,
        JTRANSFORMS
    }

    Option<Library> LIBRARY = Option.choice("fft", Library.LIBTORCH, "Who computes the FFTs; libtorch is faster");

    /** Sets {@code outputs[i]} to multiplier i applied to {@code inputs[i]}, or to the only input. They may overlap. */
    void apply(float[][] inputs, float[][] outputs);
}
