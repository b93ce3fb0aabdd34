package dev.lensfx.studio.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.microsoft.playwright.options.BoundingBox;
import dev.lensfx.Fixtures;
import dev.lensfx.cli.Main;
import dev.lensfx.image.Image;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.setting.Setting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Editing: the focus, the lens, the brush and the history. */
class StudioPageTest extends PageTestBase {
    @Test
    void theCommandLinesPhotoAndOptionsOpenAndAmountKeepsToItsRadius() throws IOException {
        try (StudioProcess process = StudioProcess.start(Fixtures.java(
                Main.class, "studio", photo.toString(), "--depth", map.toString(), "--blades", "5", "--radius", "9"))) {
            StudioTab tab = tabIn(window(1000, 760, 1), process.address());
            assertThat(tab.files()).containsExactly(ODD_NAME + ".png: photo", "z depth.png: depth");
            assertThat(tab.page.textContent("#amount-text")).isEqualTo("9 px");
            tab.page.fill("#amount", "2");
            tab.click("#option-look [value=swirl]");
            assertThat(tab.command()).contains("--radius=2%", "--blades=5", "--look=swirl");
            assertCommandMakesWhatIsSaved(tab);
        }
    }

    @Test
    void clicksAndDragsFocusAndAMarkShowsWhere() throws IOException {
        StudioTab tab = tabWithPhoto();
        assertThat(tab.page.isVisible("#mark.automatic")).isTrue();
        BoundingBox frame = tab.page.locator("#frame").boundingBox();
        BoundingBox mark = tab.page.locator("#mark").boundingBox();
        double marked = (mark.x + mark.width / 2 - frame.x) / frame.width;
        assertSharpOnlyAt(tab, marked < 0.5 ? 0.25 : 0.75, marked < 0.5 ? 0.75 : 0.25);

        tab.click("[data-tool=point]");
        tab.click(0.75, 0.5);
        assertSharpOnlyAt(tab, 0.75, 0.25);
        assertThat(tab.page.isVisible("#mark:not(.automatic)")).isTrue();
        tab.click("#zones");
        assertThat(tab.shown().sample(120, 160, 0) - tab.shown().sample(120, 160, 2))
                .as("orange")
                .isGreaterThan(0.5f);
        tab.click("#zones");

        // The second drag starts inside the range of the first.
        tab.drag("#histogram", 0.8, 0.5, -0.1, 0.5);
        assertSharpOnlyAt(tab, 0.25, 0.75);
        tab.drag("#histogram", 0.3, 0.5, 0.6, 0.5);
        assertThat(Integer.parseInt(tab.page.getAttribute("#near-end", "aria-valuenow")))
                .isCloseTo(30, within(1));
        assertThat(Integer.parseInt(tab.page.getAttribute("#far-end", "aria-valuenow")))
                .isCloseTo(60, within(1));
        tab.drag("#far-end", 0.5, 0.5, 6, 0.5);
        assertSharpOnlyAt(tab, 0.75, 0.25);
        tab.click("#auto-focus");
        assertThat(tab.page.isVisible("#mark.automatic")).isTrue();
    }

    @Test
    void everyChangeCanBeUndoneAndRedoneAlsoAfterAReload() throws IOException {
        StudioTab tab = tabWithPhoto();
        List<byte[]> pictures = new ArrayList<>();
        List<Runnable> steps = List.of(
                () -> tab.click(0.75, 0.5),
                () -> tab.drag("#amount", 0.25, 0.5, 0.4, 0.5, 0.6, 0.5),
                () -> tab.click("[aria-label='Six blades']"),
                () -> tab.click("#option-look [value=mirror]"),
                () -> {
                    tab.click("[data-tool=brush]");
                    tab.drag("#frame", 0.2, 0.3, 0.2, 0.7);
                });
        pictures.add(shownBytes(tab));
        for (Runnable step : steps) {
            step.run();
            assertThat(shownBytes(tab)).isNotEqualTo(pictures.get(pictures.size() - 1));
            pictures.add(shownBytes(tab));
        }
        assertThat(tab.command()).contains("--background-radius=3", "--blades=6", "--look=mirror", "--focus-mask");
        tab.press("Control+z");
        tab.page.reload();
        tab.settle();
        for (int step = steps.size() - 1; step >= 0; step--) {
            assertThat(shownBytes(tab)).as("back at step %d", step).isEqualTo(pictures.get(step));
            tab.press("Control+z");
        }
        assertThat(tab.page.isVisible("#welcome")).isTrue();
        for (byte[] picture : pictures) {
            tab.press("Control+Shift+Z");
            assertThat(shownBytes(tab)).isEqualTo(picture);
        }
        assertThat(tab.page.isDisabled("#redo")).isTrue();
    }

    private static byte[] shownBytes(StudioTab tab) {
        return (byte[]) Pixels.array(tab.shown());
    }

    @Test
    void theBrushFocusesBlursErasesAndPaintsDepthAndTheCodeGivesTheSameFile() throws IOException {
        StudioTab tab = tabWithPhoto();
        tab.page.fill("#amount", "2");
        tab.settle();
        assertSharpOnlyAt(tab, 0.25, 0.75);
        tab.click("[data-tool=brush]");
        tab.page.fill("#brush-size", "8");
        tab.drag("#frame", 0.7, 0.2, 0.7, 0.8);
        assertThat(tab.page.locator("#cursor").boundingBox().width)
                .as("the ring")
                .isCloseTo(0.16 * tab.page.locator("#frame").boundingBox().width, within(1.0));
        tab.click("[data-mode=blur]");
        tab.click(0.15, 0.2);
        tab.click("[data-mode=erase]");
        tab.click(0.7, 0.8);
        tab.click("[data-mode=depth]");
        tab.click(0.25, 0.7);
        tab.click(0.9, 0.5);
        Image shown = tab.shown();
        assertSharp(shown, 0.7, 0.3);
        assertBlurred(shown, 0.15, 0.2);
        assertBlurred(shown, 0.7, 0.8);
        assertSharp(shown, 0.9, 0.5);
        assertSharp(shown, 0.25, 0.7);
        assertBlurred(shown, 0.9, 0.1);

        for (String file : List.of("Save focus mask", "Save depth paint")) {
            tab.command();
            tab.save("#messages button:text('" + file + "')", folder);
        }
        assertCommandMakesWhatIsSaved(tab);
        assertJavaMakesWhatIsSaved(tab);
    }

    @Test
    void aDoubleClickResetsASliderAndADragBuildsNoQueue() throws IOException {
        StudioTab tab = tabWithPhoto();
        String plain = tab.command();
        tab.click("summary");
        for (String slider : List.of("#amount", "#option-highlights", "#option-rim")) {
            tab.page.locator(slider).scrollIntoViewIfNeeded();
            tab.drag(slider, 0.7, 0.5, 0.9, 0.5);
            assertThat(tab.command()).isNotEqualTo(plain);
            tab.page.dblclick(slider);
            assertThat(tab.command()).as(slider).isEqualTo(plain);
        }
        tab.renders.clear();
        tab.page.evaluate("for (let step = 1; step <= 50; step++) Object.assign(amount,"
                + " {value: step / 20}).dispatchEvent(new Event('input'))");
        tab.settle();
        assertThat(tab.renders).hasSize(2);
        assertThat(tab.page.textContent("#amount-text")).isEqualTo("12 px");
    }

    @Test
    void everySettingHasAControlAndAfterAnErrorNoOlderStateIsCopied() throws IOException {
        StudioTab tab = tabWithPhoto();
        tab.click("summary");
        for (Setting<?> setting : LensSettings.ALL) {
            assertThat(tab.page.locator("#option-" + setting.name()).count())
                    .isEqualTo(setting.equals(Aperture.PICTURE) ? 0 : 1);
        }
        tab.page.evaluate("navigator.clipboard.writeText('untouched')");
        tab.page.fill("#option-focal-length", "wide");
        tab.press("Enter");
        assertThat(tab.command()).isEqualTo("untouched");
        assertThat(tab.page.textContent("#messages")).contains("Nothing was copied");

        tab.click("#messages button:text('Go to Focal length') >> nth=0");
        tab.type("focal-length", "50mm");
        tab.type("f-number", "2");
        tab.page.fill("#amount", "3");
        assertThat(tab.command())
                .contains("--focal-length=50", "--f-number=2.8")
                .doesNotContain("radius");
        tab.page.fill("#option-focus-at", "9999,1");
        tab.press("Enter");
        assertThat(tab.page.textContent("#messages")).contains("outside the picture");
        assertThat(tab.command()).contains("--focus-at=9999,1");
    }
}
