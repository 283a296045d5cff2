package patina.formats.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import patina.spi.Position;
import patina.spi.io.DataFile;
import patina.spi.io.Scan;

class IpascTest {
    @Test
    void anOlderFileFromMatlabIsUnderstood(@TempDir Path folder) throws IOException {
        Path path = folder.resolve("old.hdf5");
        try (WritableHdfFile hdf = HdfFile.write(path)) {
            hdf.putDataset(Ipasc.SERIES, new short[2][30][11]);
            WritableGroup meta = hdf.putGroup("meta_data");
            meta.putDataset("ad_sampling_rate", new int[][] {{40_000_000}});
            meta.putDataset("speed_of_sound", "None");
            meta.putDataset("acquisition_optical_wavelengths", new double[] {750, 850});
            WritableGroup detectors = hdf.putGroup("meta_data_device").putGroup("detectors");
            IntStream.range(0, 11).forEach(i -> detectors
                    .putGroup("detection_element_" + i)
                    .putDataset("detector_position", new double[] {i, 0, 0}));
        }
        try (DataFile file = new Hdf5Reader().open(path)) {
            Scan scan = file.scan().orElseThrow();
            assertThat(scan.axes()).containsExactly(0, 1, 2);
            assertThat(scan.positions()).extracting(Position::x).hasSize(11).isSorted();
            assertThat(scan.dt()).hasValue(25e-9);
            assertThat(scan.soundSpeed()).isEmpty();
            assertThat(scan.wavelengths().get(1)).isCloseTo(850e-9, within(1e-12));
        }
    }
}
