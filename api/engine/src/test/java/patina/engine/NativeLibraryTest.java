package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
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

    @ParameterizedTest
    @CsvSource({
        "linux-x86_64, cpu, Windows 11, amd64, 'for linux-x86_64, but runs on win-x86_64'",
        "linux-x86_64, cpu, Linux, aarch64, linux-aarch64",
        "osx-aarch64, cpu, Mac OS X, x86_64, Rosetta",
        "linux-x86_64, cu124, Linux, amd64, cu124"
    })
    void aLibtorchForAnotherSystemIsNamed(String built, String flavour, String system, String processor, String cause) {
        Properties shipped = new Properties();
        shipped.putAll(Map.of("classifier", built, "flavor", flavour));
        assertThatThrownBy(() -> NativeLibrary.checkBuild(shipped, system, processor))
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "'/lib64/libm.so.6: version `GLIBC_2.29'' not found (required by libtorch_cpu.so)', OTHER, C library is too old",
        "undefined symbol, PYTORCH_LIBRARY_PATH, PYTORCH_LIBRARY_PATH names"
    })
    void aFailureToLoadIsToldByItsCause(String linker, String variable, String cause) {
        RuntimeException failure =
                new IllegalStateException("Failed to load PyTorch native library", new UnsatisfiedLinkError(linker));
        assertThat(NativeLibrary.explain(failure, Path.of("cache"), Map.of(variable, "set")::get))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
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
