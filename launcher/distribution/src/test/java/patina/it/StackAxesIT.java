package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Frames, wavelengths and positions in each output. */
class StackAxesIT extends Driven {
    private static final String SMALL = " --size 31x31 --pixel 2e-4 --solver direct";

    /** A pulse's amplitude tells its frame, wavelength and position. The positions are visited at uneven times. */
    private void scan(String places) throws IOException {
        cli.scans(
                "places = " + places + "\n"
                        + """
z, times = np.tile([59, 59.5, 60], 2), np.array([100, 101, 103, 110, 114, 119.])
size = 1 + 100 * (np.arange(6) // 3)[:, None] + 10 * (np.arange(6) % 3)[:, None] + np.arange(2)
patato('scan.h5', size[:, :, None, None] * ball(RING, (1e-3, 0, 0)), places, **{'Z-POS': np.c_[z, z], 'timestamp': np.c_[times, times]})
json.dump({'type': 'Polygon', 'coordinates': [[[0.7, -0.3], [1.3, -0.3], [1.3, 0.3], [0.7, 0.3]]]}, open('box.geojson', 'w'))
""");
    }

    @Test
    void aTiffHasChannelsSlicesAndFramesAndReadsBack() throws IOException {
        scan("RING");
        for (String ending : List.of("tif", "h5")) {
            cli.ok("reconstruct @scan.h5 -o @out." + ending + SMALL);
            cli.ok("unmix @out." + ending + " -o @" + ending + ".npy");
        }
        cli.ok("reconstruct @scan.h5 --position 1 --frames 0 -o @one.tif" + SMALL);
        cli.ok("unmix @one.tif -o @oxygen.tif");
        cli.python(
                """
out = tifffile.TiffFile('out.tif')
peaks = out.asarray()[..., 15, 20]
assert out.series[0].axes == 'TZCYX' and np.allclose(peaks / peaks[0, 0, 0], np.array([0, 100])[:, None, None] + np.array([0, 10, 20])[:, None] + [1, 2], rtol=1e-3)
np.testing.assert_array_equal(np.load('tif.npy'), np.load('h5.npy'))
for name, first, channels in ('out', 59, 2), ('one', 59.5, 2), ('oxygen', 59.5, 4):
    said = tifffile.TiffFile(name + '.tif').imagej_metadata
    assert abs(said['zorigin'] * said['spacing'] + first) < 1e-3 and said['channels'] == channels, said
""");
    }

    @ParameterizedTest
    @CsvSource({"'RING', 2", "'RING[:, [0, 2, 1]]', 1", "'RING[:, [2, 0, 1]]', 0"})
    void niftiLeadsToTheStagesPositions(String places, int axis) throws IOException {
        scan(places);
        cli.ok("reconstruct @scan.h5 -o @out.nii" + SMALL);
        cli.python("affine = nibabel.load('out.nii').affine; assert np.allclose(affine[" + axis
                + ", 2:], [0.5, 59]), affine");
    }

    @Test
    void theTableHasEachPositionsOwnTimes() throws IOException {
        scan("RING");
        cli.ok("reconstruct @scan.h5 -o @out.h5" + SMALL);
        cli.ok("unmix @out.h5 --regions @box.geojson --table @table.csv -o @oxygen.h5");
        cli.python(
                """
import csv
rows = [(float(row['time_s']), float(row['position_mm'])) for row in csv.DictReader(open('table.csv')) if row['quantity'] == 'so2']
assert rows == [(0, 59), (1, 59.5), (3, 60), (10, 59), (14, 59.5), (19, 60)], rows
""");
    }

    @Test
    void onePositionLeavesOutTheRegionsOfOthers() throws IOException {
        scan("RING");
        cli.python(
                "box = json.load(open('box.geojson')); json.dump([{'geometry': box, 'properties': {'name': f'at {z}', 'position_mm': z}} for z in (59, 59.53)], open('two.geojson', 'w'))");
        cli.ok("reconstruct @scan.h5 --position 1 -o @out.h5" + SMALL);
        assertThat(cli.ok("unmix @out.h5 --regions @two.geojson -o @oxygen.h5").out())
                .contains("at 59.53")
                .doesNotContain("at 59,");
    }

    @Test
    void aShortLastGroupIsNamed() throws IOException {
        cli.scans("patato('scan.h5', vessel(0.5, np.ones((10, 2))))");
        assertThat(cli.ok("reconstruct @scan.h5 --average 6 -o @out.h5" + SMALL).err())
                .contains("The last frame is the mean of only 4");
        assertThat(cli.ok("reconstruct @scan.h5 --average 5 -o @out.h5" + SMALL).err())
                .doesNotContain("The last frame");
    }
}
