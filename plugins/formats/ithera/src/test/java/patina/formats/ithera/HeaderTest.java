package patina.formats.ithera;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeaderTest {
    @Test
    void framesKeepTheirPlacesTimesAndPositions(@TempDir Path folder) throws IOException {
        String frame =
                "<DataModelScanFrame><Frame timestamp='%d'><Z-POS> 59.5 </Z-POS></Frame><IDOffset>%d</IDOffset></DataModelScanFrame>";
        Header header = new Header(Files.writeString(
                folder.resolve("a.msot"),
                "\uFEFF<a xmlns='b'>" + frame.formatted(637371523560823431L, 1) + "\r\n"
                        + frame.formatted(637371523561823431L, 0) + "</a>"));
        assertThat(header.shots).extracting(Header.Shot::index).containsExactly(1L, 0L);
        assertThat(header.shots.get(1).seconds() - header.shots.get(0).seconds())
                .isBetween(0.0999999, 0.1000001);
        assertThat(header.shots.get(0).position()).isBetween(0.05949, 0.05951);
        assertThat(header.shots.get(0).power()).isNaN();
    }
}
