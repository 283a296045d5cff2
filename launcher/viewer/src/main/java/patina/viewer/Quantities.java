package patina.viewer;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import patina.embed.Absorbers;
import patina.embed.Patina;
import patina.embed.Unmixer;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;

/** The images that one frame has to show: one for each wavelength, and what unmixing makes of them. */
final class Quantities {
    private final int wavelengths;
    private final List<Double> nanometres;
    private Optional<Unmixer> unmixer = Optional.empty();
    private String problem = "sO2 needs a file that states two or more wavelengths.";

    /** Takes the number of a scan's wavelengths, and their values in nm or an empty list. */
    Quantities(Patina patina, List<String> spectra, int wavelengths, List<Double> nanometres) {
        this.wavelengths = wavelengths;
        this.nanometres = nanometres;
        if (nanometres.size() > 1) {
            try {
                unmixer = Optional.of(patina.unmixer(
                        spectra.isEmpty() ? Absorbers.haemoglobin() : Absorbers.of(spectra), nanometres));
                problem = "";
            } catch (InputException none) {
                problem = Reply.message(none);
            }
        }
    }

    /** Returns why there is no sO2, or an empty text. */
    String problem() {
        return problem;
    }

    List<String> names() {
        return unmixer.map(Unmixer::quantities).orElse(List.of());
    }

    Optional<String> warning() {
        return unmixer.flatMap(Unmixer::warning);
    }

    int wavelengths() {
        return wavelengths;
    }

    /** Returns what tables call the image at a wavelength. */
    String nameOf(int wavelength) {
        String name = nanometres.isEmpty()
                ? "image"
                : BigDecimal.valueOf(nanometres.get(wavelength))
                                .stripTrailingZeros()
                                .toPlainString() + " nm";
        return wavelengths > Math.max(1, nanometres.stream().distinct().count()) ? name + " " + wavelength : name;
    }

    /** Returns the images by name. There are unmixed ones only if every wavelength is there, and the images allow it. */
    Map<String, FloatArray> of(SortedMap<Integer, FloatArray> images, Setup setup, boolean unmixable) {
        Map<String, FloatArray> named = new LinkedHashMap<>();
        images.forEach((wavelength, image) -> named.put(nameOf(wavelength), image));
        if (unmixable && unmixer.isPresent() && images.size() == nanometres.size()) {
            try {
                List<String> names = unmixer.get().quantities();
                List<FloatArray> unmixed = unmixer.get()
                        .unmix(List.copyOf(images.values()), setup.medium().outline());
                IntStream.range(0, unmixed.size()).forEach(i -> named.put(names.get(i), unmixed.get(i)));
            } catch (InputException notFinite) {
                return named;
            }
        }
        return named;
    }
}
