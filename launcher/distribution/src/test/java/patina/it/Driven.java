package patina.it;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import patina.host.Container;
import patina.host.Plugins;
import patina.host.Role;
import patina.spi.FloatArray;
import patina.spi.io.DataFile;

/** A test that drives the launcher in a folder of its own. */
abstract class Driven {
    Cli cli;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        cli = new Cli(folder);
    }

    Path file(String name) {
        return cli.folder.resolve(name);
    }

    /** Reads an array through the installed readers. */
    static FloatArray stored(Path path, String reader, String name) throws IOException {
        try (DataFile file = new Plugins(Cli.SHARED.get().adapt(Container.class).orElseThrow())
                .named(Role.READER, reader)
                .open(path)) {
            return file.arrays().stream()
                    .filter(array -> array.name().equals(name))
                    .findFirst()
                    .orElseThrow()
                    .read();
        }
    }
}
