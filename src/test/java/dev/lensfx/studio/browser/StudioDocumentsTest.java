package dev.lensfx.studio.browser;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Route;
import dev.lensfx.Fixtures;
import dev.lensfx.image.SampleType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Several photos at once: each keeps its maps, focus and strokes, and all share the lens. */
class StudioDocumentsTest extends PageTestBase {
    private Path lake;
    private Path lakeMap;
    private Path rose;
    private Path roseMap;

    @BeforeEach
    void writePhotos() {
        lake = write("lake.png", chequers(120, 80));
        lakeMap = write("lake_depth.png", halves(120, 80));
        rose = write("rose.png", chequers(150, 100));
        roseMap = write("rose_depth.png", paint(150, 100, 1, SampleType.UINT8, (x, y, channel) -> y / 100.0));
    }

    @Test
    void oneDropPairsEachPhotoWithItsMapAndSaveAllWritesThem() throws IOException {
        StudioTab tab = emptyTab();
        tab.drop(roseMap, lake, Files.writeString(folder.resolve("lake.xmp"), "<x/>"), rose, lakeMap);
        assertThat(tab.files()).containsExactly("lake.png: photo", "lake_depth.png: depth");
        tab.click("[aria-label='Six blades']");
        tab.click(0.75, 0.5);
        tab.show("rose.png");
        assertThat(tab.command())
                .contains("--depth=rose_depth.png", "--blades=6")
                .doesNotContain("--subject-at");
        Path savedRose = tab.save("#save", folder.resolve("one"));
        tab.show("lake.png");
        assertThat(tab.command()).contains("--depth=lake_depth.png", "--subject-at");
        Path savedLake = tab.save("#save", folder.resolve("one"));

        List<Download> downloads = new ArrayList<>();
        tab.page.onDownload(downloads::add);
        tab.click("#save-all");
        tab.page.waitForCondition(() -> downloads.size() == 2);
        assertThat(downloads.get(0).path()).hasSameBinaryContentAs(savedLake);
        assertThat(downloads.get(1).path()).hasSameBinaryContentAs(savedRose);
    }

    @Test
    void aNewPhotoTakesTheLensAndNoMap() throws IOException {
        StudioTab tab = emptyTab();
        tab.drop(lake, lakeMap);
        tab.type("focal-length", "85");
        assertThat(tab.command()).doesNotContain("--focal-length");
        tab.type("f-number", "F2.8");
        assertThat(tab.page.textContent("#amount-text")).isEqualTo("f/2.8");
        tab.click("[aria-label='Remove lake.png']");
        tab.drop(rose);
        assertThat(tab.files()).containsExactly("rose.png: photo");
        tab.drop(roseMap);
        assertThat(tab.command()).contains("--depth=rose_depth.png", "--focal-length=85", "--f-number=2.8");
    }

    @Test
    void aPhotoIsNotMistakenForAMap() throws IOException {
        StudioTab tab = tabWithPhoto();
        tab.paste(write("image.png", paint(60, 40, 3, SampleType.UINT8, (x, y, channel) -> x / 60.0)));
        assertThat(tab.files()).containsExactly("image.png: photo");
        for (Path file : List.of(
                write("shallow depth of field.png", chequers(60, 40)),
                Files.copy(Fixtures.CHESS_EXR, folder.resolve("chess_with_depth.exr")))) {
            tab.drop(file);
            assertThat(tab.files()).containsExactly(file.getFileName() + ": photo");
        }
        assertThat(tab.page.locator("#strip button").count()).isEqualTo(4);
    }

    @Test
    void aBrokenMapLeavesTheGoodOneInPlace() throws IOException {
        StudioTab tab = emptyTab();
        tab.drop(lake, lakeMap);
        tab.drop(Files.write(folder.resolve("lake-disparity.png"), Arrays.copyOf(Files.readAllBytes(lakeMap), 60)));
        assertThat(tab.page.textContent("#messages")).contains("lake-disparity.png");
        assertThat(tab.files()).containsExactly("lake.png: photo", "lake_depth.png: depth");
    }

    @Test
    void dropsEndInTheirOrderHoweverLongEachTakes() throws IOException {
        StudioTab tab = emptyTab();
        List<Route> held = new ArrayList<>();
        tab.page.route("**/upload?name=lake.png", held::add);
        tab.page.setInputFiles("#files", lake);
        tab.page.waitForCondition(() -> !held.isEmpty());
        tab.page.setInputFiles("#files", new Path[] {rose, roseMap});
        held.get(0).resume();
        tab.page.waitForSelector("#strip button");
        tab.settle();
        assertThat(tab.files()).containsExactly("rose.png: photo", "rose_depth.png: depth");
    }

    @Test
    void aFolderOpens() throws IOException {
        Path album = Files.createDirectories(folder.resolve("album/depth")).getParent();
        for (Path file : List.of(lake, lakeMap, rose)) {
            Files.copy(file, album.resolve(file.getFileName()));
        }
        Files.copy(roseMap, album.resolve("depth/rose_depth.png"));
        StudioTab tab = emptyTab();
        tab.dropFromDisk(album);
        tab.show("rose.png");
        assertThat(tab.files()).containsExactly("rose.png: photo", "rose_depth.png: depth");
    }

    @Test
    void aDismissedWarningComesAgainForAnotherPhoto() throws IOException {
        StudioTab tab = emptyTab();
        tab.drop(
                lake,
                write("lake_depth.png", halves(300, 80)),
                write("rose.png", chequers(120, 80)),
                write("rose_depth.png", halves(300, 80)));
        String warning = tab.page.textContent("#messages p");
        tab.click("[aria-label=Dismiss]");
        tab.click("[aria-label='Six blades']");
        assertThat(tab.page.textContent("#messages")).isEmpty();
        tab.show("rose.png");
        assertThat(tab.page.textContent("#messages p")).isEqualTo(warning.replace("lake", "rose"));
    }

    @Test
    void afterEachStepOfARandomWalkTheCommandGivesTheSavedFile() throws Throwable {
        StudioTab tab = emptyTab();
        tab.drop(lake, lakeMap);
        Path matte = write("rose_matte.png", paint(150, 100, 1, SampleType.UINT8, (x, y, channel) -> x < 70 ? 1 : 0));
        Random random = new Random(38);
        List<Executable> steps = new ArrayList<>(List.of(
                () -> tab.drop(rose, roseMap),
                () -> tab.drop(matte, rose),
                () -> tab.drop(lakeMap, rose, lake, roseMap),
                () -> {
                    tab.click("[data-tool=" + (random.nextBoolean() ? "line" : "subject") + "]");
                    tab.click(random.nextDouble(0.1, 0.9), random.nextDouble(0.1, 0.9));
                },
                () -> tab.page.fill("#amount", String.valueOf(random.nextInt(1, 5))),
                () -> tab.click("#option-lens button >> nth=" + random.nextInt(3)),
                () -> tab.click("#option-look button >> nth=" + random.nextInt(3)),
                () -> tab.press("Control+z"),
                () -> tab.page.reload()));
        for (int round = 0; round < 2; round++) {
            Collections.shuffle(steps, random);
            for (Executable step : steps) {
                step.execute();
                tab.page.waitForSelector("#shapes button");
                tab.settle();
                if (tab.page.isVisible("#welcome") || tab.page.isVisible("#messages :text('could not be estimated')")) {
                    tab.drop(lake, lakeMap);
                }
                assertCommandMakesWhatIsSaved(tab);
            }
        }
    }
}
