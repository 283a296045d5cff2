package patina.formats.npy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;

class NpyFormatTest {
    private static byte[] file(String header, byte[] values) {
        byte[] start = (NpyHeader.SIGNATURE + "\1\0" + (char) header.length() + "\0" + header)
                .getBytes(StandardCharsets.ISO_8859_1);
        return ByteBuffer.allocate(start.length + values.length)
                .put(start)
                .put(values)
                .array();
    }

    private static FloatArray read(DataReader reader, byte[] bytes) throws IOException {
        Path path = Files.write(Files.createTempFile("npy-test", ""), bytes);
        try (DataFile file = reader.open(path)) {
            return file.arrays().get(0).read();
        } finally {
            Files.delete(path);
        }
    }

    @Property(tries = 60, seed = "1")
    void anyOrderAndByteOrderGivesTheSameArray(
            @ForAll @Size(6) short[] values, @ForAll boolean fortran, @ForAll boolean big) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(12).order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, 6).forEach(i -> bytes.putShort(values[fortran ? i % 2 * 3 + i / 2 : i]));
        String header = "{'descr': '" + (big ? ">" : "<") + "i2', 'fortran_order': " + (fortran ? "True" : "False")
                + ", 'shape': (2, 3), }";
        FloatArray array = read(new NpyFormat(), file(header, bytes.array()));
        assertThat(array.shape()).containsExactly(2, 3);
        IntStream.range(0, 6).forEach(i -> assertThat(array.values()[i]).isEqualTo(values[i]));
    }

    @Property(tries = 400, seed = "2")
    void aDamagedFileIsReadOrRefusedWithACause(@ForAll @IntRange(max = 1000) int place, @ForAll byte value) {
        byte[] header = NpyHeader.forFloats(new int[] {2, 3});
        byte[] bytes = Arrays.copyOf(header, header.length + 24);
        assertThatThrownBy(() -> read(new NpyFormat(), Arrays.copyOf(bytes, place % bytes.length)))
                .hasMessageContaining("cut short");
        bytes[place % bytes.length] = value;
        assertThat(catchThrowable(() -> read(new NpyFormat(), bytes)))
                .satisfiesAnyOf(e -> assertThat(e).isNull(), e -> assertThat(e).isInstanceOf(IOException.class));
    }

    @Test
    void anArchiveOffersItsNumericArraysAndPassesOverText() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("note.npy"));
            zip.write(file("{'descr': '<U1', 'fortran_order': False, 'shape': (), }", new byte[4]));
            zip.putNextEntry(new ZipEntry("data.npy"));
            zip.write(file("{'descr': '|u1', 'fortran_order': False, 'shape': (2,), }", new byte[] {7, -1}));
        }
        assertThat(read(new NpzReader(), bytes.toByteArray()).values()).containsExactly(7, 255);
    }
}
