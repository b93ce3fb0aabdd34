package dev.lensfx.studio.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.lensfx.Fixtures;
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
 * The time from a click to the new picture on the screen, over that of a whole command, and the studio's memory over
 * many changes and photos. It also takes the screenshot for the docs. Run it with {@code bin/bench --studio}.
 */
final class StudioBenchmark {
    private static final String LAUNCHER =
            Path.of("bin/lensfx").toAbsolutePath().toString();
    private static final Path HERE = Path.of(".");
    private static final int ROUNDS = 7;
    private static final int CLICKS = 6;

    /** From the pointer's event to the frame after the one in which the picture is drawn. */
    private static final String STOPWATCH = """
            window.took = new Promise(done => addEventListener("pointerdown", down => {
                new MutationObserver((changes, watcher) => {
                    if (document.body.ariaBusy === "false") {
                        watcher.disconnect();
                        requestAnimationFrame(() => setTimeout(() => done(performance.now() - down.timeStamp)));
                    }
                }).observe(document.body, {attributes: true});
            }, {once: true, capture: true})); 0""";

    @Test
    void measure(@TempDir Path folder) throws IOException {
        Path large = enlarged(Fixtures.CHESS, folder.resolve("large.jpg"), Imgproc.INTER_CUBIC);
        Path largeMap = enlarged(Fixtures.CHESS_DEPTH, folder.resolve("large-depth.png"), Imgproc.INTER_NEAREST);
        StringBuilder report = new StringBuilder();
        for (Path[] pair : new Path[][] {{Fixtures.CHESS, Fixtures.CHESS_DEPTH}, {large, largeMap}}) {
            try (BrowserSession visit = new BrowserSession(
                    List.of(LAUNCHER, "studio", pair[0].toString(), "--depth", pair[1].toString()), HERE)) {
                report.append(pair[0].getFileName())
                        .append(": ")
                        .append(clicks(visit, folder))
                        .append('\n');
            }
        }
        try (BrowserSession visit = new BrowserSession(
                List.of(
                        LAUNCHER,
                        "studio",
                        Fixtures.CHESS.toString(),
                        "--depth",
                        Fixtures.CHESS_DEPTH.toString(),
                        "--radius",
                        "32"),
                HERE)) {
            visit.segment.click("[aria-label='Six blades']");
            visit.click(0.513, 0.5);
            visit.segment.screenshot(new Page.ScreenshotOptions()
                    .setPath(Path.of("target/studio.jpg"))
                    .setQuality(88));
            report.append("MB after each 100 changes:");
            for (int change = 1; change <= 500; change++) {
                visit.segment.fill(
                        "#amount", Double.toString(0.5 + change % 7 * 0.5).replace(".0", ""));
                visit.settle();
                report.append(change % 100 == 0 ? " " + megabytes(visit) : "");
            }
            report.append("\nMB after each 4 photos:");
            for (int photo = 1; photo <= 20; photo++) {
                visit.drop(Fixtures.CHESS, Fixtures.CHESS_DEPTH);
                report.append(photo % 4 == 0 ? " " + megabytes(visit) : "");
            }
            assertThat(visit.segment.textContent("#messages")).isEmpty();
        }
        Files.writeString(Path.of("target/studio.txt"), report + "\n");
    }

    private static String clicks(BrowserSession visit, Path folder) {
        List<Double> clicks = new ArrayList<>();
        List<Double> commands = new ArrayList<>();
        for (int round = 0; round <= ROUNDS; round++) {
            for (int click = 0; click < CLICKS; click++) {
                visit.segment.evaluate(STOPWATCH);
                visit.click(
                        new double[] {0.51, 0.34, 0.7, 0.12, 0.82, 0.45}[click],
                        new double[] {0.5, 0.6, 0.65, 0.8, 0.5, 0.1}[click]);
                clicks.add(((Number) visit.segment.evaluate("window.took")).doubleValue());
            }
            long start = System.nanoTime();
            Fixtures.Finished command = Fixtures.run(
                    List.of(
                            LAUNCHER,
                            "dof",
                            Fixtures.CHESS.toString(),
                            "--depth",
                            Fixtures.CHESS_DEPTH.toString(),
                            "-o",
                            folder.resolve("out.jpg").toString()),
                    Map.of());
            commands.add((System.nanoTime() - start) / 1e6);
            assertThat(command.status()).isZero();
        }
        // The first round warms both up.
        double click = median(clicks.subList(CLICKS, clicks.size()));
        double command = median(commands.subList(1, commands.size()));
        return String.format(
                Locale.ROOT, "a click %.0f ms, a command %.0f ms, ratio %.2f", click, command, click / command);
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private static long megabytes(BrowserSession visit) throws IOException {
        return Long.parseLong(Files.readString(Path.of("/proc/" + visit.studio.pid() + "/status"))
                        .replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1"))
                / 1000;
    }

    private static Path enlarged(Path file, Path target, int interpolation) {
        Mat pixels = OpenCvBridge.toMat(Images.read(file));
        Imgproc.resize(pixels, pixels, new Size(6528, 3672), 0, 0, interpolation);
        Images.write(OpenCvBridge.toImage(pixels), target);
        return target;
    }
}
