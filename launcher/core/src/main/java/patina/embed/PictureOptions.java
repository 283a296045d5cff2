package patina.embed;

import java.nio.file.Path;
import java.util.List;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.scan.Formats;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Setup;
import patina.spi.io.Output;

/** The options that say how a picture shows the images, and change no value. */
final class PictureOptions {
    private PictureOptions() {}

    /** Refuses those that do not suit the images, and says which a file has no use for. */
    static void check(ScanOptions options, Setup setup, Path file, Monitor monitor) {
        for (Field<?> field : List.of(Field.PROJECTION, Field.FADING, Field.DYNAMIC_RANGE)) {
            if (options.has(field)
                    && !field.equals(Field.DYNAMIC_RANGE)
                    && setup.grid().dimensions() == 2) {
                throw new InputException(
                        "%s is for a volume, but this image is 2D. Drop it, or add --sensor plane.", field);
            }
            if (options.has(field) && !Formats.endsIn(file, List.of("png"))) {
                monitor.note(field + " is for pictures; " + file.getFileName() + " keeps linear values.");
            }
        }
    }

    static Output addedTo(Output output, ScanOptions options) {
        return options.get(Field.DYNAMIC_RANGE)
                .map(output::withDynamicRange)
                .orElse(output)
                .withDepthColours(options.get(Field.PROJECTION).orElse(false))
                .withFading(options.get(Field.FADING).orElse(0.0));
    }
}
