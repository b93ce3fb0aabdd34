package dev.lensfx.studio.browser;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import dev.lensfx.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One browser for all tests, as it is slow to start. It ends with the JVM. */
final class Chromium {
    private static final Path PROGRAM = Path.of(System.getenv().getOrDefault("LENSFX_CHROMIUM", "/usr/bin/chromium"));
    private static @Nullable Browser browser;

    private Chromium() {}

    /** A browser profile of its own, with a window of so many CSS pixels. */
    static synchronized BrowserContext newWindow(int width, int height, double density) {
        Fixtures.require(Files.exists(PROGRAM), "Chromium at " + PROGRAM);
        if (browser == null) {
            Playwright playwright = Playwright.create(
                    new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
            Runtime.getRuntime().addShutdownHook(new Thread(playwright::close));
            browser = playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(PROGRAM));
        }
        return browser.newContext(new Browser.NewContextOptions()
                .setViewportSize(width, height)
                .setDeviceScaleFactor(density)
                .setPermissions(List.of("clipboard-read", "clipboard-write")));
    }
}
