package dev.lensfx.studio.browser;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.MouseButton;
import dev.lensfx.Fixtures;
import dev.lensfx.cli.Main;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tools that stand for options, what the hand does with them, and that Save writes what the page says. */
class StudioToolsTest extends PageTestBase {
    @Test
    void tiltShiftIsALineThatSetsTheMapAside() throws IOException {
        StudioTab tab = tabWithPhoto();
        tab.page.fill("#amount", "3");
        tab.click("[data-tool=line]");
        tab.drag("#frame", 0.1, 0.2, 0.9, 0.2);
        assertSharp(tab.shown(), 0.75, 0.2);
        assertBlurred(tab.shown(), 0.25, 0.9);
        assertCommandMakesWhatIsSaved(tab);
        tab.click("#reset");
        tab.page.reload();
        tab.page.waitForSelector("#after-picture");
        assertThat(tab.page.getAttribute("[data-tool=line]", "aria-pressed")).isEqualTo("true");
        assertThat(tab.command()).contains("--band");
        tab.click("#auto-focus");
        assertThat(tab.command()).contains("z depth.png");
    }

    @Test
    void aShapeIsAFileAMaskCanBeInvertedAndIdleControlsSayWhy() throws IOException {
        StudioTab tab = tabWithPhoto();
        assertThat(tab.whyDisabled("angle")).isEqualTo("A disc has no blades.");
        assertThat(tab.whyDisabled("quality")).isEqualTo("Only JPEG and WebP have one.");
        tab.click("summary");
        tab.page.selectOption("#option-method", "mix");
        tab.type("sharp-within", "1");
        tab.type("blurred-beyond", "3");
        assertThat(tab.whyDisabled("near-blur")).contains("two distances");
        assertThat(tab.page.textContent("aside")).doesNotContain("--", "Hdr");
        tab.press("Control+z", "Control+z", "Control+z");
        tab.drop(write(
                "bar aperture.png",
                paint(32, 32, 1, SampleType.UINT8, (x, y, channel) -> Math.abs(y - 16) < 4 ? 1 : 0)));
        assertThat(tab.whyDisabled("angle")).isEmpty();
        assertThat(tab.command()).contains("--aperture");
        assertCommandMakesWhatIsSaved(tab);

        tab.click("#reset");
        tab.page.selectOption("[aria-label='Role of z depth.png']", "mask");
        tab.page.fill("#amount", "3");
        tab.settle();
        double before = contrast(tab.shown(), 0.25, 0.5);
        tab.click("#option-invert-mask");
        assertThat(before).isGreaterThan(0.9);
        assertBlurred(tab.shown(), 0.25, 0.5);
    }

    @Test
    void whatSaveRefusesThePreviewRefusesToo() {
        StudioTab tab = emptyTab();
        tab.click("#sample");
        tab.type("focal-length", "135");
        tab.type("f-number", "1.4");
        assertThat(tab.page.textContent("#messages .error"))
                .contains("the most is 1024")
                .doesNotContain("--");
    }

    @Test
    void bitsAndSizeAreWhatThePageSays() throws IOException {
        // An EXIF block whose Exif directory has one entry: the width, 600.
        byte[] exif = HexFormat.of()
                .parseHex("4d4d002a00000008000187690004000000010000001a00000000" + "0001a00200040000000100000258"
                        + "00000000");
        StudioTab tab = emptyTab();
        tab.drop(
                write("wide.jpg", chequers(600, 400).withMetadata(new Metadata(ToneCurve.SRGB, null, exif, 1, null))),
                map);
        tab.click("#export-options");
        assertThat(tab.page.isDisabled("#size option[value='1080']")).isTrue();
        tab.page.selectOption("#size", "512");
        byte[] saved = Images.read(tab.save("#save", folder.resolve("small")))
                .metadata()
                .exif();
        assertThat(HexFormat.of().formatHex(saved)).contains("a00200040000000100000200");
        tab.click("#export-options");
        tab.page.selectOption("#size", "");
        tab.page.selectOption("#option-bits", "16");
        assertThat(Images.read(tab.save("#save", folder.resolve("deep"))).type())
                .isEqualTo(SampleType.UINT16);
        assertCommandMakesWhatIsSaved(tab);
    }

    @Test
    void theCommandTellsAPhotoFromAMapOfTheSameName() throws IOException {
        Files.createDirectory(folder.resolve("depth"));
        StudioTab tab = emptyTab();
        tab.drop(write("0001.png", chequers(90, 60)), write("depth/0001.png", halves(90, 60)));
        assertThat(tab.command()).contains("--depth=depth/0001.png");
        assertCommandMakesWhatIsSaved(tab);
    }

    @Test
    void aDepthDabKeepsTheMapsUnitAndErasingItLeavesNoTrace() throws IOException {
        StudioTab tab = emptyTab();
        tab.drop(
                photo,
                write(
                        "disparity.png",
                        paint(WIDTH, HEIGHT, 1, SampleType.UINT8, (x, y, channel) -> x / (double) WIDTH)));
        Path before = tab.save("#save", folder.resolve("before"));
        tab.click("[data-tool=brush]");
        tab.click("[data-mode=depth]");
        tab.click(0.9, 0.5);
        tab.click(0.1, 0.5);
        assertThat(tab.command()).contains("--depth-paint");
        assertThat(tab.page.textContent("#farthest").strip()).isEqualTo("far");
        tab.click("[data-mode=erase]");
        tab.page.fill("#brush-size", "8");
        tab.click(0.1, 0.5);
        assertThat(tab.save("#save", folder.resolve("after"))).hasSameBinaryContentAs(before);
    }

    @Test
    void aStrokeThroughTheMarginLeavesTheEdgeAlone() throws IOException {
        StudioTab tab = tabIn(window(1000, 1000, 1), studio.address());
        tab.drop(map, photo);
        tab.page.fill("#amount", "3");
        tab.click(0.25, 0.5);
        tab.click("[data-tool=brush]");
        tab.drag("#frame", 0.6, 0.3, 0.6, -0.2, 0.95, -0.2, 0.95, 0.3);
        assertSharp(tab.shown(), 0.6, 0.2);
        assertBlurred(tab.shown(), 0.78, 0.02);
    }

    @Test
    void aHistogramHandleMovesEachTimeAndNotForARightClick() throws IOException {
        StudioTab tab = tabWithPhoto();
        tab.click(0.25, 0.5);
        int last = 0;
        for (int drag = 0; drag < 3; drag++) {
            tab.drag("#far-end", 0.5, 0.5, 3, 0.5);
            int now = Integer.parseInt(tab.page.getAttribute("#far-end", "aria-valuenow"));
            assertThat(now).isGreaterThan(last + 5);
            last = now;
        }
        String command = tab.command();
        tab.page.click("#histogram", new Page.ClickOptions().setButton(MouseButton.RIGHT));
        assertThat(tab.command()).isEqualTo(command);
    }

    @Test
    void theFirstArrowPansAndASmallWindowIsMostlyPhoto() throws IOException {
        StudioTab tab = tabIn(window(700, 500, 1), studio.address());
        tab.drop(map, photo);
        assertThat(tab.page.locator("#frame").boundingBox().width).isGreaterThan(400);
        tab.page.focus("#viewport");
        tab.press("+", "+", "+");
        double left = tab.page.locator("#frame").boundingBox().x;
        tab.press("ArrowRight");
        assertThat(tab.page.locator("#frame").boundingBox().x).isLessThan(left);
    }

    @Test
    void aFailedRequestIsSentAgain() throws IOException {
        StudioTab tab = tabWithPhoto();
        tab.page.route("**/render", Route::abort, new Page.RouteOptions().setTimes(1));
        tab.click(0.75, 0.5);
        assertSharpOnlyAt(tab, 0.75, 0.25);
    }

    @Test
    void aStalledDownloadHoldsNothingElseAndCanBeCancelled() throws IOException {
        // This hub takes connections and never answers.
        try (ServerSocket hub = new ServerSocket(0, 10, InetAddress.getByName("127.0.0.1"))) {
            List<String> command = new ArrayList<>(List.of(
                    "env",
                    "-u",
                    "HF_HUB_CACHE",
                    "-u",
                    "HF_HUB_OFFLINE",
                    "no_proxy=127.0.0.1",
                    "HF_ENDPOINT=http://127.0.0.1:" + hub.getLocalPort(),
                    "HF_HOME=" + folder,
                    "XDG_CACHE_HOME=" + folder));
            command.addAll(Fixtures.java(Main.class, "studio"));
            try (StudioProcess own = StudioProcess.start(command)) {
                StudioTab waiting = tabIn(window(1000, 760, 1), own.address());
                StudioTab other = tabIn(window(1000, 760, 1), own.address());
                waiting.page.setInputFiles("#files", photo);
                waiting.page.waitForSelector("#busy.downloading");
                other.drop(map, photo);
                assertThat(other.save("#save", folder.resolve("saved"))).isNotEmptyFile();
                waiting.click("#cancel");
                assertThat(waiting.page.textContent("#messages")).contains("cancelled");
                waiting.page.click("#messages button:text('Try again')");
                waiting.page.waitForSelector("#busy.downloading");
                waiting.drop(map);
                assertSharpOnlyAt(waiting, 0.25, 0.75);
            }
        }
    }
}
