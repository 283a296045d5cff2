package patina.embed;

import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.scan.InputFile;
import patina.scan.SpectrumFile;
import patina.services.Unmixing;
import patina.spi.InputException;
import patina.spi.Spectrum;

/** What to split images into, and how. It is immutable. */
public final class Absorbers {
    private final List<String> references;
    private final List<Spectrum> spectra;
    private final boolean nonNegative;
    private final double leastSignal;

    private Absorbers(List<String> references, List<Spectrum> spectra, boolean nonNegative, double leastSignal) {
        this.references = references;
        this.spectra = spectra;
        this.nonNegative = nonNegative;
        this.leastSignal = leastSignal;
    }

    /** Returns deoxygenated and oxygenated haemoglobin. */
    public static Absorbers haemoglobin() {
        return of(List.of("hb", "hbo2"));
    }

    /** Returns absorbers that are built in ({@code hb}, {@code hbo2}, {@code melanin}) or in the tables at some paths. */
    public static Absorbers of(List<String> namesOrFiles) {
        return new Absorbers(List.copyOf(namesOrFiles), List.of(), true, 0.05);
    }

    /** Returns these absorbers and one more. */
    public Absorbers with(Spectrum spectrum) {
        return new Absorbers(
                references, Stream.concat(spectra.stream(), Stream.of(spectrum)).toList(), nonNegative, leastSignal);
    }

    /** Returns these absorbers with plain least squares, in which an amount may be negative. */
    public Absorbers allowingNegatives() {
        return new Absorbers(references, spectra, false, leastSignal);
    }

    /** Returns these absorbers with the share of a frame's greatest total haemoglobin below which sO2 is NaN; 0.05 by default. */
    public Absorbers leastSignal(double share) {
        if (!(share >= 0 && share < 1)) {
            throw new InputException("The least signal is %s; give a share from 0 up to 1.", share);
        }
        return new Absorbers(references, spectra, nonNegative, share);
    }

    List<Spectrum> resolve(Plugins plugins) {
        List<Spectrum> builtIn = plugins.require(Unmixing.class).builtIn();
        Stream<Spectrum> named = references.stream().flatMap(reference -> builtIn.stream()
                .filter(spectrum -> spectrum.name().equalsIgnoreCase(reference))
                .findFirst()
                .map(Stream::of)
                .orElseGet(() -> {
                    if (!Files.exists(InputFile.pathOf(reference))) {
                        throw new InputException(
                                "'%s' is neither an absorber nor a file. Choose from %s, or give a table.",
                                reference, builtIn.stream().map(Spectrum::name).toList());
                    }
                    return SpectrumFile.read(reference, plugins).stream();
                }));
        return Stream.concat(named, spectra.stream()).toList();
    }

    List<String> references() {
        return references;
    }

    boolean isNonNegative() {
        return nonNegative;
    }

    double leastSignal() {
        return leastSignal;
    }
}
