package patina.viewer;

import java.util.List;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.Setting;

/** Reads the flags that a page sends. */
final class Tuning {
    private Tuning() {}

    /** They may name no file, and choose no frames and no position, since the page counts those itself. */
    static ScanOptions options(List<Setting> flags) {
        ScanOptions options = ScanOptions.parse(flags);
        if (!options.files().isEmpty()) {
            throw new Guard.Refusal(
                    403,
                    "'" + options.files().get(0)
                            + "' is no value here, and the page may not name files. Give files on the command line.");
        }
        return options.without(Field.FRAMES).without(Field.WAVELENGTHS).without(Field.POSITION);
    }
}
