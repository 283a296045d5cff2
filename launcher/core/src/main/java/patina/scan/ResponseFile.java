package patina.scan;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.host.Plugins;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.ImpulseResponse;
import patina.spi.InputException;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;

/** Reads an impulse response: values at the data's sampling rate with zero delay in the middle, or a table with times. */
final class ResponseFile {
    private ResponseFile() {}

    static Transducer read(ScanOptions options, TimeAxis time, Plugins plugins) {
        options.file(Field.RESPONSE)
                .filter(reference -> !Files.exists(InputFile.pathOf(reference)))
                .ifPresent(reference -> {
                    throw new InputException(
                            "'%s' is neither a response nor a file; write --response %s.",
                            reference, Field.RESPONSE.syntax());
                });
        try (InputFile file = InputFile.of(Field.RESPONSE, options, plugins)) {
            StoredArray array = file.pick("irf", "response");
            FloatArray values = file.read(array);
            int length = values.values().length;
            if (length > 0 && Arrays.stream(values.shape()).noneMatch(size -> size == length)) {
                throw new InputException(
                        "%s is %s, but an impulse response is one row or column, or a table with a column headed 'time' and one of values.",
                        file.path, values);
            }
            Optional<Scan> timed = file.scan()
                    .filter(scan ->
                            scan.data().name().equals(array.name()) && scan.dt().isPresent());
            double dt = timed.map(scan -> scan.dt().orElseThrow()).orElse(time.dt());
            if (length * dt > time.samples() * time.dt() * (1 + 1e-6)) {
                throw new InputException(
                        "The impulse response in %s lasts %.4g s (%d samples), which is longer than the record's %.4g s. Cut it, or check its times' unit.",
                        file.path, length * dt, length, time.samples() * time.dt());
            }
            if (length > 2 && IntStream.range(1, length).allMatch(n -> values.values()[n] > values.values()[n - 1])) {
                throw new InputException(
                        "The values in %s only rise, as times do. Give the column of the response too.", file.path);
            }
            double zeroDelay = timed.map(scan -> scan.timeZero().orElse(0)).orElse((double) Math.floorDiv(length, 2));
            try {
                return Transducer.measured(ImpulseResponse.of(values.values(), dt, zeroDelay));
            } catch (InputException e) {
                throw new InputException("%s: %s", file.path, e.getMessage()).causedBy(e);
            }
        }
    }
}
