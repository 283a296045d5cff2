package patina.engine;

import java.util.stream.Stream;

/** Keeps the libraries' chatter, such as a warning that there is no CUDA driver, out of an embedding program's output. */
public final class Logs {
    private static final String PREFIX = "org.slf4j.simpleLogger.";

    private Logs() {}

    /** Lets the libraries log only errors, unless the program has set a level itself. Call it before they load. */
    public static void quieten() {
        if (System.getProperty(PREFIX + "defaultLogLevel") == null) {
            Stream.of("ai.djl", "io.jhdf")
                    .forEach(library -> System.getProperties().putIfAbsent(PREFIX + "log." + library, "error"));
        }
    }
}
