package patina.formats.ithera;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepsTest {
    /** Takes each pulse's repetition and wavelength, as {@code 1:700}, and returns the pulses' numbers by frame, with -1 for a missing one. */
    private static List<Integer> sorted(Path folder, String pulses) throws IOException {
        String frames = Stream.of(pulses.split(" "))
                .map(
                        pulse -> pulse.replaceFirst(
                                "(.*):(.*)",
                                "<DataModelScanFrame><Frame><REPETITION>$1</REPETITION><WAVELENGTH>$2</WAVELENGTH></Frame></DataModelScanFrame>"))
                .collect(Collectors.joining());
        Header header = new Header(Files.writeString(
                folder.resolve("a.msot"), "<a><WAVELENGTHS><W>700</W><W>850</W></WAVELENGTHS>" + frames + "</a>"));
        return new Sweeps(header, header.shots.size(), "a.bin")
                .ofPulses(Header.Shot::index).stream()
                        .map(index -> index.isNaN() ? -1 : index.intValue())
                        .toList();
    }

    @Test
    void singleShotsBecomeFrames(@TempDir Path folder) throws IOException {
        assertThat(sorted(folder, "1:700 1:700 1:850 1:850 2:700 2:700 2:850 2:850"))
                .containsExactly(0, 2, 1, 3, 4, 6, 5, 7);
    }

    @Test
    void aMissingPulseLeavesItsPlaceEmpty(@TempDir Path folder) throws IOException {
        assertThat(sorted(folder, "1:700 1:850 1:700 1:700 1:850")).containsExactly(0, 1, 2, -1, 3, 4);
    }

    @Test
    void pulsesOfTwoSweepsAreNotPaired(@TempDir Path folder) throws IOException {
        assertThat(sorted(folder, "1:700 1:850 2:700 3:850 4:700 4:850 5:700 5:850"))
                .containsExactly(0, 1, 2, -1, -1, 3, 4, 5, 6, 7);
    }

    @Test
    void anotherWavelengthIsRefused(@TempDir Path folder) {
        assertThatThrownBy(() -> sorted(folder, "1:700 1:850 2:700 2:900"))
                .hasMessageContaining("900.0 nm, out of the order");
    }
}
