package patina.formats.mat;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import patina.spi.io.DataFile;
import patina.spi.io.StoredArray;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

class MatReaderTest {
    @TempDir
    Path folder;

    @Test
    void arraysInStructsAndCellsKeepMatlabsAxes() throws IOException {
        Matrix traces = Mat5.newMatrix(2, 3);
        traces.setDouble(0, 2, 5);
        Path path = folder.resolve("nested.mat");
        Mat5.writeToFile(
                Mat5.newMatFile()
                        .addArray(
                                "scan",
                                Mat5.newStruct().set("runs", Mat5.newCell(1, 2).set(1, traces))),
                path.toFile());
        try (DataFile file = new MatReader().open(path)) {
            StoredArray array = file.arrays().stream()
                    .filter(each -> each.name().equals("scan.runs{2}"))
                    .findFirst()
                    .orElseThrow();
            assertThat(array.read().values()).containsExactly(0, 0, 5, 0, 0, 0);
        }
    }

    @Test
    void aVariableWithOneAxisBecomesAColumn() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(128 + 48).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(("MATLAB 5.0 MAT-file" + " ".repeat(97) + "\0".repeat(8) + "\0\1IM")
                .getBytes(StandardCharsets.US_ASCII));
        // A matrix of class int32, with the packed elements: one size, the name "n", and the value 42.
        IntStream.of(14, 40, 6, 8, 12, 0, 4 << 16 | 5, 1, 1 << 16 | 1, 'n', 4 << 16 | 5, 42)
                .forEach(bytes::putInt);
        try (DataFile file = new MatReader().open(Files.write(folder.resolve("vendor.mat"), bytes.array()))) {
            assertThat(file.arrays().get(0).read().values()).containsExactly(42);
        }
    }
}
