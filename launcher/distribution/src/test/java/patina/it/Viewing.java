package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import patina.spi.FloatArray;

/** A test of the viewer's page. */
abstract class Viewing extends Driven {
    /** The grid of the balls that scans.py makes. */
    static final String GRID = " --size 31x31 --pixel 2e-4";

    /** Writes a.h5, a ball of blood at two wavelengths that brightens from frame to frame. */
    void ball(int frames) throws IOException {
        cli.scans("patato('a.h5', vessel(.7, np.outer(1 + np.arange(%d), [1, 1])))".formatted(frames));
    }

    /** Runs the command that the page exports, and compares its image with the values on screen. */
    FloatArray assertReproduced(Browser browser) throws IOException {
        return assertReproduced(browser, "shown.npy", UnaryOperator.identity());
    }

    /** The same for values of another name, which are some part of the command's output. */
    FloatArray assertReproduced(Browser browser, String name, UnaryOperator<FloatArray> part) throws IOException {
        FloatArray shown = Npy.read(browser.download("#export-npy", name));
        runExport(browser);
        FloatArray again = part.apply(Npy.read(file("image.npy")));
        assertThat(Samples.error(FloatArray.of(again.values(), shown.shape()), shown))
                .isLessThan(1e-4);
        return shown;
    }

    void runExport(Browser browser) throws IOException {
        try (Stream<Path> files = Files.list(cli.folder)) {
            files.filter(path -> path.toString().matches(".*-\\p{XDigit}{8}\\..*|.*/image.npy"))
                    .forEach(path -> path.toFile().delete());
        }
        browser.find("#export-setup").click();
        browser.idle();
        String command = browser.value("#command");
        Pattern.compile("--(?:plan|regions) (\\S+)")
                .matcher(command)
                .results()
                .forEach(name -> browser.saved(name.group(1)));
        Cli.Result result = Cli.finish(cli.shell(command));
        assertThat(result.exit()).as(result.err()).isZero();
    }

    /** Draws a triangle by the keyboard, from where the cursor is, with sides of so many pixels. */
    static void draw(Browser browser, int side) {
        browser.find("#draw").click();
        browser.find("#left canvas")
                .sendKeys(
                        Keys.ENTER,
                        Keys.RIGHT.toString().repeat(side),
                        Keys.ENTER,
                        Keys.DOWN.toString().repeat(side),
                        Keys.ENTER,
                        Keys.UP.toString().repeat(side) + Keys.LEFT.toString().repeat(side),
                        "f");
    }

    static List<String> regionNames(Browser browser) {
        return browser.driver.findElements(By.cssSelector("#region-rows input")).stream()
                .map(input -> input.getDomProperty("value"))
                .toList();
    }

    /** Returns the numbers that a script gives. */
    static double[] numbers(Browser browser, String script) {
        return Arrays.stream(((List<?>) browser.driver.executeScript(script)).toArray())
                .mapToDouble(each -> ((Number) each).doubleValue())
                .toArray();
    }
}
