package patina.viewer;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.embed.Viewer;
import patina.options.Field;
import patina.spi.Monitor;
import patina.spi.Setup;
import patina.spi.io.StackAxis;
import patina.storage.ImageAxis;

/**
 * What the page is told of the scan.
 *
 * @param tab the tab that was made for the request, if it named none
 * @param problem what keeps the file from being a scan, or an empty text
 * @param scan the rest, once there is no problem
 */
record Description(
        @Nullable Integer tab,
        String name,
        String problem,
        List<Solvers.Form> solvers,
        List<Solvers.Form> stages,
        int mostKept,
        List<String> scans,
        int index,
        boolean keepsRegions,
        @Nullable Facts scan) {
    /**
     * The scan and its setup, in SI units and degrees unless a name says otherwise.
     *
     * @param axes for each axis of the image: the scanner's name for it, and the first pixel's place and the step in mm
     * @param band the pass band in Hz, or an empty list
     * @param oxygen why there is no sO2, or an empty text
     */
    record Facts(
            String summary,
            List<String> notes,
            List<String> warnings,
            List<Integer> shape,
            List<Axis> axes,
            int frames,
            int wavelengths,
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
            List<String> quantities,
            List<Double> positions,
            int position) {}

    record Axis(String name, double first, double step) {}

    static Description of(OpenScan scan, Solvers solvers) {
        return new Description(
                null,
                new File(scan.reference).getName(),
                scan.problem(),
                solvers.forms(),
                solvers.stages(),
                Results.MOST_KEPT,
                scan.shelf.scans().stream().map(Viewer.Entry::name).toList(),
                scan.index,
                scan.shelf.regions().isPresent(),
                scan.opened().map(Description::facts).orElse(null));
    }

    Description inTab(int number) {
        return new Description(number, name, problem, solvers, stages, mostKept, scans, index, keepsRegions, scan);
    }

    private static Facts facts(OpenScan.Opened opened) {
        Setup setup = opened.setup();
        List<String> notes = new ArrayList<>(opened.notes());
        opened.quantities().warning().ifPresent(notes::add);
        return new Facts(
                setup.toString(),
                notes,
                notes.stream().filter(Monitor::isWarning).toList(),
                Arrays.stream(setup.grid().shape()).boxed().toList(),
                axes(setup),
                opened.file().frames(),
                opened.file().wavelengths(),
                opened.axis(StackAxis.TIME),
                opened.axis(StackAxis.WAVELENGTH),
                setup.medium().soundSpeed(),
                setup.medium().soundSpeeds().rank() > 0,
                setup.time().timeZero(),
                setup.time().dt(),
                setup.time().samples(),
                setup.sensor().detectors(),
                setup.passBand().map(band -> List.of(band.low(), band.high())).orElse(List.of()),
                Math.toDegrees(opened.options().get(Field.PHASE).orElse(0.0)),
                opened.options().get(Field.ENVELOPE).orElse(false),
                opened.quantities().problem(),
                opened.quantities().names(),
                opened.file().positions(),
                opened.options().get(Field.POSITION).orElse(0));
    }

    private static List<Axis> axes(Setup setup) {
        int dimensions = setup.grid().dimensions();
        return IntStream.range(0, dimensions)
                .mapToObj(axis -> {
                    ImageAxis own = ImageAxis.of(setup, axis);
                    return new Axis(
                            own.name().orElse(List.of("u", "v", "w").get(dimensions - 1 - axis)),
                            own.first(),
                            own.step());
                })
                .toList();
    }
}
