package patina.viewer;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.embed.Choice;
import patina.embed.Plan;
import patina.embed.Reconstruction;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setup;

/** One frame as a solver reconstructed it, with the plan that says how. Nothing that the page does later changes it. */
final class Result {
    /** The solver that follows the sliders. */
    static final Choice DIRECT = Choice.auto().solver("direct");

    /** The job's number of an image that follows the sliders. */
    static final int PREVIEW = 0;

    final Order order;
    final Plan plan;

    /** The images by wavelength. Those that were not asked for are missing. */
    final SortedMap<Integer, FloatArray> images = new TreeMap<>();

    /** The relative residual of the first of them, or NaN. */
    final double residual;

    final Optional<String> objectionToUnmixing;
    final Optional<String> warningAboutUnmixing;
    final List<String> notes;

    private @Nullable Map<String, FloatArray> named;
    private @Nullable FloatArray depths;

    /** What was asked for, and by which job. */
    record Order(int job, OpenScan.Place place, int frame, List<Integer> wavelengths) {}

    /**
     * Reconstructs a frame.
     *
     * @param index the frame's number among those with which the scan was opened
     * @param notes the scan's monitor
     * @param beginning is told the number of each image before it is begun
     */
    Result(Order order, ScanFile scan, int index, Choice choice, Notes notes, IntConsumer beginning) {
        this.order = order;
        try (ScanReconstructor reconstructor = scan.reconstructor(choice)) {
            beginning.accept(0);
            int first = order.wavelengths.get(0);
            Optional<Reconstruction> judged =
                    order.job == PREVIEW ? Optional.empty() : Optional.of(reconstructor.reconstruct(index, first));
            judged.ifPresent(made -> images.put(first, FloatArray.of(made.image(), made.shape())));
            for (int wavelength : order.wavelengths.subList(images.size(), order.wavelengths.size())) {
                beginning.accept(images.size());
                images.put(wavelength, reconstructor.image(index, wavelength));
            }
            plan = reconstructor.plan();
            residual = judged.map(Reconstruction::residual).orElse(Double.NaN);
            objectionToUnmixing = reconstructor.objectionToUnmixing();
            warningAboutUnmixing = reconstructor.warningAboutUnmixing();
        }
        List<String> said = notes.said();
        this.notes = Stream.concat(
                        said.stream(),
                        plan.findings().stream()
                                .filter(finding -> said.stream().noneMatch(note -> note.contains(finding.summary())))
                                .map(Result::note))
                .filter(note -> !note.isEmpty())
                .toList();
    }

    private static String note(Finding finding) {
        return finding.caveat()
                .map(reason -> "Warning: " + finding.summary() + " But " + reason + ", so do not trust it.")
                .orElse(finding.summary());
    }

    /** Tells whether a choice has stages, which may look at other frames and wavelengths. */
    static boolean hasStages(Choice choice) {
        return !Labels.stages(choice).isEmpty();
    }

    Setup setup() {
        return plan.setups().get(0);
    }

    Quantities quantities() {
        return order.place.quantities();
    }

    List<String> warnings() {
        return notes.stream().filter(Monitor::isWarning).toList();
    }

    /** Returns its images and what unmixing makes of them, by name. */
    synchronized Map<String, FloatArray> named() {
        if (named == null) {
            named = quantities().of(images, setup(), objectionToUnmixing.isEmpty());
        }
        return named;
    }

    /** Returns the image at a wavelength if the quantity is empty, and else the unmixed one. */
    FloatArray image(String quantity, int wavelength) {
        objectionToUnmixing.filter(reason -> !quantity.isEmpty()).ifPresent(reason -> {
            throw new InputException("This result cannot be unmixed: %s.", reason);
        });
        return Optional.ofNullable(quantity.isEmpty() ? images.get(wavelength) : named().get(quantity))
                .orElseThrow(
                        () -> new InputException("This result lacks that image. Run the solver for all wavelengths."));
    }

    /** Returns each pixel's depth in mm. */
    synchronized FloatArray depths() {
        if (depths == null) {
            depths = Depths.of(setup());
        }
        return depths;
    }
}
