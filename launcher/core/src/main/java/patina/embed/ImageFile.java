package patina.embed;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Whitening;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.Range;
import patina.saved.Architecture;
import patina.saved.TextTable;
import patina.scan.Formats;
import patina.scan.InputFile;
import patina.scan.Masks;
import patina.scan.OutputFile;
import patina.scan.Provenance;
import patina.scan.StoredImages;
import patina.services.Figures;
import patina.services.Oxygen;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setting;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.AtomicFile;

/** An open file of reconstructed images at several wavelengths. One thread uses it at a time. */
public final class ImageFile implements AutoCloseable {
    private final Patina patina;
    private final String reference;
    private final InputFile file;
    private final StoredImages images;
    private final Monitor monitor;
    private Optional<FloatArray> outline;
    private List<FloatArray> change = List.of();
    private Provenance last = Provenance.of("", new Architecture(List.of(), List.of()));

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
            outline = file.find("outline")
                    .map(file::read)
                    .or(() -> images.setup().medium().outline())
                    .filter(mask -> Arrays.equals(mask.shape(), images.frameShape()));
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Returns the wavelengths in nm. */
    public List<Double> wavelengths() {
        return images.wavelengths();
    }

    /** Tells whether the images are at two or more wavelengths that are known. */
    public boolean isSpectral() {
        return images.knownWavelengths().stream().distinct().count() > 1;
    }

    /** Returns the number of frames. */
    public int frames() {
        return images.frames();
    }

    /** Returns a frame's image at each wavelength. */
    public List<FloatArray> frame(int index) {
        return images.frame(Objects.checkIndex(index, frames()));
    }

    /** Returns an empty table for the {@link Regions} in a file, or for those of a mask, which is named as {@code FILE} or {@code FILE:NAME}. */
    public RegionTable regions(String mask) {
        if (Formats.endsIn(InputFile.pathOf(mask), Regions.ENDINGS)) {
            Regions shapes = Regions.read(InputFile.pathOf(mask), images.setup(), images.positions());
            if (!images.hasPixel() && shapes.isMetric()) {
                throw new InputException(
                        "%s does not say where its pixels lie, so it takes only a mask, or regions of ImageJ or QuPath. Give --pixel, or images in HDF5.",
                        reference);
            }
            return regions(shapes);
        }
        notePixel();
        return RegionTable.ofMask(images.setup().grid(), mask(mask, "mask", "regions", "labels"))
                .at(images.positions());
    }

    /** Does the same, unless the file holds shapes and has none left. */
    public Optional<RegionTable> regionsIfAny(String mask) {
        boolean none = Formats.endsIn(InputFile.pathOf(mask), Regions.ENDINGS)
                && Regions.read(InputFile.pathOf(mask), images.setup(), images.positions())
                        .shapes()
                        .isEmpty();
        return none ? Optional.empty() : Optional.of(regions(mask));
    }

    /** Returns an empty table for some shapes. */
    public RegionTable regions(Regions shapes) {
        notePixel();
        RegionTable table = shapes.table(images.setup(), images.positions());
        shapes.skipped()
                .forEach(name -> monitor.note("Warning: '" + TextTable.printable(name)
                        + "' encloses no area, and is left out of the regions."));
        table.parts().stream()
                .filter(part -> part.pixels().isEmpty())
                .forEach(part -> monitor.note("Warning: the region '" + TextTable.printable(part.name())
                        + "' covers no pixel."
                        + (shapes.isMetric() ? " Its coordinates must be in mm, as a figure's axes show them." : "")));
        return table;
    }

    private void notePixel() {
        if (!images.hasPixel()) {
            monitor.note("The size of a pixel is not known, so areas count pixels. Give it with --pixel.");
        }
    }

    private FloatArray mask(String mask, String... usualNames) {
        try (InputFile labels = patina.using(plugins -> new InputFile(mask, plugins))) {
            return Masks.crisp(labels.read(labels.pick(usualNames)), monitor::note);
        }
    }

    /** Takes the body's outline from a mask, which is named as {@code FILE} or {@code FILE:NAME}, in place of the file's own. */
    public void useOutline(String mask) {
        FloatArray given = mask(mask, "outline", "body", "mask");
        if (!Arrays.equals(given.shape(), images.frameShape())) {
            throw new InputException(
                    "The outline is %s, but the images are %s.", given, FloatArray.describe(images.frameShape()));
        }
        outline = Optional.of(given);
    }

    /**
     * Unmixes every frame into a file, whose ending picks its format, and returns the names of the quantities.
     *
     * @param regions a table to add each frame's quantities to
     * @param command what the output records as having made it
     */
    public List<String> unmix(Absorbers absorbers, Path output, Optional<RegionTable> regions, String command)
            throws IOException {
        return unmix(absorbers, output, regions, command, frames());
    }

    /** Adds the images themselves to a table, each named by its wavelength. */
    public void measure(RegionTable regions) {
        for (int frame = 0; frame < frames(); frame++) {
            List<FloatArray> own = frame(frame);
            List<Double> known = images.knownWavelengths();
            boolean numbered =
                    own.size() > Math.max(1, known.stream().distinct().count());
            measure(
                    regions,
                    frame,
                    IntStream.range(0, own.size())
                            .mapToObj(w -> (known.isEmpty()
                                            ? "image"
                                            : BigDecimal.valueOf(known.get(w))
                                                            .stripTrailingZeros()
                                                            .toPlainString() + " nm")
                                    + (numbered ? " " + w : ""))
                            .toList(),
                    own);
        }
    }

    /** Does the same for the first frame alone, without any challenge. */
    public void unmixFirst(Absorbers absorbers, Path output) throws IOException {
        unmix(absorbers.withoutChallenge(), output, Optional.empty(), "", 1);
    }

    private List<String> unmix(
            Absorbers absorbers, Path output, Optional<RegionTable> regions, String command, int count)
            throws IOException {
        List<String> inputs = Stream.concat(Stream.of(reference), absorbers.references().stream())
                .toList();
        OutputFile target = new OutputFile(output, inputs, patina.using(plugins -> plugins));
        Unmixer unmixer = patina.unmixer(absorbers, wavelengths());
        List<String> warnings = warnings(unmixer);
        List<String> names = unmixer.quantities();
        if (!absorbers.windows().isEmpty() && !names.contains(Output.SO2)) {
            throw new InputException("A challenge compares sO2, which needs hb and hbo2 among the absorbers.");
        }
        List<List<Integer>> windows =
                absorbers.windows().stream().map(this::framesOf).toList();
        Optional<Oxygen.Challenge> challenge = windows.stream().findFirst().map(baseline -> patina.using(
                        plugins -> plugins.require(Oxygen.class))
                .challenge(baseline, windows.get(1), images.frameShape(), warnings::add));
        warnings.forEach(monitor::note);
        if (images.hasTransmissions() && absorbers.fluence().isEmpty()) {
            monitor.note("The water's absorption of light is not taken out. --fluence diffusion does that.");
        }
        Output described = target.describe(
                        Output.Content.IMAGE,
                        images.setup(),
                        count > 1 ? new int[] {count, names.size()} : new int[] {names.size()})
                .withAxes(images.axes())
                .withQuantities(names)
                .withMaps(outline.map(mask -> Output.MapKind.OUTLINE.of(mask)).stream()
                        .toList());
        target.check(described);
        Architecture method = new Architecture(
                List.of(),
                List.of(
                        new Setting("unmix.wavelengths-nm", wavelengths().toString()),
                        new Setting("unmix.non-negative", Boolean.toString(absorbers.isNonNegative())),
                        new Setting("unmix.least-signal", Double.toString(absorbers.leastSignal()))));
        Optional<Lighting> lighting = absorbers
                .fluence()
                .map(name -> patina.using(plugins -> new Lighting(plugins, absorbers, images, outline, monitor)));
        try {
            last = Provenance.of(
                            command,
                            lighting.map(light -> light.addedTo(method)).orElse(method))
                    .withWarnings(warnings);
            target.write(last.addedTo(described), sink -> {
                List<Integer> gaps = new ArrayList<>();
                for (int index = 0; index < count; index++) {
                    int frame = index;
                    monitor.progress("Unmixing", frame, count);
                    List<FloatArray> own = withoutBlanks(frame(frame));
                    List<FloatArray> quantities = unmixer.unmix(
                            lighting.map(light -> light.corrected(own)).orElse(own), outline);
                    if (frame == 0 && names.contains(Output.THB)) {
                        noteSignalOutside(quantities.get(names.indexOf(Output.THB)));
                    }
                    if (quantities.get(0).isMissing()) {
                        gaps.add(frame);
                    }
                    for (FloatArray quantity : quantities) {
                        sink.add(quantity);
                    }
                    regions.ifPresent(table -> measure(table, frame, names, quantities));
                    challenge.ifPresent(both -> both.add(frame, quantities.get(names.indexOf(Output.SO2))));
                }
                monitor.progress("Unmixing", count, count);
                gaps.stream()
                        .findFirst()
                        .ifPresent(first -> monitor.note(String.format(
                                Locale.ROOT,
                                "Warning: %d of %d frames lack the image of a wavelength, and are missing (NaN). The first is frame %d.",
                                gaps.size(),
                                count,
                                first)));
            });
        } finally {
            lighting.ifPresent(Lighting::close);
        }
        change = challenge.map(Oxygen.Challenge::maps).orElse(List.of());
        regions.filter(table -> challenge.isPresent())
                .ifPresent(table -> measure(table, windows.get(1).get(0), Oxygen.CHANGES, change));
        return names;
    }

    private List<Integer> framesOf(Range window) {
        if (window.last().orElse(window.first()) >= frames()) {
            throw new InputException(
                    "The window %s is out of range; the images have frames 0 to %d.", window, frames() - 1);
        }
        return window.among(frames(), Field.FRAMES);
    }

    private void measure(RegionTable table, int frame, List<String> names, List<FloatArray> quantities) {
        IntStream.range(0, names.size())
                .forEach(i ->
                        table.add(frame, position -> images.seconds(frame, position), names.get(i), quantities.get(i)));
    }

    /** The water's haze is far fainter than the body, so what is as bright as that is a thing of its own. */
    private void noteSignalOutside(FloatArray total) {
        outline.ifPresent(mask -> {
            double[] peaks = new double[2];
            for (int i = 0; i < total.values().length; i++) {
                int side = mask.values()[i] == 0 ? 0 : 1;
                peaks[side] = total.values()[i] > peaks[side] ? total.values()[i] : peaks[side];
            }
            if (peaks[0] > peaks[1] / 2) {
                monitor.note(
                        "Warning: something bright lies outside the outline, and gets no sO2. To include it, give --outline.");
            }
        });
    }

    /** Refuses images that show no amplitudes. */
    private List<String> warnings(Unmixer unmixer) {
        List<String> warnings = new ArrayList<>();
        images.provenance().ifPresent(origin -> {
            patina.using(origin::objectionToUnmixing).ifPresent(reason -> {
                throw new InputException(
                        "The images in %s cannot be unmixed: %s. Reconstruct them with tv or direct.",
                        reference, reason);
            });
            warnings.addAll(origin.warnings());
            patina.using(plugins -> origin.caveatAboutUnmixing(plugins, images.setup()))
                    .ifPresent(warnings::add);
        });
        if (outline.isEmpty() && images.setup().transducer().isPresent() && !Whitening.isOneSided(images.setup())) {
            monitor.note(
                    "The images have no outline, so the water may get an sO2 too. Reconstruct with --calibrate auto, or give --outline.");
        }
        unmixer.warning().ifPresent(warnings::add);
        return warnings;
    }

    /** Writes the maps of the last challenge that was unmixed: {@code so2_change}, and {@code responding} with 1 for each pixel that does. */
    public void writeChange(Path output) throws IOException {
        if (change.isEmpty()) {
            throw new InputException("There is no change to write. Unmix with a baseline and a challenge first.");
        }
        OutputFile target = new OutputFile(output, List.of(reference), patina.using(plugins -> plugins));
        Output described = target.describe(Output.Content.IMAGE, images.setup(), new int[] {change.size()})
                .withAxes(images.axes().stream()
                        .filter(axis -> axis.name().equals(StackAxis.POSITION))
                        .toList())
                .withQuantities(Oxygen.CHANGES)
                .withMaps(List.of());
        target.write(last.addedTo(described), sink -> {
            for (FloatArray map : change) {
                sink.add(map);
            }
        });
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
