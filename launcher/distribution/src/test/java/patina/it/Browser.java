package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;
import org.openqa.selenium.remote.RemoteWebDriver;

/** The installed Chromium or Firefox, headless, with its own networking off and no way to resolve a name. */
final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    final RemoteWebDriver driver;

    private final Path downloads;

    Browser(Path downloads) {
        this(downloads, "chromium");
    }

    Browser(Path downloads, String kind) {
        this.downloads = downloads;
        driver = kind.equals("firefox") ? firefox(downloads) : chromium(downloads);
    }

    private static RemoteWebDriver firefox(Path downloads) {
        FirefoxOptions options = new FirefoxOptions()
                .setBinary(Cli.tool("firefox-esr"))
                .addArguments("--headless", "--width=1366", "--height=900")
                .addPreference("network.dns.disabled", true)
                .addPreference("network.captive-portal-service.enabled", false)
                .addPreference("network.connectivity-service.enabled", false)
                .addPreference("browser.download.folderList", 2)
                .addPreference("browser.download.dir", downloads.toString())
                .addPreference("browser.download.alwaysOpenPanel", false);
        return new FirefoxDriver(
                new GeckoDriverService.Builder()
                        .usingDriverExecutable(Cli.tool("geckodriver").toFile())
                        .build(),
                options);
    }

    private static RemoteWebDriver chromium(Path downloads) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Cli.tool("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--window-size=1366,900",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
                .setExperimentalOption(
                        "prefs",
                        Map.of(
                                "download.default_directory",
                                downloads.toString(),
                                "profile.default_content_setting_values.automatic_downloads",
                                1));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Cli.tool("chromedriver").toFile())
                        .build(),
                options);
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** Returns an element's text, whether it is in view or not. */
    String text(String selector) {
        return find(selector).getDomProperty("textContent");
    }

    String value(String selector) {
        return find(selector).getDomProperty("value");
    }

    /** Replaces what an input holds, and leaves it. */
    void type(String selector, String text) {
        // After Ctrl+A, Firefox's driver would hold the Ctrl key for good.
        WebElement input = find(selector);
        driver.executeScript("arguments[0].focus(); arguments[0].select()", input);
        input.sendKeys(Keys.DELETE, text, Keys.TAB);
    }

    void open(Served viewer) {
        driver.get(viewer.address.toString());
        idle();
    }

    void reload() {
        driver.navigate().refresh();
    }

    /** Clicks, and waits for all that follows. */
    void press(String selector) {
        find(selector).click();
        settle();
    }

    /** Waits until the page has caught up with its controls, whatever errors it shows. */
    void idle() {
        until("the page", () -> "false".equals(driver.executeScript("return document.body.ariaBusy")));
    }

    /** Waits for a condition in JavaScript, and fails with the page's own error if it shows one. */
    void await(String condition) {
        until(condition, () -> {
            assertThat(find("#error").getText()).isEmpty();
            return Boolean.TRUE.equals(driver.executeScript("return Boolean(" + condition + ")"));
        });
    }

    /** Waits until the page has caught up with its controls. */
    void settle() {
        idle();
        assertThat(text("#error")).isEmpty();
    }

    /** Presses a button, and returns the file that it saves. */
    Path download(String button, String name) throws IOException {
        Path file = downloads.resolve(name);
        Files.deleteIfExists(file);
        find(button).sendKeys(" ");
        return saved(name);
    }

    /** Waits for a file that the page saves. */
    Path saved(String name) {
        Path file = downloads.resolve(name);
        until(name, () -> file.toFile().length() > 0);
        return file;
    }

    static void until(String what, BooleanSupplier condition) {
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - end).as("waiting for " + what).isNegative();
            LockSupport.parkNanos(30_000_000);
        }
    }

    @Override
    public void close() {
        driver.quit();
    }
}
