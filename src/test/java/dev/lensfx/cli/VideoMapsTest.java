package dev.lensfx.cli;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Exhaustive;
import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The maps of a video, as depth tools write them. */
@Exhaustive
class VideoMapsTest extends VideoTestBase {
    private static final String FIXED = " --depth-kind near-white --holes none --depth-range 1,0 --focus 1 --radius 10";

    /** Near is white: a subject left of the middle, on ground that comes nearer towards the bottom. */
    private static double nearness(int x, int y) {
        return Math.hypot(x - 36, y - 28) < 12 ? 0.8 : Math.max(0.05, (y - 20) / 50.0);
    }

    @BeforeEach
    void writeTheVideo() throws IOException {
        encode(8, 3, (x, y, frame) -> 60 + x + y, "-c:v ffv1 in.mkv");
    }

    private Image writeMap(String name, int channels, Pictures.Paint values) {
        Image map = paint(WIDTH, HEIGHT, channels, SampleType.UINT8, values);
        Images.write(map, folder.resolve(name));
        return map;
    }

    @Test
    void aProfileAddsUpTheFrames() {
        assertThat(lensfx("blur ~in.mkv --sigma 1 --profile -o ~out.mkv").err())
                .containsPattern("\nread +[\\d.]+\n")
                .containsPattern("blur_both +[\\d.]+ +3\n")
                .containsPattern("\nwrite +[1-9][\\d.]*\n");
    }

    @Test
    void aTintedGreyIsGrey() {
        writeMap("tinted.png", 3, (x, y, channel) -> 0.3 * nearness(x, y) + (channel - 1) * 3 / 255.0);
        ffmpeg("-loop 1 -i tinted.png -frames:v 3 " + H264 + " depth.mp4");
        assertThat(succeed("coc ~in.mkv --depth ~depth.mp4" + FIXED + " -o ~out.mkv"))
                .isEmpty();
        assertThat((double) frame("out.mkv", 1).sample(36, 28, 1)).isCloseTo(1 - 0.3 * 0.8, within(0.02));
    }

    @Test
    void aDepthVideoThatHasFewerFramesThanItsHeaderStatesIsRefused() throws IOException {
        encode(8, 3, (x, y, frame) -> 16 + 219 * nearness(x, y), H264 + " -g 1 whole.mp4");
        // The edit list hides the first frame, which the header still counts.
        ffmpeg("-itsoffset -0.034 -i whole.mp4 -c copy cut.mp4");
        assertThat(stream("cut.mp4", "nb_frames")).isEqualTo("3");

        CommandLineTest.Result result = lensfx("coc ~in.mkv --depth ~cut.mp4" + FIXED + " -o ~out.mkv");
        assertThat(result.err()).containsPattern("has 3 frames, but .*cut.mp4 has [12]");
        assertThat(folder).isDirectoryNotContaining("glob:**/{out.mkv,*.part}");
    }

    @Test
    void aTintedMaskIsBlackAndWhite() throws IOException {
        writeMap("tinted.png", 3, (x, y, channel) -> x < 48 ? 3 / 255.0 : 252 / 255.0);
        ffmpeg("-loop 1 -i tinted.png -frames:v 3 " + H264 + " mask.mp4");
        succeed("coc ~in.mkv --mask ~mask.mp4 --radius 50 -o ~out.mkv");
        Codes radii = luma("out.mkv", 8);
        assertThat(radii.at(10, 10, 1)).isEqualTo(16);
        assertThat(radii.at(80, 10, 1)).isEqualTo(235);
    }

    @ParameterizedTest
    @CsvSource({
        "--depth ~lying.mp4",
        "--depth ~lying.mp4 --depth-orientation stored",
        "--depth ~tagged.mp4 --depth-orientation stored",
        "--mask ~lying.mp4"
    })
    void aMapMayLieLikeTheStoredFrames(String map) throws IOException {
        encode(8, 3, (x, y, frame) -> 16 + 219 * nearness(x, y), H264 + " lying.mp4");
        turn("lying.mp4", "tagged.mp4", 0, 1, -1, 0);
        Files.copy(folder.resolve("tagged.mp4"), folder.resolve("turned.mp4"));
        boolean mask = map.contains("mask");
        assertThat(succeed("coc ~turned.mp4 " + map + (mask ? "" : FIXED) + " -o ~out.mp4"))
                .isEmpty();
        assertThat((double) frame("out.mp4", 1).sample(HEIGHT - 1 - 28, 36, 1))
                .isCloseTo(mask ? 0.8 : 0.2, within(0.03));
        assertThat((double) frame("out.mp4", 1).sample(HEIGHT - 1 - 5, 80, 1))
                .isCloseTo(mask ? 0.05 : 0.95, within(0.03));
    }

    @ParameterizedTest
    @CsvSource({"libvpx-vp9", "libvpx -auto-alt-ref 0"})
    void aWebmsAlphaIsItsMatte(String encoder) {
        writeMap("cut.png", 4, (x, y, channel) -> channel < 3 ? 0.5 : nearness(x, y) == 0.8 ? 1 : 0);
        ffmpeg("-loop 1 -i cut.png -frames:v 3 -pix_fmt yuva420p -b:v 2M -c:v " + encoder + " cut.webm");
        succeed("coc ~in.mkv --mask ~cut.webm -o ~out.mkv");
        assertThat(frame("out.mkv", 1).sample(36, 28, 1)).isGreaterThan(0.97f);
        assertThat(frame("out.mkv", 1).sample(80, 28, 1)).isLessThan(0.03f);
    }

    private static byte[] floats(int frames, Codes values) {
        ByteBuffer bytes =
                ByteBuffer.allocate(Float.BYTES * frames * WIDTH * HEIGHT).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; bytes.hasRemaining(); at++) {
            bytes.putFloat((float) values.at(at % WIDTH, at / WIDTH % HEIGHT, at / WIDTH / HEIGHT));
        }
        return bytes.array();
    }

    private void writeStack(String name, String shape, int frames) throws IOException {
        byte[] depths = SyntheticFiles.npy(
                "<f4", false, "(" + shape + ")", floats(frames, (x, y, frame) -> x < 48 ? 0.2 * frame : 1));
        if (name.endsWith("npy")) {
            Files.write(folder.resolve(name), depths);
            return;
        }
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            zip.putNextEntry(new ZipEntry("confidence.npy"));
            zip.write(SyntheticFiles.npy("<f4", false, "(" + shape + ")", floats(frames, (x, y, frame) -> 0.5)));
            zip.putNextEntry(new ZipEntry("depths.npy"));
            zip.write(depths);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"all.npz; 3, 64, 96", "all.npy; 3, 1, 64, 96", "all.npz; 3, 64, 96, 1"})
    void oneArrayMayHoldEveryFramesMap(String name, String shape) throws IOException {
        writeStack(name, shape, 3);
        succeed("coc ~in.mkv --depth ~" + name + FIXED + " --repair off -o ~out.mkv");
        Codes out = luma("out.mkv", 8);
        for (int frame = 0; frame < 3; frame++) {
            assertThat((out.at(10, 30, frame) - 16) / 219).isCloseTo(1 - 0.2 * frame, within(0.01));
        }
    }

    @Test
    void anArrayOfAnotherLengthIsRefusedAndOneMapServesAll() throws IOException {
        writeStack("five.npz", "5, 64, 96", 5);
        assertThat(lensfx("coc ~in.mkv --depth ~five.npz -o ~out.mkv").err())
                .containsPattern("has 3 frames, but .*five.npz has 5");
        writeStack("short.npy", "3, 64, 96", 2);
        assertThat(lensfx("coc ~in.mkv --depth ~short.npy -o ~out.mkv").err())
                .contains("short.npy: the file is truncated");
        writeStack("one.npz", "1, 64, 96", 1);
        succeed("coc ~in.mkv --depth ~one.npz" + FIXED + " -o ~out.mkv");
        assertThat(luma("out.mkv", 8).at(10, 30, 2)).isCloseTo(235, within(1.0));
    }

    /** An uncompressed EXR whose only channel is Z. */
    private void writeZ(Codes values) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(1 << 16)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(20000630)
                .putInt(2);
        attribute(file, "channels\0chlist", 19)
                .put((byte) 'Z')
                .put((byte) 0)
                .putInt(2)
                .putInt(0)
                .putInt(1)
                .putInt(1)
                .put((byte) 0);
        attribute(file, "compression\0compression", 1).put((byte) 0);
        attribute(file, "dataWindow\0box2i", 16).putLong(0).putInt(WIDTH - 1).putInt(HEIGHT - 1);
        attribute(file, "displayWindow\0box2i", 16).putLong(0).putInt(WIDTH - 1).putInt(HEIGHT - 1);
        attribute(file, "lineOrder\0lineOrder", 1).put((byte) 0);
        attribute(file, "pixelAspectRatio\0float", 4).putFloat(1);
        attribute(file, "screenWindowCenter\0v2f", 8).putLong(0);
        attribute(file, "screenWindowWidth\0float", 4).putFloat(1).put((byte) 0);
        int row = Float.BYTES * WIDTH;
        long first = file.position() + 8L * HEIGHT;
        IntStream.range(0, HEIGHT).forEach(y -> file.putLong(first + (8L + row) * y));
        byte[] samples = floats(1, values);
        IntStream.range(0, HEIGHT).forEach(y -> file.putInt(y).putInt(row).put(samples, y * row, row));
        Files.write(folder.resolve("z.exr"), Arrays.copyOf(file.array(), file.position()));
    }

    private static ByteBuffer attribute(ByteBuffer file, String nameAndType, int size) {
        return file.put((nameAndType + "\0").getBytes(StandardCharsets.US_ASCII))
                .putInt(size);
    }

    @ParameterizedTest
    @CsvSource({"2000, 1, near-white", "1, 1, near-white", "2, -1, distance in m", "0.04, -1, distance in m"})
    void aLoneZIsInverseDepthIfTheSceneShowsIt(double scale, int power, String kind) throws IOException {
        writeMap("in.png", 3, (x, y, channel) -> 0.5);
        writeZ((x, y, frame) -> scale * Math.pow(nearness(x, y), power));
        CommandLineTest.Result result = lensfx("coc ~in.png --depth ~z.exr --focus-at 36,28 -o ~out.pfm");
        assertThat(result.err()).contains(kind).doesNotContain("warning");
        assertThat(Images.read(folder.resolve("out.pfm")).sample(80, 5, 0)).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"--depth-kind near-white --radius 6", "--depth-unit 4 --focal-length 85 --f-number 1.4"})
    void aGreyOfCocMeansOneRadiusThroughAShot(String options) throws IOException {
        encode(8, 30, (x, y, frame) -> 60 + x + y, "-c:v ffv1 in.mkv");
        Codes near = (x, y, frame) -> frame < 3 && x > 84 ? 1 : Math.hypot(x - 36, y - 28) < 12 ? 0.4 : 0.1;
        Codes values = options.contains("unit") ? (x, y, frame) -> 0.1 / near.at(x, y, frame) : near;
        Files.write(folder.resolve("all.npy"), SyntheticFiles.npy("<f4", false, "(30, 64, 96)", floats(30, values)));
        assertThat(succeed("coc ~in.mkv --depth ~all.npy --focus-at 36,28 " + options + " -o ~out.mkv"))
                .isEmpty();
        Codes out = luma("out.mkv", 8);
        assertThat(out.at(10, 5, 0)).isBetween(50.0, 200.0);
        assertThat(out.at(10, 5, 29)).isCloseTo(out.at(10, 5, 0), within(5.0));
    }
}
