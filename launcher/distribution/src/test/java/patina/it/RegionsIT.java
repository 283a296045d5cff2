package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.embed.Regions;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.testkit.Setups;

/** Regions in files, and one table for a tree of scans. */
class RegionsIT extends Driven {
    private static final String STUDY = "study @lab --size 31x31 --pixel 2e-4 --solver direct --workers 1 -o @out";

    private static final String SQUARE =
            """
    def square(path, name, half=0.3):
        os.makedirs(os.path.dirname(path), exist_ok=True)
        ring = [[1 - half, -half], [1 + half, -half], [1 + half, half], [1 - half, half]]
        json.dump({'type': 'Feature', 'properties': {'name': name}, 'geometry': {'type': 'Polygon', 'coordinates': [ring]}}, open(path, 'w'))
    """;

    @Tag(Cli.FULL)
    @Test
    void aTreeGivesOneTableAndNewRegionsReconstructNothing() throws IOException {
        cli.scans(
                SQUARE
                        + """
    for day, so2 in (('a/<i>', .6), ('b/day', .8)):
        os.makedirs('lab/' + day)
        patato(f'lab/{day}/Scan_1.h5', vessel(so2, [[1, 1], [1, 1]]))
        square(f'regions/{day}/Scan_1.geojson', '=<b>tumour')
    ithera('lab/b/Scan_2', ((1e5 * t, 0, 1) for t in vessel(.9, [[1, 1]])[0]))
    square('regions/b/Scan_2.geojson', 'spine')
    open('lab/a/damaged.h5', 'w').write('nothing')
    """);
        assertThat(cli.run(STUDY + " --regions @regions").err()).contains("1 scan is not done", "a/damaged.h5");
        Path images = cli.folder.resolve("out/b/day/Scan_1.h5");
        FileTime written = Files.getLastModifiedTime(images);
        cli.scans(SQUARE + "square('regions/b/day/Scan_1.geojson', 'wider', 0.5)");
        assertThat(cli.run(STUDY + " --regions @regions").err()).contains("2 of 4 scans are to be done");
        cli.ok("unmix @out/b/day/Scan_1.h5 --regions @regions/b/day/Scan_1.geojson --table @one.csv -o @one.h5");
        cli.python(
                """
    import csv
    rows = list(csv.DictReader(open('out/regions.csv')))
    means = {(row['scan'], row['region']): round(float(row['mean']), 2) for row in rows if row['quantity'] == 'so2'}
    assert means == {('a/<i>/Scan_1.h5', "'=<b>tumour"): .6, ('b/day/Scan_1.h5', 'wider'): .8, ('b/Scan_2', 'spine'): .9}, means
    assert [row['mean'] for row in rows if row['region'] == 'wider'] == [row['mean'] for row in csv.DictReader(open('one.csv'))]
    page = open('out/report.html').read()
    assert '<i>' not in page and '&lt;i&gt;' in page and page.count('Its sO2') == 5, page.count('Its sO2')
    """);
        cli.run(STUDY + " --least-signal 0.2");
        assertThat(Files.getLastModifiedTime(images)).isEqualTo(written);
        assertThat(cli.folder.resolve("out/regions.csv")).doesNotExist();
    }

    @Test
    void quPathCountsPixelsAndNamesKeepTheirAccentsInAnyLocale() throws IOException {
        cli.python(
                """
images = np.zeros((2, 16, 16)); images[:, 2:5, 3:7] = 1; np.save('images.npy', images)
json.dump([{'geometry': {'type': 'Polygon', 'coordinates': [[[3, 2], [7, 2], [7, 5], [3, 5]]]},
            'properties': {'objectType': 'annotation', 'classification': {'name': 'Art\\xe8re'}}}], open('drawn.geojson', 'w'))
""");
        ProcessBuilder process =
                cli.process(Cli.HOME, "unmix images.npy --wavelengths-nm 700,850 --regions drawn.geojson -o out.h5");
        process.environment().put("LC_ALL", "C");
        assertThat(Cli.finish(process).out()).contains("Artère,so2,12.0,12,");
    }

    @Test
    void aStudyMeasuresAScanOfOneWavelengthAndLinksItsFigure() throws IOException {
        cli.scans(
                SQUARE
                        + "os.mkdir('lab'); patato('lab/one.h5', vessel(.6, [[1, 1], [2, 2]])[:, :1]); square('./box.geojson', 'tumour')");
        cli.ok(STUDY + " --regions @box.geojson");
        cli.python(
                """
import csv, os, re
rows = list(csv.DictReader(open('out/regions.csv')))
assert [(row['scan'], row['quantity']) for row in rows] == 2 * [('one.h5', '700 nm')] and abs(float(rows[1]['mean']) / float(rows[0]['mean']) - 2) < 1e-3
assert [os.path.exists('out/' + link) for link in re.findall('src="(report-figures[^"]*)', open('out/report.html').read())] == [True]
""");
        assertThat(cli.run(STUDY + " --regions @box.geojson --unmix").err()).contains("2 absorbers need");
    }

    @Tag(Cli.FULL)
    @Test
    void aTableThatIsLargerThanTheHeapStreams() throws IOException {
        cli.python(
                """
np.save('images.npy', 1 + np.random.rand(400, 2, 32, 32).astype('f4'))
json.dump([{'type': 'Polygon', 'coordinates': [[[-1, -1], [1, -1], [0, k / 1e3]]]} for k in range(1000)], open('many.geojson', 'w'))
""");
        ProcessBuilder process = cli.process(
                Cli.HOME,
                "unmix images.npy --wavelengths-nm 700,850 --pixel 2e-4 --regions many.geojson --table table.csv -o out.npy");
        process.environment().put("JAVA_OPTS", "-Xmx64m");
        Cli.Result result = Cli.finish(process);
        assertThat(result.exit()).as(result.err()).isZero();
        try (Stream<String> lines = Files.lines(file("table.csv"))) {
            assertThat(lines.count()).isEqualTo(1 + 400 * 4 * 1000);
        }
    }

    @Test
    void regionsOfImageJCoverItsPixels() throws IOException {
        Path imageJ = Path.of("/usr/share/java/ij.jar");
        Cli.require(Files.exists(imageJ), "libij-java is not installed");
        Cli.Result made = Cli.finish(new ProcessBuilder(
                        "java",
                        "-Djava.awt.headless=true",
                        "-cp",
                        imageJ.toString(),
                        Cli.RESOURCES.resolve("Rois.java").toString())
                .directory(cli.folder.toFile()));
        assertThat(made.exit()).as(made.err()).isZero();
        Setup setup = Setups.of(RingSensor.ring(8, 1e-2), 100, 64, 64);
        List<String> ours =
                Regions.read(cli.folder.resolve("set.zip"), setup, List.of()).table(setup, List.of()).regions().stream()
                        .map(region -> region.name() + " " + region.pixels())
                        .toList();
        assertThat(ours).hasSize(6).containsExactlyElementsOf(made.out().lines().toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "b'{\"features\": [{' | damaged",
                "b'[' * 100000 | damaged",
                "b' ' * 5000000 | over 4194304 bytes",
                "b'Iout' + bytes(20) | cut short",
                "b'{\"name\": \"' + bytes([0xcf, 0xee]) + b'\"}' | save it as UTF-8",
                "b'{\"geometry\": {\"type\": \"Point\", \"coordinates\": [0, 0]}}' | no polygon",
                "b'{\"features\": []}' | no regions"
            })
    void aBadFileOfRegionsIsRefused(String bytes, String cause) throws IOException {
        cli.python("np.save('images.npy', np.ones((2, 8, 8))); open('bad.geojson', 'wb').write(" + bytes + ")");
        Cli.Result result =
                cli.run("unmix @images.npy --wavelengths-nm 700,850 --pixel 1e-4 --regions @bad.geojson -o @out.h5");
        assertThat(result.exit()).as(result.err()).isEqualTo(2);
        assertThat(result.err()).contains(cause);
    }
}
