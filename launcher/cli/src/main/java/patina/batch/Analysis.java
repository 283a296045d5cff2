package patina.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import patina.embed.Absorbers;
import patina.embed.ImageFile;
import patina.embed.Patina;
import patina.embed.RegionTable;
import patina.embed.Regions;
import patina.saved.TextTable;
import patina.spi.InputException;
import patina.storage.AtomicFile;
import patina.storage.Reference;

/**
 * What a study makes of each scan's images. When only this changes, the images stay.
 *
 * @param recipe the digest of its flags and of the files that they name
 * @param absorbers what to unmix into, if anything
 * @param insists whether unmixing was asked for, and is not only what regions imply where a scan allows it
 * @param nanometres the wavelengths for that, or an empty list for the scans' own
 * @param regions a file of regions for all scans, or a folder with one for each
 */
public record Analysis(
        String recipe,
        Optional<Absorbers> absorbers,
        boolean insists,
        List<Double> nanometres,
        Optional<String> regions) {
    /**
     * What came of it.
     *
     * @param digest that of all that decided it, or an empty text if nothing was to be done
     * @param tableBytes the size of the regions' table, which lies beside the record, or 0
     * @param figures PNGs of the first frame's sO2 and of the regions' curves, in Base64
     */
    record Result(String digest, long tableBytes, List<String> figures, List<String> notes) {
        static final Result NONE = new Result("", 0, List.of(), List.of());
    }

    String digest(ScanEntry scan) {
        return absorbers.isEmpty()
                ? ""
                : Digests.of(List.of(recipe), regionsOf(scan).stream().toList());
    }

    private Optional<String> regionsOf(ScanEntry scan) {
        return regions.flatMap(given -> Files.isDirectory(Reference.of(given).path())
                ? Regions.fileIn(Path.of(given), scan.name()).map(Path::toString)
                : Optional.of(given));
    }

    /** Writes the unmixed images, unless it only measures, and the scan's rows of the study's table. */
    Result run(Patina patina, ScanEntry scan, Path images, Path output, Path rows, String command) throws IOException {
        String digest = digest(scan);
        Set<String> notes = new LinkedHashSet<>();
        try (ImageFile file = patina.images(images.toString(), nanometres, Optional.empty(), Worker.noting(notes))) {
            Optional<RegionTable> table = regionsOf(scan).flatMap(file::regionsIfAny);
            boolean unmixes = insists || file.isSpectral();
            if (table.isPresent()) {
                AtomicFile.writeText(rows, out -> {
                    table.get().streamTo(headed(scan.label(), out));
                    if (unmixes) {
                        file.unmix(absorbers.orElseThrow(), output, table, command);
                    } else {
                        file.measure(table.get());
                    }
                });
            } else if (unmixes) {
                file.unmix(absorbers.orElseThrow(), output, table, command);
            }
            if (table.isEmpty() && regions.isPresent()) {
                notes.add(
                        "Warning: the folder of regions has no file for this scan, or an empty one, so regions.csv leaves it out.");
            }
            List<String> said = List.copyOf(notes);
            return new Result(digest, table.isPresent() ? Files.size(rows) : 0, figures(file, table, unmixes), said);
        }
    }

    /** Returns what writes lines of CSV with a first column for the scan. */
    private static Consumer<List<String>> headed(String scan, Writer out) {
        AtomicBoolean header = new AtomicBoolean(true);
        return cells -> {
            try {
                out.write(TextTable.csvLine(List.of(header.getAndSet(false) ? "scan" : scan)) + ","
                        + TextTable.csvLine(cells) + "\n");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    /** Without a font there are none, and the numbers stand all the same. */
    private List<String> figures(ImageFile file, Optional<RegionTable> table, boolean unmixes) throws IOException {
        List<String> figures = new ArrayList<>();
        Path png = Files.createTempFile("patina-", ".png");
        try {
            if (unmixes) {
                file.unmixFirst(absorbers.orElseThrow(), png);
                figures.add(Base64.getEncoder().encodeToString(Files.readAllBytes(png)));
            }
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
