package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import patina.spi.FloatArray;

/** Each image on the page is what its label says, whatever happens round its job. */
@Tag(Cli.FULL)
class ViewerJobsIT extends Viewing {
    private static final String RUNNING = "/[Ii]teration/.test(document.getElementById('job').textContent)";

    /** The ball's waves travel at 1500 m/s. */
    private static final String OUT_OF_FOCUS = "a.h5 --sound-speed 1440" + GRID;

    @Test
    void aCalibrationLastsUntilItIsDropped() throws IOException {
        ball(1);
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, OUT_OF_FOCUS)) {
            browser.open(viewer);
            browser.type("#low-number", "0.1");
            browser.press("#calibrate");
            String solver = browser.text("#right .caption").replaceFirst(",.*", ",");
            assertThat(browser.text("#left .caption")).startsWith(solver).contains("setup as given", "1440 m/s");
            assertThat(browser.text("#right .caption")).containsPattern(" found: .*, 1(49|50)[\\d.]+ m/s, 0.1 to");
            assertThat(browser.text("#found")).containsPattern("1(49|50)\\d m/s");
            assertThat(browser.text("#summary")).doesNotContain("1440");
            assertReproduced(browser);

            browser.find("#solver").sendKeys("tv");
            browser.press("#run");
            String label = browser.text("#right .caption");
            FloatArray calibrated = assertReproduced(browser);
            Path plan = browser.download("#save-plan", "a.plan.json");
            browser.find("#zero").sendKeys(Keys.RIGHT);
            browser.settle();
            assertThat(browser.text("#left .caption"))
                    .startsWith("direct, found")
                    .contains("time zero 0.25");
            browser.press("#reset");

            browser.press("#drop");
            browser.press("#run");
            assertThat(browser.text("#right .caption")).contains("1440 m/s, 0.1 to");
            assertThat(Samples.error(assertReproduced(browser), calibrated)).isGreaterThan(0.2);

            browser.find("#plan-file").sendKeys(plan.toString());
            browser.await("document.getElementById('job').textContent.includes('Loaded')");
            browser.press("#run");
            assertThat(browser.text("#right .caption")).isEqualTo(label);
            assertThat(Samples.error(assertReproduced(browser), calibrated)).isLessThan(1e-4);

            Files.writeString(plan, Files.readString(plan).substring(0, 300));
            browser.find("#plan-file").sendKeys(plan.toString());
            Browser.until("a refusal", () -> browser.text("#error").contains("a.plan.json is damaged"));
        }
    }

    @Test
    void aPlanOnTheCommandLineIsTheFirstCalibration() throws IOException {
        ball(1);
        cli.ok("plan @a.h5 --sound-speed auto --time-zero 1 --solver direct -o @plan.json" + GRID);
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "a.h5 --plan plan.json")) {
            browser.open(viewer);
            assertThat(browser.text("#left .caption")).contains("found: speed", "time zero 1", "31 x 31");
            assertThat(Samples.error(
                            assertReproduced(browser),
                            cli.array("reconstruct @a.h5 --plan @plan.json --wavelengths 0")))
                    .isLessThan(1e-4);
        }
    }

    @Test
    void jobsThatOverlapOrOutlastAReloadKeepTheirOwnLabels() throws IOException {
        ball(2);
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, OUT_OF_FOCUS)) {
            browser.open(viewer);
            browser.find("#solver").sendKeys("tv");
            browser.type("#option-iterations", "100000");
            browser.find("#run").click();
            browser.await(RUNNING);
            browser.reload();
            browser.await(RUNNING);
            assertThat(browser.value("#option-iterations")).isEqualTo("100000");

            browser.type("#option-iterations", "20");
            browser.driver.executeScript("for (const time of [1, 2]) document.getElementById('calibrate').click()");
            browser.settle();
            assertThat(browser.text("#job")).contains("Job 2: Cancelled.", "Job 3: Calibrated.");
            assertThat(browser.text("#right-source")).contains("3: tv").doesNotContain("1: tv", "2: tv");
            assertReproduced(browser);

            browser.type("#option-iterations", "600");
            browser.find("#run").click();
            browser.await(RUNNING);
            browser.type("#speed-number", "1470");
            browser.reload();
            browser.settle();
            assertThat(browser.text("#right .caption"))
                    .startsWith("tv, iterations 600")
                    .doesNotContain("1470");
            assertThat(browser.text("#left .caption")).contains("1470 m/s");
            assertReproduced(browser);

            browser.find("#frame").sendKeys(Keys.RIGHT);
            draw(browser, 6);
            browser.settle();
            assertThat(browser.text("#regions-text")).startsWith("Pressure at 700 nm in frame 1, by direct");
        }
    }

    @Test
    void anErrorStaysAndAnOldCommandGoes() throws IOException {
        ball(4);
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "a.h5" + GRID)) {
            browser.open(viewer);
            assertReproduced(browser);
            browser.type("#low-number", "0.5");
            browser.type("#high-number", "0.4");
            browser.find("#contrast").sendKeys(Keys.RIGHT);
            browser.find("#wavelength").sendKeys(Keys.DOWN);
            browser.idle();
            assertThat(browser.text("#error")).contains("band");
            assertThat(browser.text("#left .caption") + browser.value("#command"))
                    .isEmpty();
            browser.type("#high-number", "4");
            browser.settle();

            browser.press("#stages summary");
            browser.press("#prior-tv");
            browser.press("#prior-tv");
            browser.press("#preprocessor-average");
            browser.type("#preprocessor-average-frames", "2");
            browser.find("#solver").sendKeys("direct");
            browser.find("#frame").sendKeys(Keys.RIGHT);
            browser.press("#run");
            assertThat(browser.text("#right .caption"))
                    .contains("stage average")
                    .doesNotContain("prior");
            assertReproduced(browser, "shown.npy", all -> all.frame(1).frame(1));
            assertThat(browser.text("#command-text")).contains("frame 1 of wavelength 1 of image.npy");
        }
    }

    @Test
    void theCourseOverAllFramesIsOfTheRegionsThatAreThere() throws IOException {
        ball(3);
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "a.h5" + GRID)) {
            browser.open(viewer);
            draw(browser, 6);
            draw(browser, 8);
            browser.settle();
            browser.find("#solver").sendKeys("tv");
            browser.type("#option-iterations", "200");
            browser.press("#all");
            browser.press("#run");
            browser.find("#series").click();
            browser.await(RUNNING);
            browser.press("#region-rows button");
            assertThat(browser.text("#job")).contains("Job 2: Cancelled.", "Job 3: Measured.");
            browser.find("#frame").sendKeys(Keys.RIGHT);
            browser.settle();
            assertThat(browser.find("#course-text").getText()).contains("Pressure at 700 nm, by tv");

            assertThat(Files.readAllLines(browser.download("#export-table", "regions.csv")))
                    .hasSize(1 + 3 * (2 + 4))
                    .noneMatch(line -> line.contains("region 1"));
            browser.type("#region-rows input", "other");
            browser.settle();
            assertThat(browser.find("#course").isDisplayed()).isFalse();
        }
    }
}
