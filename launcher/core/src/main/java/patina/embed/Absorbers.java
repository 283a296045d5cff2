package patina.embed;

import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.options.Range;
import patina.scan.InputFile;
import patina.services.Oxygen;
import patina.services.Unmixing;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Spectrum;
import patina.spi.io.StoredArray;

/** What to split images into, and how. It is immutable. */
public final class Absorbers {
    private final List<String> references;
    private final List<Spectrum> spectra;
    private final boolean nonNegative;
    private final double leastSignal;

    // These are set only on a new copy, before it is handed out.
    private Optional<String> fluence = Optional.empty();
    private List<Setting> assumptions = List.of();
    private List<Range> windows = List.of();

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

    /** Returns absorbers that are built in ({@code hb}, {@code hbo2}, {@code melanin}, {@code water}, {@code fat}) or in the tables at some paths. */
    public static Absorbers of(List<String> namesOrFiles) {
        return new Absorbers(List.copyOf(namesOrFiles), List.of(), true, 0.05);
    }

    /** Returns these absorbers and one more. */
    public Absorbers with(Spectrum spectrum) {
        return like(
                references, Stream.concat(spectra.stream(), Stream.of(spectrum)).toList(), nonNegative, leastSignal);
    }

    /** Returns these absorbers with plain least squares, in which an amount may be negative. */
    public Absorbers allowingNegatives() {
        return like(references, spectra, false, leastSignal);
    }

    /** Returns these absorbers with the share of a frame's greatest total haemoglobin below which sO2 is NaN; 0.05 by default. */
    public Absorbers leastSignal(double share) {
        if (!(share >= 0 && share < 1)) {
            throw new InputException("The least signal is %s; give a share from 0 up to 1.", share);
        }
        return like(references, spectra, nonNegative, share);
    }

    /** Returns these absorbers with a model of the light and its options, by which {@link ImageFile} corrects the images first. */
    public Absorbers withFluence(String name, List<Setting> options) {
        Absorbers copy = like(references, spectra, nonNegative, leastSignal);
        copy.fluence = Optional.of(name);
        copy.assumptions = List.copyOf(options);
        return copy;
    }

    /** Returns these absorbers with two windows of frames, between which {@link ImageFile} takes the change in sO2. */
    public Absorbers withChallenge(Range baseline, Range challenge) {
        Absorbers copy = like(references, spectra, nonNegative, leastSignal);
        copy.windows = List.of(baseline, challenge);
        return copy;
    }

    Absorbers withoutChallenge() {
        Absorbers copy = like(references, spectra, nonNegative, leastSignal);
        copy.windows = List.of();
        return copy;
    }

    private Absorbers like(List<String> names, List<Spectrum> more, boolean bounded, double share) {
        Absorbers copy = new Absorbers(names, more, bounded, share);
        copy.fluence = fluence;
        copy.assumptions = assumptions;
        copy.windows = windows;
        return copy;
    }

    Optional<String> fluence() {
        return fluence;
    }

    List<Setting> assumptions() {
        return assumptions;
    }

    List<Range> windows() {
        return windows;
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
                    try (InputFile file = new InputFile(reference, plugins)) {
                        StoredArray table = file.pick("spectra", "spectrum");
                        return plugins
                                .require(Oxygen.class)
                                .spectra(file.read(table), table.columnNames(), file.path)
                                .stream();
                    }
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
