package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import patina.spi.FloatArray;

/** The viewer's page in a real browser. */
class ViewerIT extends Viewing {
    private static final String NAME = "<img src=x> it's.h5";

    @Tag(Cli.FULL)
    @ParameterizedTest
    @ValueSource(strings = {"chromium", "firefox"})
    void aScanIsFocusedSolvedMeasuredAndExported(String kind) throws IOException {
        try (Browser browser = new Browser(cli.folder, kind)) {
            OxygenIT.scan(cli, "arc");
            try (Served viewer = new Served(cli, "{} --pixel 1e-4", Files.move(file("scan.h5"), file(NAME)))) {
                browser.driver.get(viewer.address.toString());
                browser.settle();
                assertThat(browser.find("#name").getText()).isEqualTo(NAME);
                FloatArray before = Npy.read(browser.download("#export-npy", "shown.npy"));
                moveEverySlider(browser);
                assertThat(Samples.error(assertReproduced(browser), before)).isGreaterThan(0.3);
                browser.find("#reset").click();
                cancelAndRun(browser);
                assertReproduced(browser);
                measure(browser);
                assertThat(ImageIO.read(browser.download("#export-png", "image.png")
                                        .toFile())
                                .getWidth())
                        .isGreaterThan(300);
                browser.await(
                        "document.images.length === 0 && performance.getEntriesByType('resource').every(each => each.name.startsWith(location.href))");
            }
        }
    }

    private static void moveEverySlider(Browser browser) {
        browser.find("#frame").sendKeys(Keys.RIGHT);
        browser.find("#wavelength").sendKeys(Keys.DOWN);
        for (String slider : List.of("#zero", "#low", "#phase")) {
            browser.find(slider).sendKeys(Keys.RIGHT, Keys.RIGHT, Keys.RIGHT);
        }
        browser.find("#high").sendKeys(Keys.PAGE_DOWN);
        browser.settle();
        // A drag of 60 steps within one turn of the page's loop makes two requests: the first step's, and the last
        // one's.
        browser.driver.executeScript(
                """
   performance.clearResourceTimings();
   const slider = document.getElementById('speed');
   for (let speed = 1471; speed <= 1530; speed++) {
     slider.value = speed;
     slider.dispatchEvent(new Event('input'));
   }
   """);
        browser.settle();
        assertThat(
                        browser.driver.executeScript(
                                "return performance.getEntriesByType('resource').filter(each => each.name.endsWith('preview')).length"))
                .isEqualTo(2L);
    }

    private static void cancelAndRun(Browser browser) {
        browser.find("#solver").sendKeys("tv");
        WebElement iterations = browser.find("#option-iterations");
        iterations.clear();
        iterations.sendKeys("100000", Keys.ENTER);
        browser.await(
                "document.getElementById('job').textContent.includes('iteration') && document.getElementById('progress').value > 0");
        browser.find("#cancel").click();
        browser.await("document.getElementById('job').textContent === 'Job 1: Cancelled.'");
        iterations.clear();
        iterations.sendKeys("30", Keys.ENTER);
        browser.await("document.querySelector('#right .caption').textContent.startsWith('tv, iterations 30')");
        browser.settle();
    }

    /** The vessel of sO2 0.7 lies in row 32 and column 30, and the cursor starts at 32 and 32. */
    private void measure(Browser browser) throws IOException {
        browser.find("#quantity").sendKeys(Keys.DOWN);
        browser.settle();
        WebElement canvas = browser.find("#right canvas");
        canvas.sendKeys(Keys.LEFT, Keys.LEFT, Keys.ENTER);
        browser.await(
                "document.getElementById('spectrum-text').textContent.startsWith('At x -0.15, z 0.05 mm, by tv')");
        assertThat(browser.find("#right .readout").getText())
                .containsPattern("x -0.15 mm . z 0.05 mm . value 0\\.(69|7)");

        browser.find("#draw").sendKeys(Keys.ENTER);
        canvas.sendKeys(
                Keys.UP,
                Keys.LEFT,
                Keys.ENTER,
                Keys.RIGHT,
                Keys.RIGHT,
                Keys.RIGHT,
                Keys.ENTER,
                Keys.DOWN,
                Keys.DOWN,
                Keys.DOWN,
                Keys.ENTER,
                Keys.LEFT,
                Keys.LEFT,
                Keys.LEFT,
                Keys.ENTER,
                "f");
        browser.settle();
        browser.type("#region-rows input", "=<b>vessel");
        browser.find("#draw").click();
        new Actions(browser.driver)
                .moveToElement(canvas, -60, -60)
                .clickAndHold()
                .moveByOffset(70, 0)
                .moveByOffset(0, 70)
                .moveByOffset(-70, 0)
                .release()
                .perform();
        browser.settle();
        assertThat(browser.find("#region-rows").getText()).containsPattern("0\\.09 0\\.(69|7)");

        List<String> table = Files.readAllLines(browser.download("#export-table", "regions.csv"));
        assertThat(table)
                .hasSize(1 + 2 * 2 * (5 + 4))
                .anyMatch(line -> line.matches(NAME + ",1,2.5,'=<b>vessel,so2,0.09,9,0\\.(69|70).*,tv"));
        assertThat(browser.find("#course").isDisplayed()).isTrue();
    }

    @Test
    void theFormMarksWhatIsNeededAndBlamesTheRightField() throws IOException {
        cli.scans("np.save('data.npy', ball(RING, (1e-3, 0, 0)).T)");
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "data.npy")) {
            browser.open(viewer);
            assertThat(browser.text("#problem")).contains("Sampling rate").doesNotContain("--");
            browser.find("#field-sensor").sendKeys("a ring");
            browser.type("#field-sampling-rate", "20");
            browser.settle();
            assertThat(fieldsThatAre(browser, "required")).containsExactly("field-radius");

            browser.type("#field-pixel", "0.2");
            browser.type("#field-radius", "8000");
            browser.reload();
            browser.settle();
            browser.find("#apply").click();
            browser.idle();
            assertThat(browser.text("#error")).contains("Radius", "mm").doesNotContain("Pixel");
            assertThat(fieldsThatAre(browser, "invalid")).containsExactly("field-radius");

            browser.type("#field-radius", "8");
            browser.press("#apply");
            browser.type("#speed-number", "1490");
            browser.find("#solver").sendKeys("direct");
            browser.press("#run");
            browser.press("#setup summary");
            browser.type("#field-size", "31x33");
            browser.press("#apply");
            assertThat(browser.value("#speed-number")).isEqualTo("1490");
            assertThat(browser.text("#left .caption")).contains("1490 m/s", "31 x 33 of 0.2 mm");
            assertThat(browser.text("#right .caption")).contains("1490 m/s").doesNotContain("31 x 33");
            assertReproduced(browser);
        }
    }

    private static List<String> fieldsThatAre(Browser browser, String state) {
        return browser.driver.findElements(By.cssSelector("[aria-" + state + "=true]")).stream()
                .map(field -> field.getDomAttribute("id"))
                .toList();
    }
}
