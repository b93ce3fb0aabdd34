package dev.lensfx.internal.formats;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.InputFiles;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import dev.lensfx.io.ReadOptions;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.job.Job;
import dev.lensfx.job.Length;
import dev.lensfx.job.Option;
import dev.lensfx.job.Summary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an EXR keeps. The files passes-*.exr hold 20 by 24 pixels from -4,-4 on, around a frame of 12 by 16. */
class ExrWriterTest {
    private static final Path FORMATS = Path.of("testdata/formats");
    private static final Job UNCHANGED = Job.blur().with(Option.SIGMA, Length.pixels(0));
    private static final Job BLUR = Job.blur().with(Option.SIGMA, Length.pixels(1));
    private static final List<String> WAVES =
            List.of("R", "G", "B", "A", "Emit.R", "Emit.G", "Emit.B", "N.X", "N.Y", "N.Z");

    @TempDir
    Path folder;

    private Summary run(Job job, Path input, String output) {
        return job.run(input, folder.resolve(output), TestDevice.fastest());
    }

    private static List<ExrPart> parts(Path file) {
        return InputFiles.read(file, ExrPart::all);
    }

    private static Image channel(Path file, String name) {
        return DepthMaps.read(file, ReadOptions.DEFAULT.depthChannel(name)).toImage();
    }

    /** Over the whole data window. */
    private static ByteBuffer samples(Path file, String name) {
        ExrPart part = parts(file).get(0);
        byte[] plane = new ExrPasses(part, List.of(name), lost -> {})
                .band(part.window("dataWindow"))
                .planes()
                .get(name);
        return ByteBuffer.wrap(plane).order(ByteOrder.LITTLE_ENDIAN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rle", "zip-tiles", "piz", "dwaa"})
    void passesAttributesAndWindowsAreKept(String compression) {
        Path input = FORMATS.resolve("passes-" + compression + ".exr");
        Summary summary = run(BLUR, input, "out.exr");
        assertThat(summary.warnings()).isEmpty();
        ExrPart before = parts(input).get(0);
        ExrPart after = parts(summary.output()).get(0);
        for (String name :
                List.of("channels", "dataWindow", "displayWindow", "pixelAspectRatio", "owner", "cryptomatte/0/name")) {
            assertThat(after.find(name).toArray())
                    .as(name)
                    .isEqualTo(before.find(name).toArray());
        }
        for (String name : WAVES.subList(4, WAVES.size())) {
            Image wave = paint(
                    12,
                    16,
                    1,
                    (x, y, grey) -> 0.5 + 0.3 * Math.sin(((x + 4) * (WAVES.indexOf(name) + 1) + y + 4) / 30.0));
            assertClose(channel(summary.output(), name), wave, compression.equals("dwaa") ? 0.01 : 0.0003);
        }
        assertClose(channel(summary.output(), "Z"), paint(12, 16, 1, (x, y, grey) -> 1 + (x + 4) / 8.0), 0);
        // No float holds these numbers, and as a float's bits the first is a signalling NaN.
        ByteBuffer ids = samples(summary.output(), "id");
        for (int pixel = 0; pixel < 20 * 24; pixel++) {
            assertThat(ids.getInt()).isEqualTo(0x7f800001 + pixel % 20 / 9 * 0x10000001);
        }
    }

    @Test
    void aPictureThatIsNotBlurredKeepsEveryBitOfItsOverscanToo() {
        Path input = FORMATS.resolve("passes-rle.exr");
        Images.write(Images.read(input), folder.resolve("copy.exr"));
        for (Path output : List.of(run(UNCHANGED, input, "out.exr").output(), folder.resolve("copy.exr"))) {
            for (String name : WAVES) {
                assertThat(samples(output, name)).as(name).isEqualTo(samples(input, name));
            }
        }
        ExrPart deeper = parts(run(UNCHANGED.with(Option.BITS, SampleType.FLOAT), input, "float.exr")
                        .output())
                .get(0);
        assertThat(deeper.channelFields("R").s32(0)).isEqualTo(ExrPixelType.FLOAT);
    }

    /** A file of this picture, with other windows. */
    private Path windowed(Image picture, ExrWindow display) throws IOException {
        byte[] file = SyntheticFiles.encode(picture, "exr");
        String attribute = "displayWindow\0box2i\0\20\0\0\0";
        System.arraycopy(
                display.toBox(),
                0,
                file,
                new String(file, StandardCharsets.ISO_8859_1).indexOf(attribute) + attribute.length(),
                16);
        return Files.write(folder.resolve("in.exr"), file);
    }

    @Test
    void overscanIsBlurredIntoTheFrame() throws IOException {
        Path input = windowed(paint(60, 20, 3, (x, y, channel) -> x < 20 ? 1 : 0), new ExrWindow(20, 5, 30, 10));
        Job blur = Job.blur().with(Option.SIGMA, Length.pixels(4));
        // The share of a Gaussian that lies more than half a pixel to one side.
        for (String output : List.of("out.exr", "out.pfm")) {
            Image frame = Images.read(run(blur, input, output).output());
            assertThat(frame).hasToString("Image 30x10 RGB float");
            assertThat(frame.sample(0, 5, 1)).isCloseTo(0.45f, within(0.01f));
        }
        assertThat(parts(folder.resolve("out.exr")).get(0).window("dataWindow")).isEqualTo(new ExrWindow(0, 0, 60, 20));
        assertThat(samples(folder.resolve("out.exr"), "G").getFloat(4 * 19)).isCloseTo(0.55f, within(0.01f));
    }

    @Test
    void theLensTakesInTheOverscanToo() throws IOException {
        Path input = windowed(paint(60, 20, 3, (x, y, channel) -> x < 20 ? 1 : 0), new ExrWindow(20, 5, 30, 10));
        Images.write(paint(30, 10, 1, SampleType.UINT8, (x, y, channel) -> 1), folder.resolve("all.png"));
        for (Job job : List.of(Job.dof(), Job.hexagon())) {
            Job masked = job.with(Option.MASK, folder.resolve("all.png")).with(Option.RADIUS, Length.pixels(5));
            assertThat(Images.read(run(masked, input, "out.exr").output()).sample(0, 5, 1))
                    .isBetween(0.4f, 0.9f);
        }
    }

    @Test
    void outsideTheFrameTheNearestRadiusHolds() throws IOException {
        Image frame = Images.read(windowed(paint(5, 4, 3, (x, y, channel) -> 1), new ExrWindow(1, 1, 2, 2)));
        assertThat(CocMap.of(2, 2, new float[] {1, 2, 3, 4})
                        .withOverscanOf(frame)
                        .radii()
                        .toFloats())
                .containsExactly(1, 1, 2, 2, 2, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 3, 3, 4, 4, 4);
    }

    @Test
    void aSmallDataWindowGrowsOnlyWithTheLight() throws IOException {
        Path input = windowed(paint(4, 4, 3, (x, y, channel) -> 1), new ExrWindow(-20, -20, 50, 50));
        assertThat(parts(run(UNCHANGED, input, "same.exr").output()).get(0).window("dataWindow"))
                .isEqualTo(new ExrWindow(0, 0, 4, 4));
        Path blurred = run(BLUR, input, "out.exr").output();
        assertThat(parts(blurred).get(0).window("dataWindow").width()).isBetween(8L, 16L);
        assertThat(Pictures.sum(Images.read(blurred), 0, (x, y) -> 1)).isCloseTo(16, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"deep-part.exr", "multipart.exr"})
    void otherPartsAreCopied(String name) {
        Path input = FORMATS.resolve(name);
        List<ExrPart> before = parts(input);
        List<ExrPart> after = parts(run(BLUR, input, "out.exr").output());
        assertThat(after).hasSameSizeAs(before).hasSizeGreaterThan(1);
        for (int index = 0; index < before.size(); index++) {
            assertThat(after.get(index).text("name"))
                    .isEqualTo(before.get(index).text("name"));
            if (index != Images.read(input).metadata().ancillary().exr().part()) {
                assertThat(after.get(index).chunks().stream().map(ByteSlice::toArray))
                        .containsExactlyElementsOf(before.get(index).chunks().stream()
                                .map(ByteSlice::toArray)
                                .toList());
            }
        }
    }

    @Test
    void strippingLeavesThePassesAndAnotherFormatNamesThem() {
        Path input = FORMATS.resolve("passes-piz.exr");
        ExrPart stripped = parts(
                        run(BLUR.with(Option.STRIP, true), input, "out.exr").output())
                .get(0);
        assertThat(stripped.attributes()).containsKey("cryptomatte/0/name").doesNotContainKey("owner");
        assertThat(stripped.channels()).contains("Z", "id");
        assertThat(run(BLUR, input, "out.png").warnings())
                .singleElement()
                .asString()
                .contains("passes (Emit, N, Z, id)", "owner", "overscan");
    }

    @Test
    void wideStoredPixelsGetATallAperture() throws IOException {
        byte[] file = SyntheticFiles.encode(Pictures.light(31, 100, 0), "exr");
        String attribute = "pixelAspectRatio\0float\0\4\0\0\0";
        ByteBuffer.wrap(file)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putFloat(new String(file, StandardCharsets.ISO_8859_1).indexOf(attribute) + attribute.length(), 2);
        Images.write(paint(31, 31, 1, SampleType.UINT8, (x, y, channel) -> 1), folder.resolve("all.png"));
        Job dof = Job.dof().with(Option.MASK, folder.resolve("all.png")).with(Option.RADIUS, Length.pixels(10));
        Image disc = Images.read(
                run(dof, Files.write(folder.resolve("in.exr"), file), "out.exr").output());
        assertThat(disc.sample(15, 23, 0)).isGreaterThan(0.3f);
        assertThat(disc.sample(23, 15, 0)).isLessThan(0.01f);
    }

    /** Video depth networks save inverse depth under the name that renderers use for distance. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLoneZIsJudgedByItsValues(boolean inverse) throws IOException {
        Image map = paint(80, 60, 1, (x, y, channel) -> {
            double nearness = Math.abs(x - 40) < 11 && y > 12 && y < 52 ? 0.8 : Math.max(0.1, (y - 20) / 40.0);
            return inverse ? 2000 * nearness : 2 / nearness;
        });
        String file = new String(SyntheticFiles.encode(map, "exr"), StandardCharsets.ISO_8859_1)
                .replace("chlist\0\23\0\0\0Y", "chlist\0\23\0\0\0Z");
        Path frame = Files.writeString(folder.resolve("frame.exr"), file, StandardCharsets.ISO_8859_1);
        assertThat(parts(frame).get(0).channels()).containsExactly("Z");
        assertThat(DepthMaps.read(frame).kind()).isEqualTo(inverse ? DepthKind.NEAR_WHITE : DepthKind.DISTANCE);
    }

    @Test
    void halfFloatsAreRoundedToTheNearestEven() {
        for (int bits = 0; bits < 0x7bff; bits++) {
            float value = halfValue(bits);
            assertThat(HalfFloat.toFloat(bits | 0x8000)).isEqualTo(-value);
            float middle = (value + halfValue(bits + 1)) / 2;
            assertThat(new int[] {
                        HalfFloat.of(value),
                        HalfFloat.of(Math.nextDown(middle)),
                        HalfFloat.of(middle),
                        HalfFloat.of(-value) & 0xffff
                    })
                    .isEqualTo(new int[] {bits, bits, bits + bits % 2, bits | 0x8000});
        }
        assertThat(HalfFloat.of(1e9f)).isEqualTo((short) 0x7bff);
    }

    private static float halfValue(int bits) {
        return bits < 1024 ? Math.scalb((float) bits, -24) : Math.scalb(1024f + bits % 1024, bits / 1024 - 25);
    }
}
