package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticPhotos;
import dev.lensfx.io.WriteOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Depth as renderers and sensors save it. The scene is a figure 2.5 m away, on a floor, before a far wall. */
class DepthConventionsTest {
    private static final int WIDTH = 160;
    private static final int HEIGHT = 120;
    private static final String LENS = " --focal-length 50 --f-number 1";

    @TempDir
    Path folder;

    private String said = "";

    private static double metres(int x, int y) {
        return 2 / (Math.abs(x - 80) < 22 && y > 30 && y < 105 ? 0.8 : Math.max(0.1, (y - 40) / 80.0));
    }

    private static boolean isSky(int x, int y) {
        return metres(x, y) >= 20;
    }

    private static boolean isLost(int x, int y) {
        return new Random(new Random(x / 4 * 7919L + y / 3).nextLong()).nextDouble() < 0.05
                && Math.hypot(x - 80, y - 72) > 8;
    }

    private Image radii(String files) {
        CommandLineTest.Result result = CommandLineTest.run(("coc " + files + " --focus-at 80,72 -o ~radii.pfm")
                .replace("~", folder + "/")
                .split(" +"));
        said = result.err();
        assertThat(result.status()).as(said).isZero();
        return Images.read(folder.resolve("radii.pfm"));
    }

    private Image radiiOf(String name, Image map, String options) {
        Images.write(
                Pictures.paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> 0.5),
                folder.resolve("photo.png"));
        Images.write(map, folder.resolve(name), WriteOptions.DEFAULT);
        return radii("~photo.png --depth ~" + name + options);
    }

    /** An uncompressed EXR with grey colours and one more channel. */
    private Image radiiOfRender(String channel, Pictures.Field depth, String options) throws IOException {
        List<String> names = Stream.of("B", "G", "R", channel).sorted().toList();
        String list =
                names.stream()
                                .map(name -> name + "\0\2\0\0\0\0\0\0\0\1\0\0\0\1\0\0\0")
                                .collect(Collectors.joining()) + "\0";
        byte[] window = SyntheticPhotos.little(16, 0, 0, WIDTH - 1, HEIGHT - 1);
        byte[] one = SyntheticPhotos.little(4, Float.floatToIntBits(1));
        byte[] head = SyntheticFiles.join(
                "v/1\1\2\0\0\0channels\0chlist\0",
                SyntheticPhotos.little(list.length()),
                list,
                "compression\0compression\0\1\0\0\0\0dataWindow\0box2i\0",
                window,
                "displayWindow\0box2i\0",
                window,
                "lineOrder\0lineOrder\0\1\0\0\0\0pixelAspectRatio\0float\0",
                one,
                "screenWindowCenter\0v2f\0",
                SyntheticPhotos.little(8, 0, 0),
                "screenWindowWidth\0float\0",
                one,
                "\0");
        int row = 8 + 16 * WIDTH;
        ByteBuffer file = ByteBuffer.allocate(head.length + HEIGHT * (8 + row))
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(head);
        for (int y = 0; y < HEIGHT; y++) {
            file.putLong(head.length + 8L * HEIGHT + (long) y * row);
        }
        for (int y = 0; y < HEIGHT; y++) {
            file.putInt(y).putInt(row - 8);
            for (int at = 0; at < 4 * WIDTH; at++) {
                file.putFloat(names.get(at / WIDTH).equals(channel) ? (float) depth.at(at % WIDTH, y) : 0.5f);
            }
        }
        Files.write(folder.resolve("render.exr"), file.array());
        return radii("~render.exr" + options);
    }

    @ParameterizedTest
    @CsvSource({"Z, 1, -1", "Z, -1, 1", "Z, -1, -1", "FinalImageMovieRenderQueue_WorldDepth.R, 100, 1"})
    void aRealLensSeesTheSameSceneInEachConvention(String channel, double scale, int power) throws IOException {
        Image right = radiiOfRender("Z", DepthConventionsTest::metres, LENS);
        assertThat(right.sample(10, 10, 0)).isGreaterThan(1.9f);
        Pictures.assertClose(
                radiiOfRender(channel, (x, y) -> scale * Math.pow(metres(x, y), power), LENS), right, 1e-3);
        assertThat(said).doesNotContain("warning");
    }

    @ParameterizedTest
    @ValueSource(strings = {" --depth-kind inverse", " --depth-kind near-white --depth-unit m", " --depth-unit m"})
    void aRealLensTakesAnInverseMapInAnyFile(String options) throws IOException {
        Image right = radiiOfRender("Z", DepthConventionsTest::metres, LENS);
        Pictures.assertClose(
                radiiOf("a.pfm", Pictures.paint(WIDTH, HEIGHT, 1, (x, y, channel) -> 1 / metres(x, y)), LENS + options),
                right,
                1e-3);
    }

    @Test
    void aCeilingIsNotTakenForAnInverseFloor() throws IOException {
        radiiOfRender("Z", (x, y) -> 0.3 * metres(x, HEIGHT - 1 - y), "");
        assertThat(said).contains("depth distance in m").doesNotContain("warning");
    }

    @Test
    void centimetresThatNothingStatesAreAskedFor() throws IOException {
        radiiOfRender("Z", (x, y) -> 100 * metres(x, y), LENS);
        assertThat(said).contains("warning", "--depth-unit");
        radiiOfRender("Z", (x, y) -> 100 * metres(x, y), " --radius 6");
        assertThat(said).doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource({
        // The file, the factor and the power of the metres, a shift, and the markers of holes and of the sky.
        "disparity.pfm, 1280, -1, 0, -16, ",
        "disparity.pfm, -80, -1, 0, NaN, ",
        "disparity.pfm, 80, -1, -20, , ",
        "disparity.pfm, 80, -1, 0, 9999, NaN",
        "a.png, 1000, 1, 0, 65535, ",
        "a.png, 1000, 1, 0, 32767, ",
        "a.png, 1000, 1, 0, 65535, 65535",
        "a.png, 1000, 1, 0, 0, 65535",
        "a.pfm, 1, 1, 0, -1, Infinity",
        "a.pfm, 1, 1, 0, 65.535, -1",
        "a.pfm, -1, 1, 0, 0, -1e10",
        "mist.png, 3000, 1, 0, , 0"
    })
    void anyMarkerIsAHoleOnTheFigureAndTheSkyAlongTheTop(
            String name, double scale, int power, double shift, Double hole, Double sky) {
        SampleType type = name.endsWith("png") ? SampleType.UINT16 : SampleType.FLOAT;
        Image map = Pictures.paint(
                WIDTH,
                HEIGHT,
                1,
                type,
                (x, y, channel) -> (sky != null && isSky(x, y)
                                ? sky
                                : hole != null && isLost(x, y) ? hole : scale * Math.pow(metres(x, y), power) + shift)
                        / type.white());
        assertFigureSharpAndSkyBlurred(radiiOf(name, map, " --radius 6"));
        assertThat(said).doesNotContain("warning");
    }

    private void assertFigureSharpAndSkyBlurred(Image radii) {
        for (float radius : Pictures.crop(radii, 68, 60, 24, 30).toFloats()) {
            assertThat(radius).as(said).isBetween(-0.5f, 0.5f);
        }
        for (float radius : Pictures.crop(radii, 5, 5, 40, 25).toFloats()) {
            assertThat(radius).as(said).isGreaterThan(5);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 1})
    void whatLiesUnderAnAlphaOfZeroDoesNotCount(double hidden) {
        Image mist = Pictures.paint(
                WIDTH,
                HEIGHT,
                4,
                SampleType.UINT8,
                (x, y, channel) -> isSky(x, y) || isLost(x, y)
                        ? (channel == 0 ? hidden : 0)
                        : channel == 3 ? 1 : metres(x, y) / 20);
        assertFigureSharpAndSkyBlurred(radiiOf("mist.png", mist, " --radius 6"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 255})
    void aPreviewsBlanksMayHaveAnyColourThatItsMapLacks(int grey) {
        try (MatScope mats = new MatScope()) {
            Mat colours = mats.empty();
            Imgproc.applyColorMap(
                    mats.of(Pictures.paint(WIDTH, HEIGHT, 1, SampleType.UINT8, (x, y, channel) -> 2 / metres(x, y))),
                    colours,
                    Imgproc.COLORMAP_VIRIDIS);
            Image drawn = MatScope.toImage(mats.swapRedAndBlue(colours));
            Image preview = Pictures.paint(
                    WIDTH,
                    HEIGHT,
                    3,
                    SampleType.UINT8,
                    (x, y, channel) -> isSky(x, y) || isLost(x, y) ? grey / 255.0 : drawn.sample(x, y, channel));
            assertFigureSharpAndSkyBlurred(radiiOf("a.png", preview, " --radius 6"));
        }
    }

    @Test
    void aLidarsGapsAreNoSky() {
        Image sparse = Pictures.paint(
                WIDTH,
                HEIGHT,
                1,
                SampleType.UINT16,
                (x, y, channel) -> x % 3 == 0 && y % 3 == 0 ? 1000 * metres(x, y) / 65535 : 0);
        assertFigureSharpAndSkyBlurred(radiiOf("a.png", sparse, " --radius 6"));
    }

    @Test
    void aPlainPgmNeedsNoLastNewline() throws IOException {
        Path map = Files.writeString(folder.resolve("a.pgm"), "P2\n2 1\n255\n51 255");
        assertThat(Images.read(map).toFloats()).containsExactly(0.2f, 1);
    }

    @ParameterizedTest
    @CsvSource({"a.png, UINT8, true", "a.png, UINT8, false", "a.png, UINT16, true", "a.png, UINT16, false"})
    void anAwningOrSnowInFrontIsNoMarker(String name, SampleType type, boolean awning) {
        Image map = Pictures.paint(
                WIDTH, HEIGHT, 1, type, (x, y, channel) -> (awning ? y < 20 : isLost(x, y)) ? 1 : 1.2 / metres(x, y));
        Image radii = radiiOf(name, map, " --radius 6 --depth-kind near-white");
        assertThat(said).doesNotContain("holes");
        assertThat(awning ? radii.sample(10, 10, 0) : Pictures.sum(radii, 0, (x, y) -> isLost(x, y) ? 1 : 0))
                .isLessThan(-5);
    }

    @ParameterizedTest
    @ValueSource(ints = {65535, 32767})
    void aSensorsMarkerInOneBlobIsAHole(int marker) {
        Image map = Pictures.paint(
                WIDTH,
                HEIGHT,
                1,
                SampleType.UINT16,
                (x, y, channel) -> (Math.hypot(x - 85, y - 84) < 5 ? marker : 1000 * metres(x, y)) / 65535);
        assertFigureSharpAndSkyBlurred(radiiOf("a.png", map, " --radius 6"));
    }

    @Test
    void blackAlongTheTopOfAPaintedMapIsAskedAbout() {
        Image map = Pictures.paint(
                WIDTH, HEIGHT, 1, SampleType.UINT8, (x, y, channel) -> isSky(x, y) ? 0 : metres(x, y) / 20);
        radiiOf("mist.png", map, " --radius 6");
        assertThat(said).contains("--holes to zero");
        assertThat(radiiOf("mist.png", map, " --radius 6 --holes zero").sample(10, 10, 0))
                .isGreaterThan(5);
    }
}
