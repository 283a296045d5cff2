package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.spi.InputException;

class NativeLibraryTest {
    @ParameterizedTest
    @CsvSource({"PYTORCH_VERSION, 2.1.0", "PYTORCH_PRECXX11, true", "DJL_OFFLINE, false"})
    void aVariableThatCouldStartADownloadIsRefused(String name, String value) {
        assertThatThrownBy(() -> NativeLibrary.check(Map.of(name, value)::get))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(name);
    }

    @Test
    void onlyAbandonedCopiesAreSweptFromTheCache(@TempDir Path cache) throws IOException {
        for (String name : List.of("tmp1", "tmp2", "2.7.1-cpu")) {
            Files.createFile(Files.createDirectory(cache.resolve(name)).resolve("libtorch.so"));
            if (!name.equals("tmp2")) {
                assertThat(cache.resolve(name).toFile().setLastModified(0)).isTrue();
            }
        }
        NativeLibrary.sweep(cache);
        assertThat(cache.toFile().list()).containsOnly("tmp2", "2.7.1-cpu");
    }
}
