package patina.spi;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A fault in what the user gave. The message names the cause and the remedy; the command line exits with 2. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Formats the message as {@link String#format} does, in the root locale. */
    @SuppressWarnings("AnnotateFormatMethod")
    public InputException(String format, @Nullable Object... arguments) {
        super(String.format(Locale.ROOT, format, arguments));
    }

    /** Keeps the failure behind this one for verbose output, and returns this exception. */
    public InputException causedBy(Throwable cause) {
        initCause(cause);
        return this;
    }
}
