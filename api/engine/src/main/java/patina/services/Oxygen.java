package patina.services;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import patina.spi.FloatArray;
import patina.spi.Spectrum;

/** Turns images at several wavelengths into absorbers and oxygen saturation, and follows that through a challenge. */
public interface Oxygen {
    /** What a challenge gives for each pixel. One that responds has 1, so that a region's mean is the share of them. */
    List<String> CHANGES = List.of("so2_change", "responding");

    /** Splits the images of one frame. It is safe for any number of threads. */
    interface Splitter {
        /** Returns the names of what it gives. */
        List<String> quantities();

        /** Returns a warning if the wavelengths tell the absorbers apart only poorly. */
        Optional<String> warning();

        /** Returns an image for each quantity, from one for each wavelength. sO2 is undefined where a mask of the body is 0. */
        List<FloatArray> unmix(List<FloatArray> images, Optional<FloatArray> body);
    }

    /** Compares sO2 in two windows of frames. */
    interface Challenge {
        /** Takes a frame's sO2, whether or not it lies in a window. */
        void add(int frame, FloatArray so2);

        /** Returns a map for each of {@link #CHANGES}. */
        List<FloatArray> maps();
    }

    /** Prepares the split at some wavelengths in nm. sO2 is undefined below a share of a frame's greatest total haemoglobin. */
    Splitter splitter(List<Spectrum> spectra, List<Double> nanometres, boolean nonNegative, double leastSignal);

    /** Prepares a challenge between two rising lists of frames, for images of some shape. */
    Challenge challenge(List<Integer> baseline, List<Integer> during, int[] shape, Consumer<String> warnings);

    /** Returns the absorbers in a file's table, which has a column of wavelengths and perhaps a name for each column. */
    List<Spectrum> spectra(FloatArray table, List<String> names, Path file);
}
