package patina.formats.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import patina.spi.InputException;
import patina.spi.io.DataFile;
import patina.spi.io.Scan;

class SimpaTest {
    private static DataFile open(Path folder, String kind, double... position) throws IOException {
        Path path = folder.resolve("simpa.hdf5");
        try (WritableHdfFile hdf = HdfFile.write(path)) {
            WritableGroup series = hdf.putGroup("simulations").putGroup("time_series_data");
            series.putDataset("1000", new float[][] {{7, 8, 9}, {10, 11, 12}});
            series.putDataset("800", new float[][] {{1, 2, 3}, {4, 5, 6}});
            WritableGroup array = hdf.putGroup("digital_device").putGroup(kind);
            array.putDataset("device_position_mm", position);
            array.putDataset("field_of_view_extent_mm", new double[] {-1, 1, 0, 0, 0, 2});
            array.putDataset("number_detector_elements", 2);
            array.putDataset("pitch_mm", 0.5);
            array.putDataset("detector_element_width_mm", 0.2);
            array.putDataset("sampling_frequency_MHz", 40);
        }
        return new Hdf5Reader().open(path);
    }

    @Test
    void wavelengthsRiseAndTheArrayLiesRoundItsPosition(@TempDir Path folder) throws IOException {
        try (DataFile file = open(folder, "LinearArrayDetectionGeometry", 5, 3, 1)) {
            Scan scan = file.scan().orElseThrow();
            assertThat(scan.wavelengths().get(0)).isCloseTo(800e-9, within(1e-12));
            assertThat(scan.data()
                            .read(new int[] {0, 0, 1, 0}, new int[] {1, 2, 1, 2})
                            .values())
                    .containsExactly(4, 5, 10, 11);
            assertThat(scan.positions().get(0).x()).isCloseTo(4.75e-3, within(1e-9));
            assertThat(scan.dt().orElseThrow()).isCloseTo(25e-9, within(1e-15));
        }
    }

    @Test
    void anUnknownArrayGetsNoPositions(@TempDir Path folder) throws IOException {
        try (DataFile file = open(folder, "OwnDetectionGeometry", 5, 3, 1)) {
            assertThat(file.scan().orElseThrow().positions()).isEmpty();
        }
    }

    @Test
    void aShortPositionIsRefusedByName(@TempDir Path folder) throws IOException {
        try (DataFile file = open(folder, "LinearArrayDetectionGeometry", 5, 3)) {
            assertThatThrownBy(file::scan)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("device_position_mm");
        }
    }
}
