package dev.lensfx.studio.browser;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import dev.lensfx.Fixtures;
import dev.lensfx.cli.DocsTest;
import dev.lensfx.cli.Main;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.io.Images;
import dev.lensfx.studio.Studio;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A studio in the tests' own process, and a photo in which it is easy to see what is sharp. */
abstract class PageTestBase {
    static final String ODD_NAME = "<b onclick=x>it's $HOME;é";
    static final int WIDTH = 480;
    static final int HEIGHT = 320;

    @TempDir
    Path folder;

    /** A fine chequer pattern everywhere. */
    Path photo;

    /** The left half is at 1 m, and the right at 5 m. */
    Path map;

    /** The studio's depth model, which is missing until a test puts one there. */
    Path model;

    Studio studio;
    private final List<BrowserContext> windows = new ArrayList<>();
    private final List<StudioTab> tabs = new ArrayList<>();

    @BeforeEach
    void start() {
        photo = write(ODD_NAME + ".png", chequers(WIDTH, HEIGHT));
        map = write("z depth.png", halves(WIDTH, HEIGHT));
        model = folder.resolve("model.onnx");
        JobSpec job = JobSpec.of(Verb.DOF).with(DepthOptions.MODEL, model.toString());
        studio = new Studio(job, null, 0, DevicePool.of(List.of(TestDevice.fastestEngine())), () -> true);
    }

    @AfterEach
    void stop() {
        windows.forEach(BrowserContext::close);
        studio.close();
        assertThat(tabs).allSatisfy(tab -> assertThat(tab.complaints).isEmpty());
    }

    static Image chequers(int width, int height) {
        return paint(
                width,
                height,
                3,
                SampleType.UINT8,
                (x, y, channel) -> (2 * x < width && channel == 0 ? 0.4 : 0.1) + (x / 3 + y / 3) % 2 * 0.5);
    }

    static Image halves(int width, int height) {
        return paint(width, height, 1, SampleType.UINT16, (x, y, channel) -> (2 * x < width ? 1000 : 5000) / 65535.0);
    }

    Path write(String name, Image picture) {
        Images.write(picture, folder.resolve(name));
        return folder.resolve(name);
    }

    BrowserContext window(int width, int height, double density) {
        windows.add(Chromium.newWindow(width, height, density));
        return windows.get(windows.size() - 1);
    }

    StudioTab tabIn(BrowserContext window, String address) {
        tabs.add(new StudioTab(window, address));
        return tabs.get(tabs.size() - 1);
    }

    StudioTab emptyTab() {
        return tabIn(window(1000, 760, 1), studio.address());
    }

    StudioTab tabWithPhoto() throws IOException {
        StudioTab tab = emptyTab();
        tab.drop(map, photo);
        return tab;
    }

    /** 1 where the pattern is whole, and 0 where it is gone. */
    static double contrast(Image picture, double x, double y) {
        DoubleSummaryStatistics values = IntStream.range(0, 100)
                .mapToDouble(at -> picture.sample(
                        (int) (x * picture.width()) + at % 10 - 5, (int) (y * picture.height()) + at / 10 - 5, 1))
                .summaryStatistics();
        return (values.getMax() - values.getMin()) / 0.5;
    }

    static void assertSharp(Image picture, double x, double y) {
        assertThat(contrast(picture, x, y)).as("sharp at %s, %s", x, y).isGreaterThan(0.9);
    }

    static void assertBlurred(Image picture, double x, double y) {
        assertThat(contrast(picture, x, y)).as("blurred at %s, %s", x, y).isLessThan(0.25);
    }

    static void assertSharpOnlyAt(StudioTab tab, double sharp, double blurred) {
        Image shown = tab.shown();
        assertSharp(shown, sharp, 0.5);
        assertBlurred(shown, blurred, 0.5);
    }

    /** Saves, and runs the copied command through a real shell in the photo's folder. */
    void assertCommandMakesWhatIsSaved(StudioTab tab) {
        String function = "lensfx() { \"$JAVA\" -cp \"$CLASSES\" dev.lensfx.cli.Main \"$@\"; }; ";
        assertMakesWhatIsSaved(tab, List.of("bash", "-c", function + tab.command()));
    }

    void assertJavaMakesWhatIsSaved(StudioTab tab) throws IOException {
        Path page = Files.writeString(folder.resolve("page.md"), "```java\n" + tab.copy("#copy-java") + "```");
        Files.writeString(
                folder.resolve("Example.java"), DocsTest.examples(page).get(0));
        assertMakesWhatIsSaved(tab, List.of("bash", "-c", "\"$JAVA\" -cp \"$CLASSES\" Example.java"));
    }

    private void assertMakesWhatIsSaved(StudioTab tab, List<String> command) {
        Path saved = tab.save("#save", folder.resolve("downloads"));
        Path made = folder.resolve(tab.page.title().replaceFirst("\\.\\w+ – lensfx studio$", "-dof.")
                + ImageFormat.extensionOf(saved.toString()));
        assertThat(!Files.exists(made) || made.toFile().delete()).isTrue();
        Fixtures.Finished finished = Fixtures.run(
                command,
                Map.of("JAVA", Fixtures.java(Main.class).get(0), "CLASSES", System.getProperty("java.class.path")),
                folder);
        assertThat(finished.status()).as(finished.output()).isZero();
        assertThat(made).hasSameBinaryContentAs(saved);
    }
}
