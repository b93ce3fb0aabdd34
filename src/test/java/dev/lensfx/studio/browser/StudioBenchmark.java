package dev.lensfx.studio.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.lensfx.Fixtures;
import dev.lensfx.internal.system.Text;
import dev.lensfx.io.Images;
import dev.lensfx.io.OpenCvBridge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * The time of a click and of a pan at 100 %, each over that of a whole command, and the studio's memory over many
 * changes and tabs. It also takes the screenshot for the docs. Run it with {@code bin/bench --studio}. {@code
 * LENSFX_BENCH_QUICK=1} cuts the counts down, to check the benchmark itself.
 */
final class StudioBenchmark {
    private static final String LAUNCHER =
            Path.of("bin/lensfx").toAbsolutePath().toString();
    private static final boolean QUICK = System.getenv("LENSFX_BENCH_QUICK") != null;
    private static final int ROUNDS = QUICK ? 1 : 5;
    private static final int CHANGES = QUICK ? 10 : 500;
    private static final int TABS = QUICK ? 5 : 20;
    private static final int READINGS = 5;
    private static final double[][] CLICKS = {
        {0.51, 0.5}, {0.34, 0.6}, {0.7, 0.65}, {0.12, 0.8}, {0.82, 0.5}, {0.45, 0.1}
    };

    /** From the release of the pointer to the frame after the one in which a layer's new picture is drawn. */
    private static final String STOPWATCH = """
            layer => { window.took = new Promise(done => addEventListener("pointerup", up => {
                new MutationObserver((changes, watcher) => {
                    if (changes.some(change => [...change.addedNodes].some(node => node.id === layer))) {
                        watcher.disconnect();
                        requestAnimationFrame(() => setTimeout(() => done(performance.now() - up.timeStamp)));
                    }
                }).observe(document.getElementById("viewport"), {childList: true, subtree: true});
            }, {once: true, capture: true})); }""";

    @TempDir
    Path folder;

    private final StringBuilder report = new StringBuilder();

    @Test
    void measure() throws IOException {
        Path large = enlarged(Fixtures.CHESS, folder.resolve("large.jpg"), Imgproc.INTER_CUBIC);
        Path largeMap = enlarged(Fixtures.CHESS_DEPTH, folder.resolve("large-depth.png"), Imgproc.INTER_NEAREST);
        try (BrowserContext window = Chromium.newWindow(1366, 768, 1)) {
            try (StudioProcess studio = start(large, largeMap)) {
                StudioTab tab = new StudioTab(window, studio.address());
                double command = clicks("24 megapixels", tab);
                double pan = pans(tab);
                double largeCommand = commandMillis(large, largeMap);
                report.append(String.format(
                        Locale.ROOT,
                        "24 megapixels: a pan %.0f ms, ratio %.2f; to its own command (%.0f ms) %.2f; %d MB%n",
                        pan,
                        pan / command,
                        largeCommand,
                        pan / largeCommand,
                        studio.megabytes()));
                tab.page.close();
            }
            try (StudioProcess studio = start(Fixtures.CHESS, Fixtures.CHESS_DEPTH)) {
                StudioTab tab = new StudioTab(window, studio.address());
                screenshot(tab);
                clicks("1080p", tab);
                memory(studio, tab);
            }
        }
        Files.writeString(Path.of("target/studio.txt"), report + "\n");
    }

    private static StudioProcess start(Path photo, Path map) throws IOException {
        return StudioProcess.start(List.of(LAUNCHER, "studio", photo.toString(), "--depth", map.toString()));
    }

    private static void screenshot(StudioTab tab) {
        tab.page.fill("#amount", "1.7");
        tab.click("[aria-label='Six blades']");
        tab.click("[aria-label='Highlights: auto']");
        tab.click(0.513, 0.6);
        tab.click("#compare");
        tab.drag("#divider", 0.5, 0.5, -7.5, 0.5);
        tab.page.screenshot(new Page.ScreenshotOptions()
                .setPath(Path.of("target/studio.jpg"))
                .setQuality(88));
        tab.click("#compare");
        tab.click("#reset");
    }

    /** Returns the time of a command on the 1080p picture, in milliseconds. */
    private double clicks(String picture, StudioTab tab) {
        List<Double> clicks = new ArrayList<>();
        List<Double> commands = new ArrayList<>();
        for (int round = 0; round <= ROUNDS; round++) {
            for (double[] point : CLICKS) {
                clicks.add(timed(tab, "after-picture", () -> tab.click(point[0], point[1])));
            }
            commands.add(commandMillis(Fixtures.CHESS, Fixtures.CHESS_DEPTH));
        }
        // The first round warms both up.
        double click = median(clicks.subList(CLICKS.length, clicks.size()));
        double command = median(commands.subList(1, commands.size()));
        report.append(String.format(
                Locale.ROOT,
                "%s: a click %.0f ms, a command %.0f ms, ratio %.2f%n",
                picture,
                click,
                command,
                click / command));
        return command;
    }

    /** Each pan is by half of the stage, into a part that has not been rendered: right, then up, then left. */
    private static double pans(StudioTab tab) {
        tab.click(0.51, 0.6);
        tab.click("#zoom");
        List<Double> pans = new ArrayList<>();
        for (char way : "rrruuullllll".substring(0, 2 * ROUNDS + 2).toCharArray()) {
            double x = way == 'u' ? 0 : way == 'r' ? 0.25 : -0.25;
            double y = way == 'u' ? -0.25 : 0;
            pans.add(timed(tab, "after-detail", () -> tab.drag("#viewport", 0.5 + x, 0.5 + y, 0.5 - x, 0.5 - y)));
        }
        return median(pans);
    }

    private void memory(StudioProcess studio, StudioTab first) throws IOException {
        report.append("MB after each ").append(CHANGES / READINGS).append(" changes:");
        for (int change = 1; change <= CHANGES; change++) {
            first.page.fill("#amount", Text.number(0.5 + change % 7 * 0.25));
            first.settle();
            report.append(change % (CHANGES / READINGS) == 0 ? " " + studio.megabytes() : "");
        }
        report.append("\nMB after each ").append(TABS / READINGS).append(" tabs, each with a photo of its own:");
        for (int count = 1; count <= TABS; count++) {
            StudioTab tab = new StudioTab(first.page.context(), studio.address());
            tab.drop(Fixtures.CHESS, Fixtures.CHESS_DEPTH);
            assertThat(tab.page.textContent("#messages")).isEmpty();
            report.append(count % (TABS / READINGS) == 0 ? " " + studio.megabytes() : "");
        }
    }

    private static double timed(StudioTab tab, String layer, Runnable action) {
        tab.page.evaluate(STOPWATCH, layer);
        action.run();
        return ((Number) tab.page.evaluate("window.took")).doubleValue();
    }

    private double commandMillis(Path photo, Path map) {
        String output = folder.resolve("out.jpg").toString();
        long start = System.nanoTime();
        Fixtures.Finished command = Fixtures.run(
                List.of(LAUNCHER, "dof", photo.toString(), "--depth", map.toString(), "-o", output), Map.of());
        double millis = (System.nanoTime() - start) / 1e6;
        assertThat(command.status()).as(command.output()).isZero();
        return millis;
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private static Path enlarged(Path file, Path target, int interpolation) {
        Mat pixels = OpenCvBridge.toMat(Images.read(file));
        Imgproc.resize(pixels, pixels, new Size(6528, 3672), 0, 0, interpolation);
        Images.write(OpenCvBridge.toImage(pixels), target);
        return target;
    }
}
