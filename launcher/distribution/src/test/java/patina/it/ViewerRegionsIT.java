package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.interactions.Actions;

/** No region is lost. */
@Tag(Cli.FULL)
class ViewerRegionsIT extends Viewing {
    private static final String FLAGS = "lab --regions regions" + GRID;

    private void lab(String... names) throws IOException {
        ball(1);
        for (String name : names) {
            Path scan = file("lab/" + name);
            Files.createDirectories(scan.getParent());
            Files.copy(file("a.h5"), scan);
        }
        Files.createDirectories(file("regions"));
    }

    @Test
    void twoTabsAddUpAndEachEditCanBeUndone() throws IOException {
        lab("a.h5", "b.h5");
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, FLAGS)) {
            browser.open(viewer);
            String first = browser.driver.getWindowHandle();
            browser.driver.switchTo().newWindow(WindowType.TAB);
            browser.open(viewer);
            draw(browser, 4);
            browser.settle();
            browser.driver.switchTo().window(first);
            draw(browser, 6);
            draw(browser, 8);
            browser.settle();
            assertThat(regionNames(browser)).containsExactly("region 1", "region 2", "region 3");

            new Actions(browser.driver)
                    .click(browser.find("#region-rows button"))
                    .pause(150)
                    .click()
                    .perform();
            browser.settle();
            draw(browser, 10);
            browser.settle();
            assertThat(regionNames(browser)).containsExactly("region 2", "region 3", "region 4");
            browser.find("#region-rows input").sendKeys(Keys.END, " half");
            browser.reload();
            browser.settle();
            assertThat(file("regions/a.geojson")).content().contains("region 2 half");
            for (int i = 0; i < 3; i++) {
                browser.press("#undo");
            }
            assertThat(regionNames(browser)).containsExactlyInAnyOrder("region 1", "region 2", "region 3");

            draw(browser, 0);
            browser.idle();
            assertThat(browser.text("#error")).contains("encloses no pixel");
            for (int i = 0; i < 3; i++) {
                browser.press("#region-rows button");
            }
            browser.find("#draw").click();
            browser.find("#left canvas").sendKeys(Keys.ENTER);
            browser.press("#next");
            assertThat(browser.find("#draw").getDomAttribute("aria-pressed")).isEqualTo("false");
        }
        Cli.Result study = Cli.finish(cli.process(Cli.HOME, "study " + FLAGS + " --solver direct --workers 1 -o out"));
        assertThat(study.exit()).as(study.err()).isZero();
    }

    @Test
    void aFileThatCannotBeReadOrWrittenIsLeftAloneAndTheErrorStays() throws IOException {
        lab("a.h5", "sub/b.h5");
        Path damaged = Files.writeString(file("regions/a.geojson"), "{\"features\": [");
        Files.writeString(file("regions/sub"), "A file where the folder should be.");
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, FLAGS)) {
            browser.open(viewer);
            draw(browser, 6);
            browser.find("#contrast").sendKeys(Keys.RIGHT);
            browser.idle();
            assertThat(browser.text("#error")).contains("a.geojson", "damaged");
            assertThat(damaged).hasContent("{\"features\": [");

            browser.find("#next").click();
            browser.idle();
            draw(browser, 8);
            browser.idle();
            assertThat(browser.download("#save-regions", "b.geojson")).content().contains("region 1");
            browser.idle();
            assertThat(browser.text("#error")).contains("b.geojson", "Save");

            String foreign =
                    "{\"features\": [{\"type\": \"Point\"}, {\"type\": \"Polygon\", \"coordinates\": [[[0, 0], [1, 0], [0, 1]]]}]}";
            Files.writeString(damaged, foreign);
            browser.press("#previous");
            assertThat(regionNames(browser)).containsExactly("2", "region 1");
            assertThat(damaged).content().contains("region 1");
            assertThat(file("regions/a.geojson.1.original")).hasContent(foreign);
            browser.find("#next").click();
            browser.idle();
            assertThat(regionNames(browser)).containsExactly("region 1");
        }
    }

    @Test
    void manyCornersAreLoadedAndScansOfOneNameStayApart() throws IOException {
        lab("m1.h5", "m1.hdf5");
        cli.python(
                """
    turn = np.linspace(0, 2 * np.pi, 400, endpoint=False)
    rings = [(1 + i / 30) * np.c_[np.cos(turn), np.sin(turn)] for i in range(30)]
    json.dump({'features': [{'type': 'Polygon', 'coordinates': [ring.tolist()]} for ring in rings]}, open('many.geojson', 'w'))
    """);
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, FLAGS)) {
            browser.open(viewer);
            browser.find("#regions-file").sendKeys(file("many.geojson").toString());
            browser.await("document.querySelectorAll('#region-rows tr').length === 30");
            assertThat(browser.text("#region-rows")).doesNotContain("–");
            assertThat(file("regions/m1.h5.geojson")).exists();
            browser.press("#next");
            assertThat(regionNames(browser)).isEmpty();
        }
    }

    @Test
    void withoutAFolderTheyOutlastThePageWhichWarnsUntilTheyAreSaved() throws IOException {
        ball(1);
        String warns = "return !dispatchEvent(new Event('beforeunload', {cancelable: true}))";
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "a.h5" + GRID)) {
            browser.open(viewer);
            draw(browser, 6);
            browser.settle();
            assertThat(browser.driver.executeScript(warns)).isEqualTo(true);
            browser.driver.switchTo().newWindow(WindowType.TAB);
            browser.open(viewer);
            assertThat(regionNames(browser)).containsExactly("region 1");
            browser.download("#save-regions", "a.geojson");
            browser.settle();
            assertThat(browser.driver.executeScript(warns)).isEqualTo(false);
        }
    }
}
