package patina.viewer;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import patina.embed.Patina;
import patina.options.Field;
import patina.spi.Grid;
import patina.spi.InputException;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.io.StackAxis;

/**
 * What the page is told of the scan.
 *
 * @param problem what keeps the file from being a scan, or an empty text
 * @param scan the rest, once there is no problem
 */
record Description(String name, String problem, List<Solvers.Form> solvers, int mostKept, @Nullable Facts scan) {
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
            String oxygen) {}

    record Axis(String name, double first, double step) {}

    static Description of(Patina patina, OpenScan scan, Solvers solvers) {
        return new Description(
                new File(scan.reference).getName(),
                scan.problem(),
                solvers.forms(),
                Results.MOST_KEPT,
                scan.opened().map(opened -> facts(patina, opened)).orElse(null));
    }

    private static Facts facts(Patina patina, OpenScan.Opened opened) {
        Setup setup = opened.setup();
        List<String> notes = new ArrayList<>(opened.notes());
        String oxygen = "";
        try {
            Quantities.unmixer(patina, opened).warning().ifPresent(notes::add);
        } catch (InputException none) {
            oxygen = Reply.message(none);
        }
        return new Facts(
                setup.toString(),
                notes,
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
                oxygen);
    }

    /** An axis that follows none of the scanner's counts along itself. */
    private static List<Axis> axes(Setup setup) {
        Grid grid = setup.grid();
        return IntStream.range(0, grid.dimensions())
                .mapToObj(axis -> {
                    Position direction = setup.placement().direction(grid, axis);
                    List<Double> parts = List.of(direction.x(), direction.y(), direction.z());
                    int along = IntStream.range(0, 3)
                            .filter(i -> Math.abs(parts.get(i)) > 1 - 1e-6)
                            .findFirst()
                            .orElse(-1);
                    double sign = along < 0 ? 1e3 : 1e3 * Math.signum(parts.get(along));
                    return new Axis(
                            along < 0
                                    ? "uvw".substring(grid.dimensions() - 1 - axis, grid.dimensions() - axis)
                                    : "xyz".substring(along, along + 1),
                            sign * setup.placement().firstPixel(grid).dot(direction),
                            sign * grid.pixel());
                })
                .toList();
    }
}
