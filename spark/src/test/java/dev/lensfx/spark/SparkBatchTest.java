package dev.lensfx.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.effect.LensBlur;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the jar to a Spark cluster of two executor processes on loopback. */
class SparkBatchTest {
    private static final int FRAMES = 16;

    @TempDir
    Path folder;

    private Process submit() throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of("submit-local").toAbsolutePath().toString(),
                "2",
                "dof",
                "in",
                "--depth",
                "maps",
                "--focus-at",
                "985,540",
                "--radius",
                "12",
                "--report",
                "report.jsonl",
                "-o",
                "out");
        // As most clusters have it.
        builder.environment().put("JDK_JAVA_OPTIONS", "-Dspark.serializer=org.apache.spark.serializer.KryoSerializer");
        return builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    private List<ProcessHandle> executorsOf(Process driver) {
        return driver.descendants()
                .filter(process -> process.info().commandLine().orElse("").contains("-Dlensfx.executor")
                        && !process.info().commandLine().orElse("").contains("SparkSubmit")
                        && process.info().command().orElse("").endsWith("java"))
                .toList();
    }

    @Test
    void aKilledExecutorLosesNothingAndASecondRunSkipsAll() throws IOException, InterruptedException {
        Path photo = Path.of("../testdata/chess.jpg");
        Path depth = Path.of("../testdata/chess-depth.png");
        for (int frame = 0; frame < FRAMES; frame++) {
            Files.copy(photo, Files.createDirectories(folder.resolve("in/a b")).resolve("rgb_" + frame + ".jpg"));
            Files.copy(
                    depth, Files.createDirectories(folder.resolve("maps/a b")).resolve("depth_" + frame + ".png"));
        }
        Files.writeString(folder.resolve("in/broken.jpg"), "no picture");
        Files.copy(depth, folder.resolve("maps/broken.png"));
        Image sharp = Images.read(photo);
        try (LensFx fx = LensFx.open()) {
            Images.write(
                    fx.apply(
                            sharp,
                            LensBlur.of(DepthMaps.read(depth).focusAt(985, 540).radius(12))),
                    folder.resolve("single.jpg"));
        }

        Process driver = submit();
        File outputs = folder.resolve("out/a b").toFile();
        while (driver.isAlive() && (outputs.list() == null || outputs.list().length < 3)) {
            Thread.sleep(20);
        }
        List<ProcessHandle> executors = executorsOf(driver);
        assertThat(executors).as(Files.readString(folder.resolve("log"))).hasSize(2);
        executors.get(0).destroyForcibly();
        assertThat(driver.waitFor()).isEqualTo(1);

        assertThat(Files.readString(folder.resolve("log")))
                .contains(
                        "Lost executor",
                        "broken.jpg: it is not a picture",
                        FRAMES + " rendered, 0 already done, 1 failed");
        assertThat(outputs.listFiles())
                .hasSize(FRAMES)
                .allSatisfy(file -> assertThat(file)
                        .hasSameBinaryContentAs(folder.resolve("single.jpg").toFile()));
        assertThat(folder.resolve("out").toFile().list()).containsExactlyInAnyOrder("a b", ".lensfx-state");
        assertThat(Files.readAllLines(folder.resolve("report.jsonl"))).hasSize(FRAMES + 1);

        assertThat(submit().waitFor()).isEqualTo(1);
        assertThat(Files.readString(folder.resolve("log")))
                .contains("0 rendered, " + FRAMES + " already done, 1 failed");
    }
}
