package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** From scans at several wavelengths to sO2. The spectra here are typed in, so the product's own table is tested too. */
class OxygenIT extends Driven {
    static final String SPECTRA = FileMeaningIT.TOOLS
            + """
  light = np.array([700., 750., 800., 850., 900.])
  hbo2, hb = np.array([290, 518, 816, 1058, 1198.]), np.array([1794.28, 1405.24, 761.72, 691.32, 761.84])
  vessels = [(14, 16, 0.3, 2.5), (18, 46, 0.5, 3.5), (32, 30, 0.7, 2.), (48, 18, 0.85, 3.), (46, 47, 1., 2.5)]
  rows, columns = np.indices((64, 64))
  """;

    /** Writes scan.h5: vessels of known sO2, with noise and with pulses of unequal energy. The simulation's grid is twice as fine. */
    static void scan(Cli cli, String sensor) throws IOException {
        cli.python(SPECTRA
                + """
   fine = np.indices((128, 128)) / 2 - 0.25
   np.save('p0.npy', sum((s * hbo2 + (1 - s) * hb)[:, None, None] / (1 + np.exp(3 * (np.hypot(fine[0] - r, fine[1] - c) - size)))
                         for r, c, s, size in vessels))
   a = np.radians(np.arange(96) * 270 / 96)
   places = {'arc': 8e-3 * np.c_[np.cos(a), np.sin(a)], 'probe': np.c_[(np.arange(64) - 31.5) * 2e-4, np.full(64, -4e-3)]}
   np.savetxt('sensor.csv', places['%s'], delimiter=',')
   """
                        .formatted(sensor));
        cli.ok(
                "simulate @p0.npy --sensor @sensor.csv --pixel 5e-5 --sampling-rate 20e6 --samples 200 --waves 3d -o @clean.npy");
        cli.python(
                SPECTRA
                        + """
   energies = np.array([[1, 0.6, 1.4, 0.8, 0.5], [1.2, 0.7, 1, 0.9, 0.6]]).T * 1e-2
   data = np.load('clean.npy').T[..., None] * energies
   data += np.random.default_rng(1).normal(0, 0.03 * data.std(), data.shape)
   x, z = np.loadtxt('sensor.csv', delimiter=',').T
   ipasc('scan.h5', data, np.c_[x, 0 * x, z], [-3.2, 3.2, 0, 0, -3.2, 3.2], acquisition_wavelengths=light * 1e-9,
         pulse_energy=energies, measurement_timestamps=[100., 102.5])
   """);
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @CsvSource({"direct, arc", "tv, arc", "auto, arc", "direct, probe", "tv, probe", "auto, probe"})
    void eachVesselsSaturationComesOutWithinTwoHundredths(String solver, String sensor) throws IOException {
        scan(cli, sensor);
        cli.ok("reconstruct @scan.h5 --pixel 1e-4 -o @images.h5 --solver " + solver);
        cli.ok("unmix @images.h5 -o @oxygen.h5");
        cli.python(
                SPECTRA
                        + """
   with h5py.File('oxygen.h5') as f:
       assert f['so2'].shape == f['thb'].shape == f['hb'].shape == f['hbo2'].shape == (2, 64, 64)
       errors = [f['so2'][:, r, c] - s for r, c, s, size in vessels]
       np.testing.assert_allclose(errors, 0, atol=0.02)
       np.testing.assert_allclose(f['time_s'], [0, 2.5])
       open('worst.txt', 'w').write('%.3f' % np.abs(errors).max())
   """);
        System.out.printf("sO2 by %s, %s: %s%n", solver, sensor, Files.readString(file("worst.txt")));
    }

    /** Its error there is up to 0.05, which is why auto takes tv. */
    @Test
    void aNetworkUnderAProbeIsWarnedOf() throws IOException {
        scan(cli, "probe");
        assertThat(cli.ok(
                                "reconstruct @scan.h5 --frames 0 --pixel 2e-4 --response none -o @images.h5 --solver universal")
                        .err())
                .contains("changes the ratios between wavelengths");
    }

    private void images() throws IOException {
        cli.python(
                SPECTRA
                        + """
   so2 = np.array([0.4, 0.9])[:, None, None, None] + 0.001 * columns
   thb = (rows < 40) * (1. + rows)
   images = np.log(10) * thb * (so2 * hbo2[:, None, None] + (1 - so2) * hb[:, None, None])
   np.save('images.npy', images)
   np.save('repeated.npy', np.concatenate([0.5 * images[:, :1], images[:, 1:], 1.5 * images[:, :1]], 1))
   np.save('dyed.npy', images + 700 * np.array([0, 1, 4, 1, 0])[:, None, None])
   open('My dye.csv', 'w').write('wavelength (nm);mu_a\\n700;0\\n750;1,0\\n800;4,0\\n850;1,0\\n900;0\\n')
   np.save('mask.npy', 7 * ((rows > 9) & (rows < 50) & (columns < 5)) + 2 * (rows > 59))
   """);
    }

    @Test
    void regionsGetTheirStatisticsAndSaturationIsUndefinedWithoutSignal() throws IOException {
        images();
        cli.ok(
                "unmix @images.npy --wavelengths-nm 700,750,800,850,900 --pixel 2e-4 --regions @mask.npy --table @table.csv --plot @plot.png -o @out.h5");
        cli.ok("unmix @images.npy --wavelengths-nm 700,750,800,850,900 -o @figure.png");
        cli.python(
                """
   import csv
   table = {(r['frame'], r['region'], r['quantity']): r for r in csv.DictReader(open('table.csv'))}
   value = lambda key, *names: [float(table[key][name]) for name in names]
   np.testing.assert_allclose(value(('1', '7', 'so2'), 'area_mm2', 'pixels', 'mean', 'median'), [8, 150, 0.902, 0.902], rtol=1e-4)
   thb = np.repeat(np.r_[11:41, [0] * 10], 5)
   np.testing.assert_allclose(value(('0', '7', 'thb'), 'mean', 'median', 'deviation'), [thb.mean(), np.median(thb), thb.std(ddof=1)], rtol=1e-4)
   assert table['0', '2', 'so2']['mean'] == '' and np.isnan(h5py.File('out.h5')['so2'][:, 40:]).all()
   """);
        assertThat(List.of(file("plot.png"), file("figure.png")))
                .allSatisfy(png -> assertThat(ImageIO.read(png.toFile())).isNotNull());
    }

    @Test
    void repeatedWavelengthsAreAveragedAndATableAddsAnAbsorber() throws IOException {
        images();
        String light = " --wavelengths-nm 700,750,800,850,900";
        FloatArray plain = cli.array("unmix @images.npy" + light).frame(1);
        assertThat(Samples.error(
                        cli.array("unmix @repeated.npy" + light + ",700")
                                .frame(1)
                                .frame(1),
                        plain.frame(1)))
                .isLessThan(1e-5);
        cli.ok(
                "unmix @dyed.npy -o @dyed.h5 --method least-squares" + light + " --spectra {},hb,hbo2",
                file("My dye.csv"));
        assertThat(Samples.error(stored(file("dyed.h5"), "hdf5", "/hbo2").frame(1), plain.frame(1)))
                .isLessThan(1e-4);
        assertThat(stored(file("dyed.h5"), "hdf5", "/my_dye").statistics().getAverage())
                .isCloseTo(700, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"h5", "mat", "tif"})
    void imagesKeepTheirWavelengthsInEachFormatWithARecord(String ending) throws IOException {
        scan(cli, "arc");
        cli.ok("reconstruct @scan.h5 --pixel 1e-4 --solver direct -o @images." + ending);
        assertThat(cli.array("unmix @images." + ending).frame(1).frame(3).values()[32 * 64 + 30])
                .isCloseTo(0.7f, within(0.02f));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
  2 | --quiet                                               | does not say at which wavelengths
  2 | --wavelengths-nm 700,800                              | 5 images where there are 2 wavelengths
  2 | --wavelengths-nm 800,800,800,800,800                  | 2 absorbers need as many different wavelengths
  2 | --wavelengths-nm 432,750,800,850,900                  | 432 nm lies outside the spectrum of hb
  2 | --wavelengths-nm 700,750,800,850,900 --spectra hb,ink | neither an absorber nor a file
  2 | --wavelengths-nm 700,750,800,850,900 --table @t.csv   | Add --regions
  0 | --wavelengths-nm 850,852,854,856,858                  | apart poorly
  """)
    void whatCannotBeUnmixedWellIsNamed(int exit, String flags, String message) throws IOException {
        cli.save("images.npy", FloatArray.generate(i -> 1, 5, 4, 4));
        Cli.Result result = cli.run("unmix @images.npy -o @out.h5 " + flags);
        assertThat(result.err()).contains(message);
        assertThat(result.exit()).isEqualTo(exit);
    }
}
