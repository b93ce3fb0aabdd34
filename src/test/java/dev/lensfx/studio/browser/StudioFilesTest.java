package dev.lensfx.studio.browser;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Files in and out: dropping, pasting, roles, tabs and export. */
class StudioFilesTest extends PageTestBase {
    @Test
    void eachTabSavesItsOwnPhotoAlsoOnceThatHasLeftMemory() throws IOException {
        StudioTab first = tabWithPhoto();
        first.click(0.75, 0.5);
        Path before = first.save("#save", folder.resolve("before"));
        StudioTab second = tabIn(first.page.context(), studio.address());
        assertThat(second.page.isVisible("#welcome")).isTrue();
        for (int width = 61; width <= 65; width++) {
            second.drop(write("other.png", chequers(width, 40)), write("other_depth.png", halves(width, 40)));
        }
        assertThat(first.save("#save", folder.resolve("after"))).hasSameBinaryContentAs(before);
        assertThat(Images.read(second.save("#save", folder)).width()).isEqualTo(65);
    }

    @Test
    void droppedFilesGetRolesThatCanBeChanged() throws IOException {
        StudioTab tab = tabWithPhoto();
        String first = tab.command();
        tab.drop(Files.writeString(folder.resolve("<img src=x>.jpg"), "no picture"));
        assertThat(tab.page.textContent("#messages")).startsWith("cannot read <img src=x>.jpg: it is not a picture");
        assertThat(tab.page.locator("#messages img, #file b, #file-list b").count())
                .isZero();

        // A map that comes before its photo waits for it.
        tab.drop(write("carnival_depth.png", halves(90, 60)));
        assertThat(tab.command()).isEqualTo(first);
        tab.drop(write("carnival mask.jpg", chequers(90, 60)));
        assertThat(tab.files()).containsExactly("carnival mask.jpg: photo", "carnival_depth.png: depth");
        assertThat(tab.shown().width()).isEqualTo(90);

        tab.drop(write("cutout.png", paint(90, 60, 1, SampleType.UINT8, (x, y, channel) -> x < 45 ? 1 : 0)));
        tab.click("#messages button:text('Use it for carnival mask.jpg')");
        assertThat(tab.command()).contains("--matte=cutout.png");
        tab.page.selectOption("[aria-label='Role of cutout.png']", "focus-mask");
        assertThat(tab.command()).contains("--focus-mask=cutout.png").doesNotContain("--matte");
        tab.click("[aria-label='Remove cutout.png']");
        assertThat(tab.command()).doesNotContain("cutout");

        // A map that is named after the open photo is used at once.
        tab.drop(write("carnival mask-disparity.png", halves(90, 60)));
        assertThat(tab.files())
                .containsExactly(
                        "carnival mask.jpg: photo", "carnival_depth.png: unused", "carnival mask-disparity.png: depth");
    }

    @Test
    void withoutAModelThePhotoIsShownWithWaysOn() throws IOException {
        StudioTab tab = emptyTab();
        tab.paste(photo);
        assertSharp(tab.screenshot(), 0.75, 0.3);
        assertThat(tab.page.textContent("#messages p"))
                .contains("could not be estimated")
                .doesNotContain("--");
        tab.click("[aria-label='Six blades']");
        assertThat(tab.command()).contains("--blades=6");

        Path matte =
                write("m.png", paint(WIDTH, HEIGHT, 1, SampleType.UINT8, (x, y, channel) -> 2 * x < WIDTH ? 1 : 0));
        for (Map.Entry<String, Path> way :
                Map.of("Add a matte", matte, "Add a depth map", map).entrySet()) {
            tab.page
                    .waitForFileChooser(() -> tab.page.click("#messages button:text('" + way.getKey() + "')"))
                    .setFiles(way.getValue());
            tab.page.waitForSelector("#after-picture");
            tab.settle();
            assertSharpOnlyAt(tab, 0.25, 0.75);
            tab.press("Control+z");
        }
        Files.copy(Path.of("testdata/formats/red-channel.onnx"), model);
        tab.click("#messages button:text('Try again')");
        assertThat(tab.page.textContent("#depth-source")).isEqualTo("Depth: estimated");
        assertThat(tab.page.locator("#messages .error").count()).isZero();
    }

    @Test
    void theEmptyPageOffersTheChessPicture() {
        StudioTab tab = emptyTab();
        tab.click("#sample");
        assertThat(tab.files()).containsExactly("chess.jpg: photo", "chess-depth.png: depth");
        assertThat(tab.page.isVisible("#after-picture")).isTrue();
    }

    @Test
    void exportSetsFormatQualitySizeAndMetadataAndGivesTheDepthMap() throws IOException {
        // An EXIF block with one entry: the camera's make, "Cam".
        byte[] exif = HexFormat.of().parseHex("4d4d002a000000080001010f00020000000443616d0000000000");
        Metadata metadata = new Metadata(ToneCurve.SRGB, null, exif, 1, null);
        StudioTab tab = emptyTab();
        tab.drop(write(ODD_NAME + ".jpg", chequers(600, 400).withMetadata(metadata)), map);
        Path plain = tab.save("#save", folder.resolve("plain"));
        assertThat(Images.read(plain).metadata().exif()).isNotNull();

        tab.click("#export-options");
        Image depth = Images.read(tab.save("#save-depth-picture", folder.resolve("maps")));
        assertThat(new float[] {depth.sample(100, 200, 0), depth.sample(500, 200, 0)})
                .containsExactly(1, 0);
        Image metres = Images.read(tab.save("#save-depth-map", folder.resolve("maps")));
        assertThat(metres.sample(500, 200, 0)).isCloseTo(5, within(1e-4f));
        tab.page.fill("#option-quality", "40");
        tab.page.check("#option-strip");
        Path rough = tab.save("#save", folder.resolve("rough"));
        assertThat(Files.size(rough)).isLessThan(Files.size(plain) / 2);
        assertThat(Images.read(rough).metadata().exif()).isNull();

        tab.click("#export-options");
        tab.page.selectOption("#option-format", "webp");
        assertCommandMakesWhatIsSaved(tab);
        tab.click("#export-options");
        tab.page.selectOption("#size", "512");
        Path small = tab.save("#save", folder.resolve("small"));
        assertThat(small.toString()).endsWith(".webp");
        assertThat(Images.read(small).width()).isEqualTo(512);
        tab.command();
        assertThat(tab.page.textContent("#messages")).contains("The code writes the full size");
    }
}
