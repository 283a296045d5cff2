package patina.formats.sgl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import patina.spi.FloatArray;
import patina.spi.Position;
import patina.spi.io.DataFile;
import patina.spi.io.Scan;

class SglReaderTest {
    private static final float[] HEADER = {3, 2, 4, 109, 108, 4};

    @TempDir
    Path folder;

    /** Writes a header, so many values that count up, and a trailer. */
    private Path file(float[] header, int values, float... trailer) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * (header.length + values + trailer.length));
        bytes.asFloatBuffer()
                .put(header)
                .put(FloatArray.generate(i -> i, values).values())
                .put(trailer);
        return Files.write(folder.resolve("scan.sgl"), bytes.array());
    }

    @Test
    void xRunsFastestAndTheTrailerPlacesThePulseAndThePlane() throws IOException {
        try (DataFile file = new SglReader().open(file(HEADER, 24, -2000, 1, 2, 30, 590, 7, 1.5f, -2))) {
            Scan scan = file.scan().orElseThrow();
            assertThat(scan.data().read().frame(1).values()).containsExactly(6, 7, 8, 9, 10, 11);
            assertThat(scan.positions().get(5).distanceTo(new Position(1.718e-3, -1.892e-3, 0)))
                    .isLessThan(1e-12);
            assertThat(scan.dt()).hasValue(4e-9);
            assertThat(scan.timeZero()).hasValue(-2000);
            assertThat(scan.wavelengths()).containsExactly(590e-9);
            assertThat(scan.notApplied()).singleElement().asString().contains("30.0 MHz");
        }
    }

    @Test
    void aLineScanWithoutATrailerAsksForTimeZero() throws IOException {
        try (DataFile file = new SglReader().open(file(new float[] {1, 6, 4, 0, 100, 4}, 24))) {
            Scan scan = file.scan().orElseThrow();
            assertThat(scan.positions()).hasSize(6).allMatch(place -> place.x() == 0);
            assertThat(scan.notes()).singleElement().asString().contains("--time-zero");
        }
    }

    @Test
    void aFileOfAnotherLengthOrLayoutIsRefusedWithTheCause() {
        assertThatThrownBy(() -> new SglReader().open(file(HEADER, 23))).hasMessageContaining("cut short");
        assertThatThrownBy(() -> new SglReader().open(file(HEADER, 33))).hasMessageContaining("36 bytes beyond");
        assertThatThrownBy(() -> new SglReader().open(file(new float[] {3, 2.5f, 4, 1, 1, 4}, 30)))
                .hasMessageContaining("big-endian");
        assertThatThrownBy(() -> new SglReader().open(file(new float[] {3, 2, 4, 0, 1, 4}, 24)))
                .hasMessageContaining("pitch along x");
    }
}
