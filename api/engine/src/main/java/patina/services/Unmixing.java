package patina.services;

import java.util.List;
import patina.spi.FloatArray;
import patina.spi.Spectrum;

/** Splits each pixel's spectrum into absorbers. */
public interface Unmixing {
    /** The fit for some absorbers at some wavelengths. */
    interface Fit {
        /** Returns the condition number of the spectra, each scaled to norm 1: how much noise the split can gain. */
        double condition();

        /** Returns an image of each absorber's amount, from one image for each wavelength. */
        List<FloatArray> amounts(List<FloatArray> images);
    }

    /** Returns the spectra that are built in, as absorption in 1 / cm. */
    List<Spectrum> builtIn();

    /** Prepares least squares, with or without the bound that no amount is negative, at distinct wavelengths in nm. */
    Fit fit(List<Spectrum> spectra, List<Double> nanometres, boolean nonNegative);
}
