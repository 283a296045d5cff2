package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import patina.spi.FloatArray;

/** The viewer's page in a real browser. */
class ViewerIT extends Driven {
    private static final String NAME = "<img src=x> it's.h5";

    /** Runs the command that the page exports, and compares its image with the values on screen. */
    private FloatArray assertReproduced(Browser browser) throws IOException {
        FloatArray shown = Npy.read(browser.download("#export-npy", "shown.npy"));
        browser.download("#export-setup", "setup.toml");
        Cli.Result result = Cli.finish(cli.shell(browser.find("#command").getDomProperty("value")));
        assertThat(result.exit()).as(result.err()).isZero();
        assertThat(Samples.error(FloatArray.of(Npy.read(file("image.npy")).values(), shown.shape()), shown))
                .isLessThan(1e-4);
        return shown;
    }

    @Tag(Cli.FULL)
    @Test
    void aScanIsFocusedSolvedMeasuredAndExported() throws IOException {
        try (Browser browser = new Browser(cli.folder)) {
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
        browser.await("document.getElementById('job').textContent === 'Cancelled.'");
        iterations.clear();
        iterations.sendKeys("30", Keys.ENTER);
        browser.await("document.querySelector('#right select').value.startsWith('1: tv, iterations 30')");
        browser.settle();
    }

    /** The vessel of sO2 0.7 lies in row 32 and column 30, and the cursor starts at 32 and 32. */
    private void measure(Browser browser) throws IOException {
        browser.find("#quantity").sendKeys(Keys.DOWN);
        browser.settle();
        WebElement canvas = browser.find("#right canvas");
        canvas.sendKeys(Keys.LEFT, Keys.LEFT, Keys.ENTER);
        browser.await("document.getElementById('spectrum-text').textContent === 'at x -0.15, z 0.05 mm'");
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
        browser.find("#region-rows input").sendKeys(Keys.chord(Keys.CONTROL, "a"), "=<b>vessel", Keys.TAB);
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
                .anyMatch(line -> line.matches("1,2.5,'=<b>vessel,so2,0.09,9,0\\.(69|70).*"));
        assertThat(browser.find("#course").isDisplayed()).isTrue();
    }

    @Test
    void aBareArrayIsAskedForItsValuesAndAVolumeHasSlices() throws IOException {
        cli.save("data.npy", FloatArray.generate(i -> Math.sin(i * 0.37), 24, 9, 10));
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "data.npy")) {
            browser.driver.get(viewer.address.toString());
            browser.await("document.getElementById('problem').textContent.includes('--sampling-rate')");
            browser.find("#field-sampling-rate").sendKeys("20e6");
            browser.find("#field-sensor").sendKeys("plane");
            browser.find("#field-pitch").sendKeys("1e-4", Keys.ENTER);
            browser.settle();
            browser.find("#slice").sendKeys(Keys.HOME, Keys.RIGHT, Keys.RIGHT);
            browser.settle();
            assertThat(browser.find("#slice-text").getText()).isEqualTo("z 0.2 mm");
            assertThat(Samples.error(
                            Npy.read(browser.download("#export-npy", "shown.npy")),
                            cli.array(
                                            "reconstruct @data.npy --sensor plane --pitch 1e-4 --sampling-rate 20e6 --solver direct")
                                    .frame(2)))
                    .isLessThan(1e-5);
        }
    }
}
