package dev.lensfx.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.cli.Console;
import dev.lensfx.cli.Request;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DeviceException;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.io.Images;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jocl.CL;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the job on Spark in this process, one task at a time, on a file system that renames like an object store. */
class DriverTest {
    private static JavaSparkContext spark;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        spark = new JavaSparkContext(SparkBatch.withRequiredSettings(new SparkConf()
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.speculation", "true")
                .setMaster("local[1,2]")
                .setAppName("test")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1")
                .set("spark.ui.enabled", "false")
                .set("spark.log.level", "OFF")
                .set("spark.task.maxFailures", "2")
                .set("spark.hadoop.fs.store.impl", FakeObjectStore.class.getName())));
    }

    @AfterAll
    static void stop() {
        spark.close();
    }

    @AfterEach
    void resetFaults() {
        FakeObjectStore.renameFails = (from, to) -> false;
    }

    /** Returns what it printed. {@code ~} stands for the test's folder. */
    private String lensfx(String line) throws IOException {
        String[] words = line.replace("~", "store:" + folder + "/").split(" ");
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(printed, true, StandardCharsets.UTF_8);
        new SparkBatch(Request.parse(words), spark).run(new Console(stream, stream, false, false));
        return printed.toString(StandardCharsets.UTF_8);
    }

    private void make(String names) throws IOException {
        for (String name : names.split(" ")) {
            Files.createDirectories(folder.resolve(name).getParent());
            Images.write(Pixels.blank(8, 8, 3, SampleType.UINT8), folder.resolve(name));
        }
    }

    @Test
    void aPatternKeepsItsSubfoldersAndASecondRunOnlyListsTheOutputs() throws IOException {
        make("shots/x/rgb_1.png shots/y/rgb_1.png");
        String blur = "blur ~shots/*/rgb_*.png --box 1 --format jpg -o ~out";
        assertThat(lensfx(blur)).endsWith("2 rendered, 0 already done, 0 failed\n");
        assertThat(folder.resolve("out/y/rgb_1.jpg")).isRegularFile();
        FakeObjectStore.ASKED.clear();
        FakeObjectStore.OPENED.clear();
        assertThat(lensfx(blur)).endsWith("0 rendered, 2 already done, 0 failed\n");
        assertThat(FakeObjectStore.ASKED).isNotEmpty().doesNotContain("rgb_1.jpg");
        // No task had to look at a file, though the listed times are finer than those that the tasks were told.
        assertThat(FakeObjectStore.OPENED).containsOnly(".lensfx-state");
        assertThat(lensfx(blur + " --force")).endsWith("2 rendered, 0 already done, 0 failed\n");
    }

    @Test
    void onePictureGoesIntoOneFile() throws IOException {
        make("a.png");
        lensfx("blur ~a.png --box 1 -o ~out.jpg");
        assertThat(Images.read(folder.resolve("out.jpg")).width()).isEqualTo(8);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.png", "out.jpg");
        assertThatThrownBy(() -> lensfx("blur ~ --box 1 -o ~out.jpg")).hasMessageContaining("need a folder");
    }

    @Test
    void outputsBesideTheInputsAreNotTakenForInputs() throws IOException {
        make("a.jpg");
        lensfx("blur ~ --box 1 --format png -o ~");
        assertThat(lensfx("blur ~ --box 2 --format png -o ~")).endsWith("1 rendered, 0 already done, 0 failed\n");
    }

    @Test
    void aFileThatCannotBeFetchedFailsAlone() throws IOException {
        make("a.png huge.png unchecked.png");
        assertThat(lensfx("blur ~ --box 1 -o ~out"))
                .contains("too large", "the client broke")
                .endsWith("1 rendered, 0 already done, 2 failed\n");
    }

    @Test
    void anAbortedJobStillReportsAndKeepsItsState() throws IOException {
        make("a.png fatal.png");
        assertThat(lensfx("blur ~ --box 1 --report ~report.jsonl -o ~out"))
                .contains("the task broke")
                .endsWith("1 rendered, 0 already done, 1 failed\n");
        assertThat(Files.readAllLines(folder.resolve("report.jsonl"))).hasSize(2);
        assertThat(folder.resolve("out").toFile().list()).containsExactlyInAnyOrder("a.png", ".lensfx-state");
    }

    /** No real device fails on demand, so the failure is thrown from further down the same call. */
    @Test
    void aDeviceFailureIsRetriedAndThenFailsOnlyItsPicture() throws IOException {
        make("a.png b.png c.png");
        AtomicBoolean once = new AtomicBoolean(true);
        FakeObjectStore.renameFails = (from, to) -> {
            if (to.getName().equals("b.png") || (to.getName().equals("a.png") && once.getAndSet(false))) {
                throw new DeviceException("the device broke", CL.CL_INVALID_VALUE);
            }
            return false;
        };
        assertThat(lensfx("blur ~ --box 1 -o ~out"))
                .endsWith("b.png: the device broke\n2 rendered, 0 already done, 1 failed\n");
    }

    @Test
    void aSequenceFollowsItsFirstReadableFrameAndAPatternFindsTheMapsBeside() throws IOException {
        make("rgb_1.jpg depth_1.png rgb_2.jpg depth_2.png");
        Files.writeString(folder.resolve("depth_1.png"), "broken");
        Files.writeString(folder.resolve("depth_2.png"), "P5 4 4 255\n0123456789abcdef");
        assertThat(lensfx("coc ~*.jpg --sequence -o ~out")).endsWith("1 rendered, 0 already done, 1 failed\n");
    }

    @Test
    void aModelOnTheStoreIsFetchedByTheExecutorAndAMatteIsPaired() throws IOException {
        make("in/a.png mattes/a.png");
        Files.copy(Path.of("../testdata/formats/red-channel.onnx"), folder.resolve("red.onnx"));
        assertThat(lensfx("coc ~in --depth-model ~red.onnx --matte ~mattes --report ~report.jsonl -o ~out"))
                .endsWith("1 rendered, 0 already done, 0 failed\n");
        assertThat(Files.readString(folder.resolve("report.jsonl"))).contains("\"depth\":\"estimated");
    }

    @Test
    void aPartOfAShotHasThePixelsOfTheWholeRun() throws IOException {
        make("in/a.1.png in/a.2.png in/a.3.png in/a.4.png");
        Files.writeString(folder.resolve("z.pgm"), "P5 4 4 255\n0DXl0DXl0DXl0DXl");
        String coc = "coc ~in/a.#.png --depth ~z.pgm --radius 4 --focus-at 1:0,0;2:100%,0 --pull 2 -o ~";
        assertThat(lensfx(coc + "whole/#.pfm")).endsWith("4 rendered, 0 already done, 0 failed\n");
        assertThat(lensfx(coc + "part/#.pfm --frames 3")).endsWith("1 rendered, 0 already done, 0 failed\n");
        assertThat(folder.resolve("part/3.pfm")).hasSameBinaryContentAs(folder.resolve("whole/3.pfm"));
        assertThat(Files.mismatch(folder.resolve("whole/3.pfm"), folder.resolve("whole/4.pfm")))
                .isPositive();
    }

    /** There are more pictures than tasks, and the paint is read for each of them. */
    @Test
    void aSideFileServesEveryPictureOfATask() throws IOException {
        make("in/1.png in/2.png in/3.png in/4.png in/5.png");
        Files.writeString(folder.resolve("z.pgm"), "P5 4 4 255\n0DXl0DXl0DXl0DXl");
        Images.write(Pixels.blank(8, 8, 1, SampleType.FLOAT), folder.resolve("paint.tif"));

        assertThat(lensfx("coc ~in --depth ~z.pgm --depth-paint ~paint.tif -o ~out"))
                .endsWith("5 rendered, 0 already done, 0 failed\n");
    }

    @Test
    void speculationIsTurnedOff() {
        assertThat(spark.getConf().getBoolean("spark.speculation", true)).isFalse();
    }

    @Test
    void aRetouchedOutputIsKeptAndOneThatIsLostIsRenderedAgain() throws IOException {
        make("in/a.png in/b.png in/c.png in/d.png");
        Files.writeString(folder.resolve("in/e.CR3"), "raw");
        String blur = "blur ~in --box 1 -o ~out";
        assertThat(lensfx(blur)).contains("passing over", "e.CR3");
        Images.write(Pixels.blank(9, 9, 3, SampleType.UINT8), folder.resolve("out/a.png"));
        Files.delete(folder.resolve("out/b.png"));
        Files.write(folder.resolve("out/c.png"), Arrays.copyOf(Files.readAllBytes(folder.resolve("out/c.png")), 40));
        assertThat(lensfx(blur)).contains("a.png was changed").endsWith("2 rendered, 2 already done, 0 failed\n");
        assertThat(Images.read(folder.resolve("out/a.png")).width()).isEqualTo(9);
        assertThat(lensfx(blur + " --force")).endsWith("4 rendered, 0 already done, 0 failed\n");
        assertThat(Images.read(folder.resolve("out/a.png")).width()).isEqualTo(8);
    }

    @Test
    void aCopyOfABatchStaysFinished() throws IOException {
        make("old/in/a.png");
        lensfx("blur ~old/in --box 1 -o ~old/out");
        Files.move(folder.resolve("old"), folder.resolve("new"));
        for (String name : List.of("new/in/a.png", "new/out/a.png")) {
            Files.setLastModifiedTime(folder.resolve(name), FileTime.fromMillis(1234567));
        }
        assertThat(lensfx("blur ~new/in --box 1 -o ~new/out")).isEqualTo("0 rendered, 1 already done, 0 failed\n");
    }

    @Test
    void aStateOfVersionOneIsMigrated() throws IOException {
        Path stored = Path.of("../testdata/half-batch");
        make("photos/a.png out/a.png out/b.png");
        Files.copy(stored.resolve("out/.lensfx-state"), folder.resolve("out/.lensfx-state"));
        Files.copy(folder.resolve("photos/a.png"), folder.resolve("photos/b.png"));
        Files.setLastModifiedTime(folder.resolve("out/a.png"), FileTime.fromMillis(1000));
        Files.setLastModifiedTime(folder.resolve("out/.lensfx-state"), FileTime.fromMillis(2000));
        assertThat(lensfx("blur ~photos --box 1 -o ~out"))
                .contains("b.png was changed", "a.png exists, and lensfx has no record of writing it")
                .endsWith("0 rendered, 1 already done, 1 failed\n");
        assertThat(lensfx("blur ~photos --box 1 --force -o ~out")).endsWith("2 rendered, 0 already done, 0 failed\n");
        assertThat(Files.readAllLines(folder.resolve("out/.lensfx-state")))
                .startsWith("lensfx-state 2")
                .containsAll(
                        Files.readAllLines(stored.resolve("out/.lensfx-state")).subList(1, 3));
    }

    @Test
    void imageSequencesAndFocusMasksArePairedByNumber() throws IOException {
        make("in/a.0001.png in/a.0002.png in/b.0001.png fixes/v3.2.png");
        String coc = "coc ~in/a.####.png --band 0,0,8,0 --focus-mask ~fixes/v3.%d.png -o ~out/c.%02d.pfm";
        assertThat(lensfx(coc)).endsWith("2 rendered, 0 already done, 0 failed\n");
        assertThat(Images.read(folder.resolve("out/c.01.pfm")).sample(4, 7, 0)).isNotZero();
        assertThat(Images.read(folder.resolve("out/c.02.pfm")).sample(4, 7, 0)).isZero();
        make("fixes/v3.1.png");
        assertThat(lensfx(coc)).endsWith("1 rendered, 1 already done, 0 failed\n");
    }

    @Test
    void aFileThatTheJobHasNotWrittenIsKept() throws IOException {
        make("in/a.png in/b.png");
        Path own =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("a.png"), "mine");
        Files.writeString(folder.resolve("in/clip.mp4"), "a video");
        assertThat(lensfx("blur ~in --box 1 -o ~out"))
                .contains("--force", "clip.mp4")
                .endsWith("1 rendered, 0 already done, 1 failed\n");
        assertThat(own).hasContent("mine");
        Files.writeString(folder.resolve("notes.txt"), "mine");
        assertThatThrownBy(() -> lensfx("blur ~in --box 1 --report ~notes.txt -o ~out"))
                .hasMessageContaining("not a report");
        assertThat(lensfx("blur ~in --box 1 --force -o ~out")).endsWith("2 rendered, 0 already done, 0 failed\n");
    }
}
