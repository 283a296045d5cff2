package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import patina.spi.FloatArray;

/** The page's ways to look at an image. */
@Tag(Cli.FULL)
class ViewerLookIT extends Viewing {
    /** The brightest red in the upper and in the lower half of the left image. */
    private static final String PEAKS =
            """
    const canvas = document.querySelector('#left canvas'), {width, height} = canvas, peaks = [0, 0];
    const {data} = canvas.getContext('2d').getImageData(0, 0, width, height), middle = (width - 24) >> 1;
    for (let y = (height >> 1) - 130; y < (height >> 1) + 130; y++) for (let x = middle - 9; x < middle + 9; x++)
      peaks[+(y > height / 2 - 40)] = Math.max(peaks[+(y > height / 2 - 40)], data[4 * (y * width + x)]);
    return peaks;
    """;

    @Test
    void playAndThePositionKeepTheFocus() throws IOException {
        cli.scans(
                "patato('a.h5', vessel(.7, np.outer(1 + np.arange(6), [1, 1])), **{'Z-POS': np.outer([10., 11.] * 3, [1, 1])})");
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "a.h5" + GRID)) {
            browser.open(viewer);
            browser.type("#speed-number", "1490");
            FloatArray first = assertReproduced(browser);
            draw(browser, 6);
            browser.find("#play").click();
            browser.await("document.getElementById('frame').value === '2'");
            browser.await("document.getElementById('frame').value === '0'");
            browser.press("#play");
            browser.find("#frame").sendKeys(Keys.END);
            browser.find("#position").sendKeys(Keys.RIGHT);
            browser.settle();
            assertThat(browser.text("#position-text")).isEqualTo("11 mm");
            assertThat(regionNames(browser)).isEmpty();
            assertThat(assertReproduced(browser).statistics().getMax()
                            / first.statistics().getMax())
                    .isCloseTo(6, within(1e-3));

            browser.find("#position").sendKeys(Keys.LEFT);
            browser.settle();
            new Actions(browser.driver).sendKeys(Keys.RIGHT).perform();
            browser.settle();
            assertThat(browser.text("#position-text")).isEqualTo("11 mm");
        }
    }

    /** Two equal balls lie in a ring: one at its centre, and one 2.2 mm above that. */
    @Test
    void theGainFollowsTheDepthAndTheRulerHoldsOnAnyGrid() throws IOException {
        cli.scans("patato('a.h5', (ball(RING, (0, 0, 0)) + ball(RING, (0, -2.2e-3, 0)))[None, None])");
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "a.h5" + GRID)) {
            browser.open(viewer);
            browser.press("#more summary");
            browser.find("#map").sendKeys("grey");
            browser.find("#contrast").sendKeys(Keys.HOME);
            double[] plain = numbers(browser, PEAKS);
            browser.type("#gain", "20");
            browser.settle();
            double[] raised = numbers(browser, PEAKS);
            assertThat(raised[0] / raised[1] / (plain[0] / plain[1]))
                    .isCloseTo(Math.pow(10, -20 * 0.22 / 20), within(0.04));
            assertReproduced(browser);

            browser.press("#ruler");
            Actions drag = new Actions(browser.driver);
            drag.moveToElement(browser.find("#left canvas"), -100, 0).perform();
            double from = Double.parseDouble(browser.text("#left .readout").split(" ")[1]);
            drag.clickAndHold().moveByOffset(180, 0).release().perform();
            double to = Double.parseDouble(browser.text("#left .readout").split(" ")[1]);
            String length = browser.text("#ruler-text");
            assertThat(Double.parseDouble(length.replace(" mm", ""))).isCloseTo(to - from, within(0.2));
            browser.press("#setup summary");
            browser.type("#field-pixel", "0.3");
            browser.press("#apply");
            assertThat(browser.text("#ruler-text")).isEqualTo(length);
        }
    }

    @Test
    void oxygenComesWithTheWarningOfUnmixAndARangeOfShares() throws IOException {
        cli.scans("patato('a.h5', vessel(.7, [[1, 1]]), irf=np.exp(-0.5 * (np.arange(200) - 100.0) ** 2))");
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "a.h5" + GRID)) {
            browser.open(viewer);
            assertThat(browser.text("#warning")).doesNotContain("shift sO2");
            browser.find("#quantity").sendKeys(Keys.DOWN);
            browser.press("#more summary");
            assertThat(browser.text("#warning")).contains("shift sO2");
            browser.find("#threshold").sendKeys(Keys.RIGHT, Keys.RIGHT);
            assertThat(browser.text("#threshold-text")).isEqualTo("2 %");
            browser.type("#so2-low", "60");
            assertThat(browser.text("#error")).contains("between 0 and 1");
            browser.type("#so2-low", "0.6");
            FloatArray shown = Npy.read(browser.download("#export-npy", "shown.npy"));
            runExport(browser);
            assertThat(browser.text("#command-text")).contains("so2 of unmixed.h5");
            assertThat(shown.isMissing()).isFalse();
            cli.python(
                    "np.testing.assert_allclose(h5py.File('unmixed.h5')['so2'][()].squeeze(), np.load('shown.npy'), atol=1e-5)");
        }
    }

    @Test
    void aPlaneIsAskedAboutAndShownInLinkedSlicesAndProjections() throws IOException {
        cli.save(
                "p0.npy",
                FloatArray.generate(
                        i -> Math.exp(
                                -(Math.pow(i / 320 - 5, 2) + Math.pow(i / 20 % 16 - 8, 2) + Math.pow(i % 20 - 13, 2))
                                        / 3),
                        12,
                        16,
                        20));
        cli.ok("simulate @p0.npy --sensor plane --pixel 1e-4 --dt 25e-9 --forward fft-exact -o @data.npy");
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "data.npy --pixel 1e-4 --dt 25e-9")) {
            browser.open(viewer);
            assertThat(browser.find("#work").isDisplayed()).isFalse();
            browser.press("#is-plane");
            browser.find("#slice").sendKeys(Keys.HOME, Keys.RIGHT.toString().repeat(5));
            assertReproduced(browser, "shown-slice-5-along-z.npy", volume -> volume.frame(5));
            assertThat(browser.text("#command-text")).contains("slice 5 along z, at 0.5 mm");

            browser.find("#left canvas").sendKeys(Keys.RIGHT, Keys.RIGHT, Keys.RIGHT, Keys.ENTER);
            browser.find("#left canvas:nth-child(4)").sendKeys(Keys.HOME);
            assertReproduced(browser, "shown-slice-13-along-x.npy", volume -> volume.permute(2, 0, 1)
                    .frame(13));
            browser.find("#left canvas:nth-child(2)").sendKeys(Keys.HOME);
            assertReproduced(browser, "shown-maximum-along-z.npy", ViewerLookIT::maximum);

            browser.press("#more summary");
            browser.press("#projection");
            browser.find("#left canvas:nth-child(3)").sendKeys(Keys.HOME);
            assertReproduced(browser, "shown-maximum-along-y.npy", volume -> maximum(volume.permute(1, 0, 2)));
            double[] deepest = numbers(
                    browser,
                    """
    return import('./server.js').then(async ({ask, plane}) => {
      const {id} = await ask('preview', {frame: 0, wavelength: 0});
      const {values} = await plane('image', {id, wavelength: 0, quantity: '', axis: 0, projection: true, gain: 0, depths: true});
      return [values[8 * 20 + 13]];
    });
    """);
            assertThat(deepest[0]).isCloseTo(0.5, within(1e-6));

            browser.find("#solver").sendKeys("direct");
            browser.press("#calibrate");
            assertThat(browser.text("#job")).contains("Nothing found");
            assertThat(browser.text("#right .caption")).contains("setup as given");
        }
    }

    private static FloatArray maximum(FloatArray volume) {
        int layer = volume.size(1) * volume.size(2);
        return FloatArray.generate(
                i -> IntStream.range(0, volume.size(0))
                        .mapToDouble(slice -> volume.values()[slice * layer + i])
                        .max()
                        .orElseThrow(),
                volume.size(1),
                volume.size(2));
    }

    @Test
    void theStepperAndTheImageHaveRoomFromEightHundredPixels() throws IOException {
        cli.scans(
                """
    for group in 'control', 'treated':
        os.makedirs(folder := f'lab/{group}/a-mouse-with-a-very-long-name-indeed/2026-03-14-in-the-afternoon')
        patato(folder + '/Scan_1.h5', vessel(.7, [[1, 1]]))
    """);
        try (Browser browser = new Browser(cli.folder);
                Served viewer = new Served(cli, "lab" + GRID)) {
            browser.open(viewer);
            browser.press("#more summary");
            for (int width : List.of(800, 1100, 1920)) {
                browser.driver.manage().window().setSize(new Dimension(width, 560));
                double[] room = numbers(
                        browser,
                        """
    scrollTo(0, 0);
    const free = ['scans', 'next'].filter((id) => {
      const box = document.getElementById(id).getBoundingClientRect();
      return document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)?.id === id;
    });
    const page = document.documentElement;
    return [free.length, page.scrollWidth - page.clientWidth, document.querySelector('#left canvas').clientHeight];
    """);
                assertThat(room).as("at %d pixels", width).startsWith(2, 0);
                assertThat(room[2]).isGreaterThan(250);
            }
        }
    }
}
