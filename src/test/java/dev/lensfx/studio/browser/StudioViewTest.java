package dev.lensfx.studio.browser;

import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.difference;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.google.gson.JsonParser;
import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.BoundingBox;
import dev.lensfx.image.Image;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Looking: comparing, zooming, screens of all sizes, and the keyboard alone. */
class StudioViewTest extends PageTestBase {
    @Test
    void beforeAndTheDividerRenderNothing() throws IOException {
        StudioTab tab = tabWithPhoto();
        tab.click(0.25, 0.5);
        tab.renders.clear();
        tab.click("#before");
        assertSharp(tab.screenshot(), 0.8, 0.3);
        tab.click("#compare");
        assertBlurred(tab.screenshot(), 0.6, 0.3);
        // By five of its own widths, from the middle to nearly three quarters.
        tab.drag("#divider", 0.5, 0.3, 5.5, 0.3);
        Image split = tab.screenshot();
        assertSharp(split, 0.6, 0.3);
        assertBlurred(split, 0.9, 0.3);
        assertThat(tab.renders).isEmpty();
    }

    @Test
    void zoomedInOnlyTheVisiblePartIsAskedForAndItIsTheSavedPixels() throws IOException {
        StudioTab tab = emptyTab();
        tab.drop(write("large.png", chequers(1200, 900)), write("large_depth.png", halves(1200, 900)));
        tab.click("#option-look [value=swirl]");
        Image saved = Images.read(tab.save("#save", folder));
        String command = tab.command();
        tab.click("#zoom");
        BoundingBox before = tab.page.locator("#frame").boundingBox();
        assertThat(before.width).isEqualTo(1200);
        tab.drag("#viewport", 0.75, 0.5, 0.25, 0.5);
        BoundingBox stage = tab.page.locator("#stage").boundingBox();
        BoundingBox after = tab.page.locator("#frame").boundingBox();
        assertThat(after.x).isLessThan(before.x - 100);
        Image visible = crop(
                saved, (int) (stage.x - after.x), (int) (stage.y - after.y), (int) stage.width, (int) stage.height);
        assertThat(difference(tab.layer("after-detail"), visible)).isZero();
        assertThat(tab.command()).as("a pan is no click").isEqualTo(command);

        tab.renders.clear();
        tab.click("#before");
        assertThat(tab.page.isVisible("#before-detail")).isTrue();
        assertThat(tab.renders).isEmpty();
    }

    @Test
    void theWheelAndAPinchZoomAboutThePointer() throws IOException {
        StudioTab tab = tabWithPhoto();
        BoundingBox fitted = tab.page.locator("#frame").boundingBox();
        double x = Math.round(fitted.x + 0.3 * fitted.width);
        tab.page.mouse().move(x, 400);
        tab.page.mouse().wheel(0, -300);
        tab.page.waitForSelector("#after-detail");
        BoundingBox zoomed = tab.page.locator("#frame").boundingBox();
        assertThat(zoomed.width).isGreaterThan(1.5 * fitted.width);
        assertThat((x - zoomed.x) / zoomed.width).isCloseTo(0.3, within(0.005));

        tab.click("#fit");
        tab.click("[data-tool=brush]");
        CDPSession touch = tab.page.context().newCDPSession(tab.page);
        for (String event : List.of(
                "{type: touchStart, touchPoints: [{id: 0, x: 300, y: 400}, {id: 1, x: 400, y: 400}]}",
                "{type: touchMove, touchPoints: [{id: 0, x: 250, y: 400}, {id: 1, x: 450, y: 400}]}",
                "{type: touchEnd, touchPoints: []}")) {
            touch.send("Input.dispatchTouchEvent", JsonParser.parseString(event).getAsJsonObject());
        }
        tab.page.waitForSelector("#after-detail");
        assertThat(tab.page.locator("#frame").boundingBox().width).isCloseTo(2 * fitted.width, within(2.0));
        assertThat(tab.command()).as("a pinch is no stroke").doesNotContain("focus-mask");
    }

    @Test
    void aDenseScreenGetsAPixelForEachOfItsOwn() throws IOException {
        StudioTab tab = tabIn(window(1100, 760, 2), studio.address());
        tab.drop(write("large.png", chequers(1800, 1200)), write("large_depth.png", halves(1800, 1200)));
        assertThat((double) tab.shown().width())
                .isEqualTo(2 * tab.page.locator("#frame").boundingBox().width);
    }

    @ParameterizedTest
    @CsvSource({"390, 800", "1280, 720", "2560, 1440"})
    void thePageFitsAndAxeFindsNothing(int width, int height) throws IOException {
        StudioTab tab = tabIn(window(width, height, 1), studio.address());
        assertAccessible(tab);
        tab.drop(photo);
        assertAccessible(tab);
        tab.drop(map, photo);
        for (String button : List.of("#compare", "[data-tool=brush]", "summary")) {
            tab.click(button);
        }
        assertAccessible(tab);
        assertThat(tab.page.locator("#frame").boundingBox().width).isGreaterThan(0.6 * width);
        for (Locator button :
                tab.page.locator("header button:visible, footer button").all()) {
            BoundingBox box = button.boundingBox();
            assertThat(new double[] {box.x, width - box.x - box.width, height - box.y - box.height})
                    .satisfies(
                            margins -> assertThat(Arrays.stream(margins).min().orElseThrow())
                                    .isNotNegative());
        }
        tab.click("#export-options");
        assertAccessible(tab);
    }

    private static void assertAccessible(StudioTab tab) {
        List<String> rules = List.of("wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice");
        assertThat(new AxeBuilder(tab.page).withTags(rules).analyze().getViolations())
                .extracting(rule -> rule.getId() + " "
                        + rule.getNodes().stream().map(node -> node.getHtml()).toList())
                .isEmpty();
    }

    @Test
    void theKeyboardAloneOpensEditsComparesAndSaves() {
        StudioTab tab = emptyTab();
        tab.page.onFileChooser(chooser -> chooser.setFiles(new Path[] {photo, map}));
        tabTo(tab, "#choose");
        tab.press("Enter");
        tab.page.waitForSelector("#after-picture");
        tabTo(tab, "#viewport");
        tab.press("Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight", "Enter");
        assertSharpOnlyAt(tab, 0.75, 0.25);

        tabTo(tab, "[data-tool=brush]");
        tab.press("Enter");
        tabTo(tab, "[data-mode=blur]");
        tab.press("Space", "]", "]", "]");
        tabTo(tab, "#viewport");
        tab.press("Enter");
        assertBlurred(tab.shown(), 0.65, 0.5);
        tab.press("c");
        tabTo(tab, "#divider");
        tab.press("ArrowRight", "z", "+");
        assertThat(tab.page.getAttribute("#divider", "aria-valuenow")).isEqualTo("52");
        assertThat(tab.page.textContent("#zoom-level")).isEqualTo("141 %");

        // With a menu in focus, a shortcut must not choose the entry that starts with its letter, here "Blur mask".
        tabTo(tab, "[aria-label='Role of z depth.png']");
        tab.press("b");
        assertThat(tab.files()).contains("z depth.png: depth");
        assertThat(tab.page.getAttribute("#before", "aria-pressed")).isEqualTo("true");
        tabTo(tab, "#near-end");
        tab.press("ArrowLeft");
        tabTo(tab, "#amount");
        tab.press("ArrowRight");
        tabTo(tab, "#export-options");
        tab.press("Enter");
        tabTo(tab, "#option-format");
        tab.press("ArrowDown", "Escape");
        assertThat(tab.page.waitForDownload(() -> tab.press("Control+s")).suggestedFilename())
                .endsWith("-dof.jpg");
        assertThat(tab.command()).contains("--background-radius=1.3%", "--focus-band=");
    }

    private static void tabTo(StudioTab tab, String selector) {
        for (int presses = 0; tab.page.locator(selector + ":focus").count() == 0; presses++) {
            assertThat(presses).as("Tab reaches %s", selector).isLessThan(80);
            tab.page.keyboard().press("Tab");
        }
    }
}
