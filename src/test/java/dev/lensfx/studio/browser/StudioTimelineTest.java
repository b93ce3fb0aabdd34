package dev.lensfx.studio.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Download;
import dev.lensfx.Fixtures;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.studio.Studio;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** A video and an image sequence in the studio. */
class StudioTimelineTest extends PageTestBase {
    private StudioTab tabWithVideo(int frames) throws IOException {
        write("still.png", chequers(WIDTH, HEIGHT));
        Fixtures.Finished made = Fixtures.run(
                List.of(("ffmpeg -v error -loop 1 -r 25 -i still.png -frames " + frames
                                + " -c:v libx264 -crf 4 -pix_fmt yuv420p clip.mp4")
                        .split(" ")),
                Map.of(),
                folder);
        assertThat(made.status()).as(made.output()).isZero();
        StudioTab tab = emptyTab();
        tab.drop(Files.move(folder.resolve("clip.mp4"), folder.resolve(ODD_NAME + ".mp4")), map);
        return tab;
    }

    private static List<String> keys(StudioTab tab) {
        return tab.page.locator("#keys button").all().stream()
                .map(key -> key.getAttribute("aria-label").replace("Key at frame ", ""))
                .toList();
    }

    @Test
    void keysAreSetDraggedAndDeletedAndTheCommandGivesTheSavedVideo() throws IOException {
        StudioTab tab = tabWithVideo(31);
        tab.click(0.25, 0.5);
        tab.drag("#scrubber", 0.5, 0.5);
        tab.click(0.75, 0.5);
        assertThat(keys(tab)).containsExactly("0", "15");
        assertSharpOnlyAt(tab, 0.75, 0.25);
        tab.drag("#scrubber", 0.4, 0.5);
        assertSharpOnlyAt(tab, 0.25, 0.75);

        tab.drag("#key-15", 0.5, 0.5, 0.5 - 0.3 * tab.page.locator("#keys").boundingBox().width / 24, 0.5);
        assertThat(keys(tab)).containsExactly("0", "6");
        tab.drag("#scrubber", 0.99, 0.5);
        assertSharpOnlyAt(tab, 0.75, 0.25);
        assertCommandMakesWhatIsSaved(tab);

        tab.click("#key-6");
        tab.press("Delete");
        assertThat(keys(tab)).containsExactly("0");
        assertSharpOnlyAt(tab, 0.25, 0.75);
        tab.click("#undo");
        assertThat(keys(tab)).containsExactly("0", "6");
    }

    @Test
    void playingRendersEachFrameOnce() throws IOException {
        StudioTab tab = tabWithVideo(5);
        tab.page.click("#play");
        for (int frame : new int[] {4, 0, 4}) {
            tab.page.waitForFunction("frame => document.getElementById('scrubber').value == frame", frame);
        }
        tab.click("#play");
        assertThat(tab.renders).filteredOn(form -> form.contains("playing")).hasSize(5);
    }

    @Test
    void cancelStopsASave() throws IOException {
        StudioTab tab = tabWithVideo(1500);
        List<Download> downloads = new ArrayList<>();
        tab.page.onDownload(downloads::add);
        tab.page.click("#save");
        tab.click("#cancel");
        tab.click(0.75, 0.5);
        assertSharpOnlyAt(tab, 0.75, 0.25);
        assertThat(downloads).isEmpty();
        assertThat(tab.page.locator("#messages").textContent()).isEmpty();
    }

    @Test
    void aSequenceIsKeyedByItsNumbersAndSavedAsAZip() throws IOException {
        IntStream.range(1001, 1004).forEach(frame -> write("shot." + frame + ".png", chequers(WIDTH, HEIGHT)));
        JobSpec job = JobSpec.of(Verb.DOF).with(DepthOptions.DEPTH, map.toString());
        studio.close();
        studio = new Studio(
                job,
                folder.resolve("shot.####.png"),
                0,
                DevicePool.of(List.of(TestDevice.fastestEngine())),
                () -> true);
        StudioTab tab = emptyTab();
        tab.drag("#scrubber", 0.5, 0.5);
        tab.click(0.75, 0.5);
        assertThat(keys(tab)).containsExactly("1001", "1002");
        assertThat(tab.command()).contains("shot.####.png", " 1002:75%,50%", "-o 'dof-shot.####.png'");
        try (ZipFile zip =
                new ZipFile(tab.save("#save", folder.resolve("downloads")).toFile())) {
            assertThat(zip.stream().map(ZipEntry::getName))
                    .containsExactly("dof-shot.1001.png", "dof-shot.1002.png", "dof-shot.1003.png");
        }
    }
}
