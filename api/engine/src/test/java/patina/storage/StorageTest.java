package patina.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import patina.spi.FloatArray;

class StorageTest {

    @Property(tries = 100, seed = "3")
    void aBlockHoldsTheValuesAtItsIndices(
            @ForAll @Size(3) List<@IntRange(max = 2) Integer> start,
            @ForAll @Size(3) List<@IntRange(min = 1, max = 5) Integer> wanted)
            throws IOException {
        FloatArray counting = FloatArray.generate(i -> i, 3, 4, 5);
        int[] from = start.stream().mapToInt(Integer::intValue).toArray();
        int[] size = IntStream.range(0, 3)
                .map(axis -> Math.min(wanted.get(axis), 3 + axis - from[axis]))
                .toArray();
        float[] block = Stored.of("", "", counting).read(from, size).values();
        for (int i = 0; i < block.length; i++) {
            assertThat(block[i])
                    .isEqualTo((from[0] + i / size[2] / size[1]) * 20
                            + (from[1] + i / size[2] % size[1]) * 5
                            + from[2]
                            + i % size[2]);
        }
    }

    @Test
    void halfPrecisionDecodesNormalAndSubnormalNumbers() {
        ByteBuffer bytes = ByteBuffer.allocate(4)
                .putShort((short) 0xC100)
                .putShort((short) 1)
                .flip();
        assertThat(List.of(NumberType.FLOAT16.next(bytes), NumberType.FLOAT16.next(bytes)))
                .containsExactly(-2.5f, 0x1p-24f);
    }

    @Test
    void aFailedWriteLeavesTheEarlierFileAndNothingElse(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("image.npy"), "earlier");
        assertThatThrownBy(() -> AtomicFile.write(file, path -> {
                    Files.writeString(path, "half");
                    throw new IOException("No space left on device");
                }))
                .hasMessageContaining("No space");
        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("image.npy");
    }
}
