package patina.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferenceTest {
    @ParameterizedTest
    @CsvSource({
        "C:\\lab\\scan.h5, C:\\lab\\scan.h5,",
        "C:\\lab\\scan.h5:/test/p0, C:\\lab\\scan.h5, /test/p0",
        "C:/lab/scan.h5:a:b?, C:\\lab\\scan.h5, a:b?",
        "scan.h5:data, C:\\lab\\scan.h5, data",
        "C:\\lab\\missing.h5:data, C:\\lab\\missing.h5, data",
        "C:\\lab, C:\\lab,"
    })
    void windowsKeepsTheNameApartFromThePath(String text, String file, String name) throws IOException {
        try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows().toBuilder()
                .setWorkingDirectory("C:\\lab")
                .build())) {
            Path scan = Files.createFile(windows.getPath("scan.h5"));
            String whole = file + (name == null ? "" : ":" + name);
            assertThat(Reference.of(text, windows).absolute())
                    .hasToString(whole)
                    .returns(windows.getPath(file), Reference::path);
            assertThat(Reference.beside(scan, text)).hasToString(whole);
        }
    }

    @Test
    void aUnixFileMayHaveAColonInItsOwnName() throws IOException {
        try (FileSystem unix = Jimfs.newFileSystem(Configuration.unix())) {
            Path scan = Files.createFile(unix.getPath("12:30.h5"));
            assertThat(Reference.of("12:30.h5", unix).name()).isEmpty();
            assertThat(Reference.of("12:30.h5:data", unix).path()).isEqualTo(scan);
        }
    }
}
