package patina.cli;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.batch.Digests;
import patina.spi.Setting;

/** Keeps what was built for the last flags, since a loop in Python asks with the same ones again and again. */
final class LastBuilt<T> {
    private final Consumer<T> closing;
    private String key = "";
    private @Nullable T value;

    LastBuilt(Consumer<T> closing) {
        this.closing = closing;
    }

    /** Builds anew if a flag that counts has changed, or a file that one names. */
    T get(Arguments flags, List<Flag> ignored, Supplier<T> building) {
        String now = Digests.of(
                flags.flagsWithout(ignored),
                Stream.concat(
                                flags.all(Flag.WEIGHTS).stream(),
                                flags.choice().settings().stream().map(Setting::value))
                        .toList());
        if (value == null || !now.equals(key)) {
            forget();
            value = building.get();
            key = now;
        }
        return value;
    }

    void forget() {
        if (value != null) {
            closing.accept(value);
            value = null;
        }
    }
}
