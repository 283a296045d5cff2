package patina.embed;

import java.util.List;
import java.util.Optional;
import patina.host.Plugins;
import patina.services.Oxygen;
import patina.spi.FloatArray;

/**
 * Splits images at some wavelengths into absorbers. Light fades differently with depth at each wavelength, which it does
 * not correct. It is safe for any number of threads.
 */
public final class Unmixer {
    private final Oxygen.Splitter splitter;

    Unmixer(Plugins plugins, Absorbers wanted, List<Double> nanometres) {
        splitter = plugins.require(Oxygen.class)
                .splitter(wanted.resolve(plugins), nanometres, wanted.isNonNegative(), wanted.leastSignal());
    }

    /** Returns the names of what it gives: each absorber, then {@code thb} and {@code so2} if both haemoglobins are among them. */
    public List<String> quantities() {
        return splitter.quantities();
    }

    /** Returns a warning if these wavelengths tell the absorbers apart only poorly. */
    public Optional<String> warning() {
        return splitter.warning();
    }

    /** Returns an image for each of the {@link #quantities}, from one for each wavelength. Those of equal wavelengths are averaged. Where a wavelength has only NaN, so has each result. */
    public List<FloatArray> unmix(List<FloatArray> images) {
        return unmix(images, Optional.empty());
    }

    /** Does the same, and leaves sO2 undefined where a mask of the body is 0. */
    public List<FloatArray> unmix(List<FloatArray> images, Optional<FloatArray> body) {
        return splitter.unmix(images, body);
    }
}
