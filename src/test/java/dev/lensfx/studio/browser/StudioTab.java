package dev.lensfx.studio.browser;

import com.google.gson.Gson;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Mouse;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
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

/** The studio's page in one tab, and what a user does there. Each action waits until the page has finished with it. */
final class StudioTab {
    final Page page;

    /** Script errors, and violations of the content security policy. */
    final List<String> complaints = new ArrayList<>();

    /** The form of each request for a picture. */
    final List<String> renders = new ArrayList<>();

    StudioTab(BrowserContext window, String address) {
        page = window.newPage();
        page.setDefaultTimeout(120_000);
        page.onPageError(complaints::add);
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) {
                complaints.add(message.text());
            }
        });
        page.onRequest(request -> {
            if (request.url().endsWith("/render")) {
                renders.add(request.postData());
            }
        });
        page.navigate(address);
        settle();
    }

    /** Waits until the newest picture is shown. */
    void settle() {
        page.waitForSelector("body[aria-busy=false]");
    }

    /** In fractions of the element. */
    void drag(String selector, double... places) {
        BoundingBox box = page.locator(selector).boundingBox();
        for (int index = 0; index < places.length; index += 2) {
            page.mouse()
                    .move(
                            box.x + places[index] * box.width,
                            box.y + places[index + 1] * box.height,
                            new Mouse.MoveOptions().setSteps(index == 0 ? 1 : 8));
            if (index == 0) {
                page.mouse().down();
            }
        }
        page.mouse().up();
        settle();
    }

    void click(double x, double y) {
        drag("#frame", x, y);
    }

    void click(String selector) {
        page.click(selector);
        settle();
    }

    void press(String... keys) {
        for (String key : keys) {
            page.keyboard().press(key);
        }
        settle();
    }

    void drop(Path... files) throws IOException {
        transfer("new DragEvent('drop', {dataTransfer, bubbles: true})", files);
    }

    void paste(Path file) throws IOException {
        transfer("new ClipboardEvent('paste', {clipboardData: dataTransfer, bubbles: true})", file);
    }

    private void transfer(String event, Path... files) throws IOException {
        List<List<String>> contents = new ArrayList<>();
        for (Path file : files) {
            contents.add(List.of(
                    file.getFileName().toString(), Base64.getEncoder().encodeToString(Files.readAllBytes(file))));
        }
        page.evaluate("""
                files => {
                  const dataTransfer = new DataTransfer();
                  for (const [name, text] of files) {
                    const bytes = Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
                    dataTransfer.items.add(new File([bytes], name));
                  }
                  document.body.dispatchEvent(%s);
                }""".formatted(event), contents);
        settle();
    }

    /** The preview, at its own size. */
    Image shown() {
        return layer("after-picture");
    }

    /** What is on the screen where the picture lies. */
    Image screenshot() {
        BoundingBox box = page.locator("#frame").boundingBox();
        return Images.read(page.screenshot(new Page.ScreenshotOptions().setClip(box.x, box.y, box.width, box.height)));
    }

    /** One of the stage's pictures, at its own size. */
    Image layer(String id) {
        String png = (String) page.evaluate("""
                id => {
                  const picture = document.getElementById(id), canvas = document.createElement("canvas");
                  Object.assign(canvas, {width: picture.naturalWidth, height: picture.naturalHeight});
                  canvas.getContext("2d", {alpha: false}).drawImage(picture, 0, 0);
                  return canvas.toDataURL().split(",")[1];
                }""", id);
        Image rgba = Images.read(Base64.getDecoder().decode(png));
        return Pictures.paint(rgba.width(), rgba.height(), 3, rgba.type(), rgba::sample);
    }

    Path save(String button, Path folder) {
        Download download = page.waitForDownload(() -> page.click(button));
        Path file = folder.resolve(download.suggestedFilename());
        download.saveAs(file);
        settle();
        return file;
    }

    String copy(String button) {
        click(button);
        return (String) page.evaluate("navigator.clipboard.readText()");
    }

    String command() {
        return copy("#copy-command");
    }

    /** Each listed file's name and role. */
    List<String> files() {
        return page.locator("#file-list li").all().stream()
                .map(row -> row.locator("span").textContent() + ": "
                        + row.locator("select").inputValue())
                .toList();
    }

    /** Types into an option's field, which may be under More. */
    void type(String option, String text) {
        page.locator("details").evaluate("more => more.open = true");
        page.fill("#option-" + option, text);
        press("Enter");
    }

    /** As from the system's file manager, which alone can give a folder. */
    void dropFromDisk(Path file) {
        CDPSession browser = page.context().newCDPSession(page);
        for (String type : List.of("dragEnter", "dragOver", "drop")) {
            Map<String, ?> data =
                    Map.of("items", List.of(), "files", List.of(file.toString()), "dragOperationsMask", 1);
            browser.send(
                    "Input.dispatchDragEvent",
                    new Gson()
                            .toJsonTree(Map.of("type", type, "x", 200, "y", 200, "data", data))
                            .getAsJsonObject());
        }
        page.waitForSelector("#file-list li");
        settle();
    }

    /** Goes to a photo in the strip. */
    void show(String photo) {
        click("#strip button[title='" + photo + "']");
    }

    /** What stands under an option that can do nothing now; empty if it can. */
    String whyDisabled(String option) {
        return page.isDisabled("#option-" + option)
                ? page.textContent(".control:has(#option-" + option + ") .hint")
                : "";
    }
}
