package patina.viewer;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import patina.embed.Absorbers;
import patina.embed.Patina;
import patina.embed.Unmixer;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.StackAxis;

/** The images that one frame has to show: one for each wavelength, and what unmixing makes of them. */
final class Quantities {
    private Quantities() {}

    static Unmixer unmixer(Patina patina, OpenScan.Opened scan) {
        List<Double> nanometres = scan.axis(StackAxis.WAVELENGTH);
        if (nanometres.size() < 2) {
            throw new InputException("sO2 needs a file that states two or more wavelengths.");
        }
        return patina.unmixer(Absorbers.haemoglobin(), nanometres);
    }

    /** Returns the images by name. There are unmixed ones only if every wavelength is there, and they allow it. */
    static Map<String, FloatArray> of(Patina patina, OpenScan.Opened scan, SortedMap<Integer, FloatArray> images) {
        List<Double> nanometres = scan.axis(StackAxis.WAVELENGTH);
        Map<String, FloatArray> named = new LinkedHashMap<>();
        images.forEach((w, image) -> {
            String name = nanometres.isEmpty()
                    ? "image"
                    : BigDecimal.valueOf(nanometres.get(w)).stripTrailingZeros().toPlainString() + " nm";
            named.put(
                    scan.file().wavelengths() > nanometres.stream().distinct().count()
                                    && scan.file().wavelengths() > 1
                            ? name + " " + w
                            : name,
                    image);
        });
        if (images.size() == nanometres.size() && images.size() > 1) {
            try {
                Unmixer unmixer = unmixer(patina, scan);
                List<FloatArray> unmixed = unmixer.unmix(List.copyOf(images.values()));
                IntStream.range(0, unmixed.size())
                        .forEach(i -> named.put(unmixer.quantities().get(i), unmixed.get(i)));
            } catch (InputException saidInTheDescription) {
                return named;
            }
        }
        return named;
    }
}
