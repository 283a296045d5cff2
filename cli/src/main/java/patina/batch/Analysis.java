package patina.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import patina.embed.Absorbers;
import patina.embed.ImageFile;
import patina.embed.Patina;
import patina.embed.RegionTable;
import patina.embed.Regions;
import patina.spi.InputException;

/**
 * What a study makes of each scan's images. When only this changes, the images stay.
 *
 * @param recipe the digest of its flags and of the files that they name
 * @param absorbers what to unmix into, if anything
 * @param nanometres the wavelengths for that, or an empty list for the scans' own
 * @param regions a file of regions for all scans, or a folder with one for each
 */
public record Analysis(
        String recipe, Optional<Absorbers> absorbers, List<Double> nanometres, Optional<String> regions) {
    /**
     * What came of it.
     *
     * @param digest that of all that decided it, or an empty text if nothing was to be done
     * @param table the regions' header and rows
     * @param figures PNGs of the first frame's sO2 and of the regions' curves, in Base64
     */
    record Result(String digest, List<List<String>> table, List<String> figures, List<String> notes) {
        static final Result NONE = new Result("", List.of(), List.of(), List.of());
    }

    String digest(ScanEntry scan) {
        return absorbers.isEmpty()
                ? ""
                : Digests.of(List.of(recipe), regionsOf(scan).stream().toList());
    }

    private Optional<String> regionsOf(ScanEntry scan) {
        return regions.flatMap(given -> Files.isDirectory(Path.of(given))
                ? Regions.fileIn(Path.of(given), scan.name()).map(Path::toString)
                : Optional.of(given));
    }

    Result run(Patina patina, ScanEntry scan, Path images, Path output, String command) throws IOException {
        String digest = digest(scan);
        Set<String> notes = new LinkedHashSet<>();
        try (ImageFile file = patina.images(images.toString(), nanometres, Optional.empty(), Worker.noting(notes))) {
            Optional<RegionTable> table = regionsOf(scan).map(file::regions);
            if (table.isEmpty() && regions.isPresent()) {
                notes.add("Warning: the folder of regions has no file for this scan, so regions.csv leaves it out.");
            }
            file.unmix(absorbers.orElseThrow(), output, table, command);
            List<String> said = List.copyOf(notes);
            return new Result(digest, table.map(RegionTable::cells).orElse(List.of()), figures(file, table), said);
        }
    }

    /** Without a font there are none, and the numbers stand all the same. */
    private List<String> figures(ImageFile file, Optional<RegionTable> table) throws IOException {
        List<String> figures = new ArrayList<>();
        Path png = Files.createTempFile("patina-", ".png");
        try {
            file.unmixFirst(absorbers.orElseThrow(), png);
            figures.add(Base64.getEncoder().encodeToString(Files.readAllBytes(png)));
            if (table.isPresent() && file.frames() > 1) {
                file.plot(table.get(), png);
                figures.add(Base64.getEncoder().encodeToString(Files.readAllBytes(png)));
            }
            return figures;
        } catch (InputException | IOException undrawn) {
            return figures;
        } finally {
            Files.deleteIfExists(png);
        }
    }
}
