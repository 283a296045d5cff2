package patina.embed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Plugins;
import patina.saved.Architecture;
import patina.scan.InputFile;
import patina.scan.Masks;
import patina.scan.OutputFile;
import patina.scan.Provenance;
import patina.scan.StoredImages;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.io.Output;
import patina.storage.AtomicFile;

/** An open file of reconstructed images at several wavelengths. One thread uses it at a time. */
public final class ImageFile implements AutoCloseable {
    private final Patina patina;
    private final String reference;
    private final InputFile file;
    private final StoredImages images;
    private final Monitor monitor;

    ImageFile(
            Patina patina,
            Plugins plugins,
            String reference,
            List<Double> nanometres,
            Optional<Double> pixel,
            Monitor monitor) {
        this.patina = patina;
        this.reference = reference;
        this.monitor = monitor;
        file = new InputFile(reference, plugins);
        try {
            images = new StoredImages(file, nanometres, pixel);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Returns the wavelengths in nm. */
    public List<Double> wavelengths() {
        return images.wavelengths();
    }

    /** Returns the number of frames. */
    public int frames() {
        return images.frames();
    }

    /** Returns a frame's image at each wavelength. */
    public List<FloatArray> frame(int index) {
        return images.frame(Objects.checkIndex(index, frames()));
    }

    /** Returns an empty table for the regions of a mask, which is named as {@code FILE} or {@code FILE:NAME}. */
    public RegionTable regions(String mask) {
        if (!images.hasPixel()) {
            monitor.note("The size of a pixel is not known, so areas count pixels. Give it with --pixel.");
        }
        try (InputFile labels = patina.using(plugins -> new InputFile(mask, plugins))) {
            return RegionTable.ofMask(
                    images.setup().grid(),
                    Masks.crisp(labels.read(labels.pick("mask", "regions", "labels")), monitor::note));
        }
    }

    /**
     * Unmixes every frame into a file, whose ending picks its format, and returns the names of the quantities.
     *
     * @param regions a table to add each frame's quantities to
     * @param command what the output records as having made it
     */
    public List<String> unmix(Absorbers absorbers, Path output, Optional<RegionTable> regions, String command)
            throws IOException {
        List<String> inputs = Stream.concat(Stream.of(reference), absorbers.references().stream())
                .toList();
        OutputFile target = new OutputFile(output, inputs, patina.using(plugins -> plugins));
        Unmixer unmixer = patina.unmixer(absorbers, wavelengths());
        images.provenance()
                .flatMap(origin -> patina.using(origin::objectionToUnmixing))
                .ifPresent(reason -> {
                    throw new InputException(
                            "The images in %s cannot be unmixed: %s. Reconstruct them with tv or direct.",
                            reference, reason);
                });
        List<String> warnings = Stream.concat(
                        images.provenance().stream().flatMap(origin -> origin.warnings().stream()),
                        unmixer.warning().stream())
                .toList();
        warnings.forEach(monitor::note);
        List<Integer> gaps = new ArrayList<>();
        List<String> names = unmixer.quantities();
        Output described = target.describe(
                        Output.Content.IMAGE,
                        images.setup(),
                        frames() > 1 ? new int[] {frames(), names.size()} : new int[] {names.size()})
                .withAxes(images.times())
                .withQuantities(names);
        Architecture method = new Architecture(
                List.of(),
                List.of(
                        new Setting("unmix.wavelengths-nm", wavelengths().toString()),
                        new Setting("unmix.non-negative", Boolean.toString(absorbers.isNonNegative())),
                        new Setting("unmix.least-signal", Double.toString(absorbers.leastSignal()))));
        target.write(Provenance.of(command, method).withWarnings(warnings).addedTo(described), sink -> {
            for (int frame = 0; frame < frames(); frame++) {
                monitor.progress("Unmixing", frame, frames());
                List<FloatArray> quantities = unmixer.unmix(withoutBlanks(frame(frame)));
                if (quantities.get(0).isMissing()) {
                    gaps.add(frame);
                }
                double seconds = images.times().isEmpty()
                        ? Double.NaN
                        : images.times().get(0).values().get(frame);
                for (int i = 0; i < names.size(); i++) {
                    sink.add(quantities.get(i));
                    if (regions.isPresent()) {
                        regions.get().add(frame, seconds, names.get(i), quantities.get(i));
                    }
                }
            }
            monitor.progress("Unmixing", frames(), frames());
        });
        if (!gaps.isEmpty()) {
            monitor.note(String.format(
                    Locale.ROOT,
                    "Warning: %d of %d frames lack the image of a wavelength, and are missing (NaN). The first is frame %d.",
                    gaps.size(),
                    frames(),
                    gaps.get(0)));
        }
        return names;
    }

    /** Blood absorbs at every wavelength, so an image of zeros beside others stands for a pulse that failed. */
    private static List<FloatArray> withoutBlanks(List<FloatArray> frame) {
        return frame.stream().allMatch(FloatArray::isZero)
                ? frame
                : frame.stream()
                        .map(image -> image.isZero() ? FloatArray.missing(image.shape()) : image)
                        .toList();
    }

    /** Draws each region's mean against time as a PNG: that of sO2, or else of the last absorber. */
    public void plot(RegionTable regions, Path png) throws IOException {
        OutputFile.check(png, List.of(reference));
        AtomicFile.write(png, regions.plot(patina.using(plugins -> plugins.require(Figures.class))));
    }

    /** Closes the file. */
    @Override
    public void close() {
        file.close();
    }
}
