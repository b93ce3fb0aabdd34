package dev.lensfx.studio.browser;

import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.cli.Main;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.effects.lens.Aperture;
import dev.lensfx.internal.effects.lens.LensSettings;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The studio as people use it. */
class StudioPageTest {
    private static final String ODD_NAME = "<b onclick=x>it's $HOME;é";

    @TempDir
    Path folder;

    private Path photo;
    private Path map;

    /** A fine pattern everywhere. The left half is at 1 m, and the right at 5 m. */
    @BeforeEach
    void makeInputs() throws IOException {
        photo = folder.resolve(ODD_NAME + ".png");
        map = Files.createDirectory(folder.resolve("maps")).resolve("z depth.png");
        Images.write(
                paint(
                        600,
                        400,
                        3,
                        SampleType.UINT8,
                        (x, y, channel) -> (x < 300 && channel == 0 ? 0.4 : 0.1) + (x / 3 + y / 3) % 2 * 0.5),
                photo);
        Images.write(paint(600, 400, 1, SampleType.UINT16, (x, y, channel) -> (x < 300 ? 1000 : 5000) / 65535.0), map);
    }

    private BrowserSession visit(String... words) throws IOException {
        return new BrowserSession(
                Fixtures.java(
                        Main.class,
                        Stream.concat(Stream.of("studio"), Stream.of(words)).toArray(String[]::new)),
                folder);
    }

    /** 1 where the pattern is whole, and 0 where it is gone. */
    private static double contrast(Image picture, double x, double y) {
        DoubleSummaryStatistics values = IntStream.range(0, 100)
                .mapToDouble(at -> picture.sample(
                        (int) (x * picture.width()) + at % 10 - 5, (int) (y * picture.height()) + at / 10 - 5, 1))
                .summaryStatistics();
        return (values.getMax() - values.getMin()) / 0.5;
    }

    private static void assertSharpOnlyAt(BrowserSession visit, double sharp, double blurred) {
        assertThat(contrast(visit.shown(), sharp, 0.5)).isGreaterThan(0.9);
        assertThat(contrast(visit.shown(), blurred, 0.5)).isLessThan(0.25);
    }

    /** Through a real shell, in the photo's folder. */
    private void assertCommandMakes(BrowserSession visit, Path saved) {
        String function = "lensfx() { \"$JAVA\" -cp \"$CLASSES\" dev.lensfx.cli.Main \"$@\"; }; ";
        Fixtures.Finished finished = Fixtures.run(
                List.of("bash", "-c", function + visit.copy("#copy-command")),
                Map.of("JAVA", Fixtures.java(Main.class).get(0), "CLASSES", System.getProperty("java.class.path")),
                folder);
        assertThat(finished.status()).as(finished.output()).isZero();
        assertThat(folder.resolve(ODD_NAME + "-dof.png")).hasSameBinaryContentAs(saved);
    }

    @Test
    void clicksKeysAndDragsFocusAndTheSavedFileIsTheCommands() throws IOException {
        try (BrowserSession visit = visit(photo.toString(), "--depth", map.toString(), "--blades", "5")) {
            visit.click(0.25, 0.5);
            assertSharpOnlyAt(visit, 0.25, 0.75);
            visit.segment.click("[data-tool=point]");
            visit.click(0.75, 0.5);
            assertSharpOnlyAt(visit, 0.75, 0.25);
            IntStream.range(0, 10).forEach(step -> visit.segment.press("#frame", "Shift+ArrowLeft"));
            visit.segment.press("#frame", "Enter");
            visit.settle();
            assertSharpOnlyAt(visit, 0.25, 0.75);
            visit.drag("#histogram", 0.5, 0.5, 1.1, 0.5);
            assertSharpOnlyAt(visit, 0.75, 0.25);

            visit.segment.selectOption("#option-look", "swirl");
            visit.drag("#amount", 0.3, 0.5, 0.5, 0.5);
            Path saved = visit.save("#save", folder.resolve("maps"));
            assertCommandMakes(visit, saved);

            visit.segment.click("#before");
            visit.settle();
            assertThat(contrast(visit.shown(), 0.25, 0.5)).isGreaterThan(0.9);
            visit.segment.click("#zones");
            visit.settle();
            assertThat(visit.shown().sample(150, 200, 0) - visit.shown().sample(150, 200, 2))
                    .as("orange")
                    .isGreaterThan(0.5f);
            visit.segment.click("#zones");
            visit.segment
                    .waitForResponse(
                            response -> String.valueOf(response.request().postData())
                                    .contains("view=pixels"),
                            () -> visit.segment.click("#zoom"))
                    .finished();
            visit.segment.waitForCondition(() -> psnr(Images.read(saved), visit.shown()) == Double.POSITIVE_INFINITY);
            assertThat(visit.segment.locator("#frame").boundingBox().width).isEqualTo(600);
            assertThat(visit.complaints).isEmpty();
        }
    }

    @Test
    void droppedFilesOpenAndTheBrushCorrectsTheMap() throws IOException {
        try (BrowserSession visit = visit("--radius", "9")) {
            assertThat(visit.segment.isVisible("#welcome")).isTrue();
            visit.drop(map, photo);
            assertThat(visit.segment.textContent("#file")).startsWith(ODD_NAME);
            visit.click(0.25, 0.5);

            visit.drop(Files.writeString(folder.resolve("<img src=x>.jpg"), "no picture"));
            assertThat(visit.segment.textContent("#messages"))
                    .startsWith("cannot read <img src=x>.jpg: it is not a picture");
            assertThat(visit.segment.locator("#messages img, #file b").count()).isZero();

            visit.segment.click("[data-tool=brush]");
            visit.segment.fill("#brush-size", "8");
            visit.click(0.25, 0.5);
            visit.drag("#frame", 0.75, 0.3, 0.75, 0.7);
            assertThat(contrast(visit.shown(), 0.75, 0.5)).isGreaterThan(0.9);
            visit.drag("#frame", 0.9, 0.1);
            visit.segment.click("#undo");
            visit.settle();
            assertThat(contrast(visit.shown(), 0.9, 0.1)).isLessThan(0.25);

            Image corrected = Images.read(visit.save("#save-map", folder));
            assertThat(new float[] {corrected.sample(450, 200, 0), corrected.sample(580, 200, 0)})
                    .containsExactly(new float[] {1, 5}, within(1e-5f));
            assertCommandMakes(visit, visit.save("#save", folder.resolve("maps")));
            assertThat(visit.complaints).isEmpty();
        }
    }

    @Test
    void everySettingHasALabelledControlAndErrorsAreTheCommandLines() throws IOException {
        try (BrowserSession visit = visit(photo.toString(), "--depth", map.toString())) {
            visit.segment.click("summary");
            for (Setting<?> setting : LensSettings.ALL) {
                assertThat(visit.segment
                                .locator("label[for=option-" + setting.name() + "]")
                                .count())
                        .isEqualTo(setting.equals(Aperture.PICTURE) ? 0 : 1);
            }
            assertThat(visit.segment.evaluate("[...document.querySelectorAll('input, select, button')].filter(e =>"
                            + " !(e.labels.length || e.ariaLabel || e.textContent)).length"))
                    .isEqualTo(0);
            visit.segment.fill("#option-focal-length", "50mm");
            visit.segment.press("#option-focal-length", "Enter");
            visit.settle();
            assertThat(visit.segment.textContent("#messages"))
                    .isEqualTo("--focal-length and --f-number go together: give both");

            AtomicInteger requests = new AtomicInteger();
            visit.segment.onRequest(request -> requests.addAndGet(request.url().endsWith("render") ? 1 : 0));
            visit.segment.evaluate("for (let step = 1; step <= 50; step++) Object.assign(amount,"
                    + " {value: step / 25}).dispatchEvent(new Event('input'))");
            visit.settle();
            assertThat(requests).hasValue(2);
            assertThat(visit.segment.textContent("#amount-text")).isEqualTo("12 px");
        }
    }
}
