package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.ToDoubleFunction;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Drawing regions on a folder of scans, in a real browser. */
class ViewerStudyIT extends Driven {
    private static final String FLAGS = "lab --size 31x31 --pixel 2e-4 --regions regions";

    @BeforeEach
    void makeScans() throws IOException {
        cli.scans(
                """
    for mouse, so2 in (('<b>a', .6), ('c', .8)):
        os.makedirs('lab/' + mouse)
        patato(f'lab/{mouse}/Scan_1.h5', vessel(so2, [[1, 1], [1, 1]]))
    open('lab/b.h5', 'w').write('damaged')
    patato('outside.h5', vessel(.5, [[1, 1]]))
    os.symlink('../outside.h5', 'lab/link.h5')
    """);
    }

    /** Draws round the vessel, which lies five pixels to the right of where the cursor starts. */
    private static void draw(Browser browser) {
        browser.find("#draw").sendKeys(Keys.ENTER);
        String right = Keys.RIGHT.toString();
        browser.find("#left canvas")
                .sendKeys(
                        right.repeat(3),
                        Keys.UP,
                        Keys.UP,
                        Keys.ENTER,
                        right.repeat(5),
                        Keys.ENTER,
                        Keys.DOWN.toString().repeat(5),
                        Keys.LEFT,
                        Keys.LEFT,
                        Keys.ENTER,
                        "f");
        browser.settle();
        browser.type("#region-rows input", "<i>vessel");
        browser.settle();
    }

    @Tag(Cli.FULL)
    @Test
    void regionsOutlastAReloadAndAStepAndGiveTheStudysNumbers() throws IOException {
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, FLAGS)) {
            browser.driver.get(viewer.address.toString());
            browser.settle();
            assertThat(browser.find("#scans").getText().lines()).containsExactly("<b>a/Scan_1", "b", "c/Scan_1");
            browser.find("#quantity").sendKeys(Keys.DOWN);
            draw(browser);
            browser.find("#solver").sendKeys("tv");
            browser.press("#run");
            String shown = browser.find("#region-rows").getText();

            browser.driver.navigate().refresh();
            browser.settle();
            assertThat(browser.text("#right .caption")).startsWith("tv");
            assertThat(browser.find("#quantity").getDomProperty("value")).isEqualTo("so2");
            assertThat(browser.find("#region-rows").getText()).contains(shown.substring(0, shown.indexOf(' ') + 4));
            assertThat(browser.download("#save-regions", "Scan_1.geojson"))
                    .hasSameTextualContentAs(file("regions/<b>a/Scan_1.geojson"));
            assertThat(ImageIO.read(browser.download("#export-figure", "figure.png")
                                    .toFile())
                            .getWidth())
                    .isGreaterThan(1500);

            browser.find("#next").click();
            browser.await("document.getElementById('problem').textContent.includes('b.h5')");
            browser.find("#next").click();
            browser.await("document.getElementById('scans').value === '2' && document.body.ariaBusy === 'false'");
            assertThat(browser.find("#region-rows").getText()).isEmpty();
            browser.find("#regions-file").sendKeys(file("Scan_1.geojson").toString());
            browser.await(
                    "document.querySelector('#region-rows input')?.value === '<i>vessel' && !document.querySelector('i, b')");
            browser.settle();
            List<String> table = Files.readAllLines(browser.download("#export-table", "regions.csv"));
            browser.press("#export-setup");
            assertThat(browser.value("#command")).containsPattern("--regions Scan_1-\\w+.geojson");

            assertThat(Cli.finish(cli.process(Cli.HOME, "study " + FLAGS + " --solver direct --workers 1 -o out"))
                            .exit())
                    .isEqualTo(2);
            ToDoubleFunction<String> mean =
                    line -> Double.parseDouble(line.replaceFirst(".*,so2,[^,]*,[^,]*,([^,]*),.*", "$1"));
            assertThat(Files.readAllLines(file("out/regions.csv")).stream()
                                    .filter(line -> line.matches("c/Scan_1.h5,0,.*,so2,.*"))
                                    .mapToDouble(mean)
                                    .sum()
                            - table.stream()
                                    .filter(line -> line.matches("c/Scan_1.h5,0,.*,so2,.*"))
                                    .mapToDouble(mean)
                                    .sum())
                    .isBetween(-1e-5, 1e-5);
            assertThat(table.get(0))
                    .isEqualTo(Files.readAllLines(file("out/regions.csv")).get(0) + ",solver");
            assertThat(table).anyMatch(line -> line.matches("c/Scan_1.h5,0,,<i>vessel,so2,.*,0\\.(79|8).*"));
        }
    }

    @Test
    void nothingOutsideTheFoldersIsReached() throws IOException {
        Files.createDirectories(file("elsewhere"));
        Files.createSymbolicLink(Files.createDirectories(file("regions")).resolve("<b>a"), file("elsewhere"));
        try (Served viewer = new Served(cli, FLAGS)) {
            assertThat(viewer.said).anyMatch(line -> line.contains("leaving out link.h5"));
            viewer.post("preview", "{'frame': 0, 'wavelength': 0}");
            String triangle = "'id': 1, 'corners': [{'x': 0, 'y': 0}, {'x': 2, 'y': 0}, {'x': 0, 'y': 2}]}";
            assertThat(viewer.post("add-region", "{'index': 0, " + triangle)).contains("leads out");
            assertThat(file("elsewhere")).isEmptyDirectory();
            Files.writeString(
                    file("elsewhere/Scan_1.geojson"),
                    "{'properties': {'name': 'secret'}, 'type': 'Polygon', 'coordinates': [[[0, 0], [1, 0], [0, 1]]]}"
                            .replace('\'', '"'));
            assertThat(viewer.post("regions", "{}")).contains("leads out").doesNotContain("secret");
            assertThat(viewer.post("add-region", "{'index': 2, " + triangle))
                    .startsWith("HTTP/1.1 409")
                    .contains("another scan");
            assertThat(viewer.post("step", "{'to': 3}")).startsWith("HTTP/1.1 400");
            assertThat(viewer.post("step", "{'to': '../outside.h5'}")).startsWith("HTTP/1.1 400");
            Files.delete(file("lab/c/Scan_1.h5"));
            Files.createSymbolicLink(file("lab/c/Scan_1.h5"), file("outside.h5"));
            assertThat(viewer.post("step", "{'to': 2}"))
                    .startsWith("HTTP/1.1 403")
                    .contains("leads out");
        }
    }
}
