package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** iThera's folders, and positions as an axis of their own. */
class ItheraIT extends Driven {
    private static final String SMALL = " --size 31x31 --pixel 2e-4 --solver direct";

    @Test
    void theRealFrameGivesTheMousesImage() throws IOException {
        String flags = "reconstruct {} --size 128x128 --pixel 2e-4 --solver direct --wavelengths 0";
        assertThat(cli.ok(flags + " -o @own.npy", Cli.shared("ithera/Scan_9")).err())
                .contains("1469 m/s");
        cli.ok(flags + " --sound-speed 1469 -o @patato.npy", Cli.shared("measured/arc-mouse.hdf5"));
        cli.python("assert np.corrcoef(np.load('own.npy').ravel(), np.load('patato.npy').ravel())[0, 1] > 0.9999");
    }

    @Tag(Cli.FULL)
    @Test
    void aLongExperimentGoesThroughInASmallHeap() throws IOException {
        cli.scans(
                """
    t = 1e5 * ball(RING, (1e-3, 0, 0), 1000)
    ithera('long', ((t * (1 + z) * (1 + r % 2), 60 - z / 2, 1 + r % 2) for r in range(200) for z in range(3) for w in range(5)),
           (700, 730, 760, 800, 850))
    """);
        ProcessBuilder process = cli.process(Cli.HOME, "reconstruct @long --average 50 -o @out.h5" + SMALL);
        // The traces are 576 MB as floats.
        process.environment().put("JAVA_OPTS", "-Xmx256m");
        Cli.Result result = Cli.finish(process);
        assertThat(result.exit()).as(result.err()).isZero();
        cli.python(
                """
    out = h5py.File('out.h5')
    assert out['image'].shape == (4, 5, 3, 31, 31) and list(out['position_mm']) == [59, 59.5, 60], out['image'].shape
    peaks = out['image'][:, :, :, 15, 20]
    assert np.allclose(peaks / peaks[0, 0, 2], [3, 2, 1], rtol=0.01) and np.allclose(np.diff(out['time_s']), 75)
    assert np.allclose(out['position_delay_s'], [0, -0.5, -1])
    """);
    }

    @Test
    void slicesMakeAVolumeAndRegionsKeepToTheirs() throws IOException {
        cli.scans(
                """
    ithera('stack', ((1e5 * t, z, 1) for z, so2 in ((10, .5), (10.5, .7), (11, .9)) for t in vessel(so2, [[1, 1]])[0]))
    square = [[[0.7, -0.3], [1.3, -0.3], [1.3, 0.3], [0.7, 0.3]]]
    json.dump({'features': [{'properties': p, 'geometry': {'type': 'Polygon', 'coordinates': square}}
                            for p in ({'name': 'all'}, {'name': '=one', 'position_mm': 10.5})]}, open('regions.geojson', 'w'))
    """);
        for (String ending : List.of("nii", "tif", "png")) {
            cli.ok("reconstruct @stack -o @out." + ending + SMALL);
        }
        cli.ok("unmix @out.tif --regions @regions.geojson --table @table.csv -o @oxygen.nii");
        cli.ok("unmix @out.tif -o @oxygen.png");
        cli.python(
                """
    import csv
    volume = nibabel.load('out.nii')
    assert volume.shape == (31, 31, 3, 2) and np.allclose(volume.affine[2, 2:], [0.5, 10]), (volume.shape, volume.affine)
    assert tifffile.TiffFile('out.tif').imagej_metadata['spacing'] == 0.5
    rows = [row for row in csv.DictReader(open('table.csv')) if row['quantity'] == 'so2']
    assert [(row['region'], row['position_mm']) for row in rows] == [('all', '10.0'), ('all', '10.5'), ('all', '11.0'), ("'=one", '10.5')], rows
    assert np.allclose([float(row['mean']) for row in rows], [.5, .7, .9, .7], atol=0.01), rows
    """);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "os.remove('s/scan.bin') | 2 | scan.bin, are missing",
                "os.truncate('s/scan.bin', 50000) | 2 | scan.bin is cut short",
                "os.truncate('s/scan.bin', 110000) | 0 | last sweep is unfinished",
                "open('s/scan.irf', 'w').write('abc') | 2 | scan.irf has 3 bytes",
                "os.truncate('s/scan.msot', 900) | 2 | no sound iThera header"
            })
    void whatIsMissingOrShortIsNamed(String damage, int exit, String cause) throws IOException {
        cli.scans("ithera('s', 6 * [(1e5 * ball(RING, (0, 0, 0)), 0, 1)]); " + damage);
        Cli.Result result = cli.run("reconstruct @s -o @out.npy" + SMALL);
        assertThat(result.err()).contains(cause);
        assertThat(result.exit()).isEqualTo(exit);
    }

    /** The second pulse has three times the first one's energy, and the ball lies at row 15, column 20. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "text = text.replace('POWER>', 'OverallCorrectionFactor>')",
                "text = re.sub('<PROJECTION>.*</PROJECTION>', f'<EQUAL><CONSTANT axis-ref=\"2\">0.008</CONSTANT><START>0</START><END>{47 * np.pi / 24:.5f}</END><STEP>{np.pi / 24}</STEP></EQUAL>', text)",
                "text = text.replace('<RECORDED', '<Preset><ImpulseResponse>false</ImpulseResponse></Preset><RECORDED')",
                "os.rename('s/scan.bin', 's/renamed.bin')"
            })
    void otherFormsOfAFolderGiveTheSameImages(String change) throws IOException {
        cli.scans(
                "import re\nithera('s', ((1e5 * e * ball(RING, (1e-3, 0, 0)), 0, e) for e in (1, 3)))\ntext = open('s/scan.msot').read()");
        FloatArray plain = cli.array("reconstruct @s" + SMALL);
        cli.scans("import re\ntext = open('s/scan.msot').read()\n" + change + "\nopen('s/scan.msot', 'w').write(text)");
        assertThat(Samples.error(cli.array("reconstruct @s" + SMALL), plain)).isLessThan(1e-5);
    }

    @Test
    void theWatersAbsorptionIsReadFromTextAndNamedUntilItIsApplied() throws IOException {
        cli.scans(
                """
ithera('s', 2 * [(1e5 * ball(RING, (0, 0, 0)), 0, 1)])
water = '<PATH-LENGTH-IN-WATER>0.03</PATH-LENGTH-IN-WATER><WATER-ABSORPTION-COEFFICIENTS><C>0.6</C><C coefficient="4.2"/></WATER-ABSORPTION-COEFFICIENTS>'
text = open('s/scan.msot').read()
open('s/scan.msot', 'w').write(text.replace('<RECORDED', water + '<RECORDED'))
""");
        assertThat(cli.ok("info @s").out())
                .containsOnlyOnce("Frames:")
                .contains("0.982, 0.882", "Not applied: the absorption of light in the water");
        cli.ok("reconstruct @s -o @out.h5" + SMALL);
        assertThat(cli.ok("unmix @out.h5 -o @oxygen.h5").err()).contains("absorption of light is not taken out");
    }

    @Test
    void aHeaderMayNameNoOtherFile() throws IOException {
        cli.scans(
                """
    open('own.txt', 'w').write('700')
    ithera('s', 2 * [(ball(RING, (0, 0, 0)), 0, 1)], ('&own;', 850), head='<!DOCTYPE a [<!ENTITY own SYSTEM "own.txt">]>')
    """);
        assertThat(cli.run("reconstruct @s -o @out.npy" + SMALL).err()).contains("document type");
    }
}
