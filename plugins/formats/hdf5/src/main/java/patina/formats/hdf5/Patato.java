package patina.formats.hdf5;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.FloatArray;
import patina.spi.ImpulseResponse;
import patina.spi.Position;
import patina.spi.Transducer;
import patina.spi.io.Scan;

/** PATATO's layout: {@code raw_data} of [frames, wavelengths, detectors, samples], with {@code GEOMETRY} in metres. */
final class Patato {
    /** PATATO's importer keeps iThera's times, which count ticks of so many seconds from the year 1. Its reader gives seconds. */
    private static final double TICK = 1e-7;

    private static final double LATEST_SECOND = 1e13;

    private Patato() {}

    static Optional<Scan> scan(Hdf5Arrays file) {
        double[] geometry = file.numbers("GEOMETRY");
        return file.array("raw_data")
                .filter(data -> data.shape().length == 4 && geometry.length > 0)
                .map(data -> {
                    Scan.Builder scan = Scan.builder(data, List.of(0, 1, 3, 2))
                            .positions(IntStream.range(0, geometry.length / 3)
                                    .mapToObj(i ->
                                            new Position(geometry[3 * i], geometry[3 * i + 1], geometry[3 * i + 2]))
                                    .toList())
                            .wavelengths(Arrays.stream(file.numbers("wavelengths"))
                                    .mapToObj(nanometres -> nanometres * 1e-9)
                                    .toList());
                    OptionalDouble rate = attribute(file, "fs");
                    rate.ifPresent(value -> scan.dt(1 / value));
                    attribute(file, "speedofsound").ifPresent(scan::soundSpeed);
                    pulses(file, scan, data.shape()[1]);
                    response(file, scan, rate, data.shape()[3]);
                    return scan.build();
                });
    }

    /** The data's own attribute takes precedence over the file's. */
    private static OptionalDouble attribute(Hdf5Arrays file, String name) {
        return Stream.of(file.node("raw_data").orElseThrow(), file.hdf)
                .flatMapToDouble(node -> Hdf5Arrays.attribute(node, name).stream())
                .filter(value -> value > 0)
                .findFirst();
    }

    private static void pulses(Hdf5Arrays file, Scan.Builder scan, int wavelengths) {
        Stream.of("OverallCorrectionFactor", "POWER")
                .map(file::numbers)
                .filter(values -> values.length > 0)
                .min(Comparator.comparing(values -> Arrays.stream(values).noneMatch(value -> value > 0)))
                .ifPresent(values ->
                        scan.pulseEnergies(Arrays.stream(values).boxed().toList()));
        double[] times = file.numbers("timestamp");
        double unit = Arrays.stream(times).anyMatch(time -> time > LATEST_SECOND)
                        || file.array("timestamp")
                                .filter(array -> array.type().equals("uint64"))
                                .isPresent()
                ? TICK
                : 1;
        scan.frameTimes(IntStream.range(0, times.length / Math.max(1, wavelengths))
                .mapToObj(frame -> unit * times[frame * wavelengths])
                .toList());
        double[] places = file.numbers("Z-POS");
        scan.stagePositions(IntStream.range(0, places.length / Math.max(1, wavelengths))
                .mapToObj(frame -> 1e-3 * places[frame * wavelengths])
                .toList());
        double[] absorption = file.numbers("water-absorption-coefficients");
        if (absorption.length > 0) {
            scan.notApplied("the absorption of light in the water (unmix --fluence takes it)");
            file.node("water-absorption-coefficients").stream()
                    .flatMapToDouble(node -> Hdf5Arrays.attribute(node, "pathlength").stream())
                    .forEach(path -> scan.transmissions(Arrays.stream(absorption)
                            .mapToObj(each -> Math.exp(-each * path))
                            .toList()));
        }
    }

    /** The impulse response has its zero delay in the middle. */
    private static void response(Hdf5Arrays file, Scan.Builder scan, OptionalDouble rate, int samples) {
        double[] values = file.numbers("irf");
        FloatArray impulse = FloatArray.generate(n -> values[n], values.length);
        if (rate.isPresent()
                && values.length <= samples
                && impulse.isFinite()
                && Arrays.stream(values).anyMatch(value -> value != 0)) {
            scan.transducer(Transducer.measured(
                    ImpulseResponse.of(impulse.values(), 1 / rate.getAsDouble(), Math.floorDiv(values.length, 2))));
        } else if (values.length > 0) {
            scan.notApplied(
                    "the impulse response (all zero, not finite, longer than the record or without a sampling rate)");
        }
    }
}
