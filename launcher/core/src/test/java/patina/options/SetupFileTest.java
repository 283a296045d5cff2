package patina.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.spi.InputException;

class SetupFileTest {
    @Test
    void deepNestingIsRefusedInOneLine(@TempDir Path place) throws IOException {
        Path file = Files.writeString(place.resolve("deep.toml"), "size = " + "[".repeat(20_000) + "]".repeat(20_000));
        assertThatThrownBy(() -> ScanOptions.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("deep.toml is nested too deeply");
    }

    private static ScanOptions read(byte[] bytes) throws IOException {
        Path file = Files.write(Files.createTempFile("setup", ".toml"), bytes);
        try {
            return SetupFile.read(file);
        } finally {
            Files.delete(file);
        }
    }

    @Property(tries = 40, seed = "1")
    void everyWayOfSavingGivesTheSameSetup(
            @ForAll boolean utf16,
            @ForAll boolean mark,
            @ForAll boolean windows,
            @ForAll boolean capitals,
            @ForAll boolean comma)
            throws IOException {
        String text = (mark ? "\uFEFF" : "") + "# probe\nversion = 1\n\n[time]\n"
                + (capitals ? "Time_Zero" : "time-zero") + " = " + (comma ? "22,5" : "22.5") + "\nsize = [80, 128]\n";
        ScanOptions options = read((windows ? text.replace("\n", "\r\n") : text)
                .getBytes(utf16 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8));
        assertThat(options.get(Field.TIME_ZERO)).contains(22.5);
        assertThat(options.get(Field.SIZE)).contains(List.of(80, 128));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"pich = 1|unknown key 'pich'", "version = 5|newer Patina", "sound-speed = 1,500|thousands"})
    void aFaultIsNamed(String text, String cause) {
        assertThatThrownBy(() -> read(text.getBytes(StandardCharsets.UTF_8)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
