package dev.lensfx.studio.browser;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Mouse;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.options.BoundingBox;
import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** {@code lensfx studio} in a process of its own, and its page in Chromium. */
final class BrowserSession implements AutoCloseable {
    private static final Path CHROMIUM = Path.of(System.getenv().getOrDefault("LENSFX_CHROMIUM", "/usr/bin/chromium"));

    final Process studio;
    final Page segment;
    final List<String> complaints = new ArrayList<>();
    private final Playwright playwright;

    /** The command starts the studio. */
    BrowserSession(List<String> command, Path folder) throws IOException {
        Fixtures.require(Files.exists(CHROMIUM), "Chromium at " + CHROMIUM);
        this.playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        this.studio = new ProcessBuilder(Stream.concat(command.stream(), Stream.of("--no-browser", "-q"))
                        .toList())
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            this.segment = open();
            settle();
        } catch (IOException | RuntimeException failure) {
            close();
            throw failure;
        }
    }

    private Page open() throws IOException {
        String address = Objects.requireNonNull(studio.inputReader().readLine(), "the studio printed no address");
        Page opened = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions().setExecutablePath(CHROMIUM))
                .newContext(new Browser.NewContextOptions()
                        .setViewportSize(1366, 768)
                        .setPermissions(List.of("clipboard-read", "clipboard-write")))
                .newPage();
        opened.setDefaultTimeout(180_000);
        opened.onPageError(complaints::add);
        opened.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) {
                complaints.add(message.text());
            }
        });
        opened.navigate(address);
        return opened;
    }

    /** Waits until the newest picture is shown. */
    void settle() {
        segment.waitForSelector("body[aria-busy=false]");
    }

    /** In fractions of the element. */
    void drag(String selector, double... places) {
        BoundingBox box = segment.locator(selector).boundingBox();
        for (int index = 0; index < places.length; index += 2) {
            segment.mouse()
                    .move(
                            box.x + places[index] * box.width,
                            box.y + places[index + 1] * box.height,
                            new Mouse.MoveOptions().setSteps(index == 0 ? 1 : 8));
            if (index == 0) {
                segment.mouse().down();
            }
        }
        segment.mouse().up();
        settle();
    }

    void click(double x, double y) {
        drag("#frame", x, y);
    }

    void drop(Path... files) throws IOException {
        List<List<String>> contents = new ArrayList<>();
        for (Path file : files) {
            contents.add(List.of(
                    file.getFileName().toString(), Base64.getEncoder().encodeToString(Files.readAllBytes(file))));
        }
        segment.evaluate("""
                files => {
                  const dataTransfer = new DataTransfer();
                  for (const [name, text] of files) {
                    const bytes = Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
                    dataTransfer.items.add(new File([bytes], name));
                  }
                  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
                }""", contents);
        settle();
    }

    /** What the page's picture holds, at its own size. */
    Image shown() {
        String png = (String) segment.evaluate("""
                () => {
                  const picture = document.getElementById("picture"), canvas = document.createElement("canvas");
                  Object.assign(canvas, {width: picture.naturalWidth, height: picture.naturalHeight});
                  canvas.getContext("2d", {alpha: false}).drawImage(picture, 0, 0);
                  return canvas.toDataURL().split(",")[1];
                }""");
        Image rgba = Images.read(Base64.getDecoder().decode(png));
        return Pictures.paint(rgba.width(), rgba.height(), 3, rgba.type(), rgba::sample);
    }

    Path save(String button, Path folder) {
        Download download = segment.waitForDownload(() -> segment.click(button));
        Path file = folder.resolve(download.suggestedFilename());
        download.saveAs(file);
        return file;
    }

    String copy(String button) {
        segment.click(button);
        segment.waitForSelector(button + ":text('Copied')");
        return (String) segment.evaluate("navigator.clipboard.readText()");
    }

    @Override
    public void close() {
        playwright.close();
        studio.destroy();
        studio.onExit().join();
    }
}
