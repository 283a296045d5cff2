package patina.viewer;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.embed.Plan;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.io.StackAxis;
import patina.storage.ImageAxis;
import patina.storage.Reference;

/**
 * All that a tab holds. The page keeps no copy of its own, but for this.
 *
 * @param problem what keeps the file from being a scan, or an empty text
 * @param scan the rest, once there is no problem
 */
record Description(
        String name,
        List<String> scans,
        int index,
        String problem,
        boolean mayBePlane,
        List<SetupForm.Entry> form,
        List<Solvers.Form> solvers,
        List<Solvers.Form> stages,
        @Nullable Facts scan,
        List<Made> results,
        Measures.@Nullable Course course,
        List<Job.Status> jobs) {
    /**
     * The scan and its setup under any calibration, in SI units and degrees unless a name says otherwise.
     *
     * @param form the setup form as it was applied
     * @param band the pass band in Hz, or an empty list
     * @param oxygen why there is no sO2, or an empty text
     * @param images what tables call the image at each wavelength
     */
    record Facts(
            String summary,
            List<String> notes,
            List<Setting> form,
            List<Axis> axes,
            int frames,
            List<Double> seconds,
            List<Double> nanometres,
            double speed,
            boolean speedIsMap,
            double timeZero,
            double dt,
            int samples,
            int detectors,
            List<Double> band,
            double phase,
            boolean envelope,
            String oxygen,
            List<String> images,
            List<String> quantities,
            List<Double> positions,
            int position,
            @Nullable Calibration calibration) {
        static Facts of(OpenScan.Opened opened, Basis basis, Setup setup) {
            ScanOptions options = basis.options();
            Quantities quantities = opened.place().quantities();
            return new Facts(
                    Description.summary(setup),
                    opened.notes(),
                    opened.form(),
                    Axis.of(setup),
                    opened.place().frames(),
                    OpenScan.axis(opened.file().axes(), StackAxis.TIME),
                    OpenScan.axis(opened.file().axes(), StackAxis.WAVELENGTH),
                    setup.medium().soundSpeed(),
                    setup.medium().soundSpeeds().rank() > 0,
                    setup.time().timeZero(),
                    setup.time().dt(),
                    setup.time().samples(),
                    setup.sensor().detectors(),
                    setup.passBand()
                            .map(band -> List.of(band.low(), band.high()))
                            .orElse(List.of()),
                    Math.toDegrees(options.get(Field.PHASE).orElse(0.0)),
                    options.get(Field.ENVELOPE).orElse(false),
                    quantities.problem(),
                    IntStream.range(0, quantities.wavelengths())
                            .mapToObj(quantities::nameOf)
                            .toList(),
                    quantities.names(),
                    opened.place().positions(),
                    opened.place().position(),
                    basis.plan().map(plan -> Calibration.of(plan, setup)).orElse(null));
        }
    }

    /** What was found, and the speeds in words. */
    record Calibration(List<Found> findings, String speeds, boolean hasOutline) {
        static Calibration of(Plan plan, Setup setup) {
            return new Calibration(
                    plan.findings().stream()
                            .filter(finding -> !finding.summary().isEmpty())
                            .map(finding -> new Found(
                                    finding.summary(),
                                    finding.caveat().orElse(""),
                                    finding.misfitBefore(),
                                    finding.misfitAfter(),
                                    finding.setup().isPresent()
                                            || !finding.hints().isEmpty()))
                            .toList(),
                    Labels.speeds(setup.medium()),
                    setup.medium().outline().isPresent());
        }
    }

    /** A finding, with the share of the data that a fit left before it and with it. */
    record Found(String summary, String caveat, Double before, Double after, boolean used) {}

    /** An axis of an image: the scanner's name for it, the first pixel's place and the step in mm, and the number of pixels. */
    record Axis(String name, double first, double step, int size) {
        static List<Axis> of(Setup setup) {
            int dimensions = setup.grid().dimensions();
            return IntStream.range(0, dimensions)
                    .mapToObj(axis -> {
                        ImageAxis own = ImageAxis.of(setup, axis);
                        return new Axis(
                                own.name().orElse(List.of("u", "v", "w").get(dimensions - 1 - axis)),
                                own.first(),
                                own.step(),
                                setup.grid().size(axis));
                    })
                    .toList();
        }
    }

    /**
     * A result as the page knows it.
     *
     * @param objection why it cannot be unmixed, or an empty text
     * @param oxygenWarnings what goes with its unmixed images
     * @param depthFrom what its depths count from
     */
    record Made(
            int id,
            int job,
            String label,
            String summary,
            List<Axis> axes,
            int position,
            int frame,
            List<Integer> wavelengths,
            List<String> notes,
            List<String> warnings,
            String objection,
            List<String> oxygenWarnings,
            String depthFrom) {
        static Made of(int id, Result result) {
            return new Made(
                    id,
                    result.order.job(),
                    Labels.of(result.plan)
                            + (Double.isFinite(result.residual)
                                    ? ", residual "
                                            + BigDecimal.valueOf(result.residual)
                                                    .round(new MathContext(2))
                                                    .toPlainString()
                                    : ""),
                    Description.summary(result.setup()),
                    Axis.of(result.setup()),
                    result.order.place().position(),
                    result.order.frame(),
                    result.order.wavelengths(),
                    result.notes,
                    result.warnings(),
                    result.objectionToUnmixing.orElse(""),
                    Stream.concat(result.warningAboutUnmixing.stream(), result.quantities().warning().stream())
                            .toList(),
                    Depths.origin(result.setup()));
        }
    }

    /** A map's mean is no speed that anything has. */
    static String summary(Setup setup) {
        return setup.sensor() + "; " + setup.time() + "; " + setup.grid() + "; " + Labels.speeds(setup.medium());
    }

    static String nameOf(String reference) {
        return String.valueOf(Reference.of(reference).path().getFileName());
    }
}
