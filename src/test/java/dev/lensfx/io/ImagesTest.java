package dev.lensfx.io;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.LensFxException;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImagesTest {
    private static final Path FORMATS = Path.of("testdata/formats");

    @TempDir
    Path folder;

    private static float[] pixel(Image picture, int x, int y) {
        return crop(picture, x, y, 1, 1).toFloats();
    }

    @ParameterizedTest
    @CsvSource({
        "png, UINT8, 134",
        "png, UINT16, 134",
        "tif, UINT8, 134",
        "tif, UINT16, 134",
        "tif, FLOAT, 134",
        "pfm, FLOAT, 13",
        "exr, FLOAT, 13",
        "bmp, UINT8, 13",
        "pnm, UINT8, 13",
        "pnm, UINT16, 13",
        "webp, UINT8, 3"
    })
    void losslessFormatsKeepEveryBit(String format, SampleType type, String channelCounts) {
        channelCounts.chars().forEach(digit -> {
            Image picture = noise(23, 11, digit - '0', type);
            Image read = Images.read(SyntheticFiles.encode(picture, format));
            assertThat(read).hasToString(picture.toString());
            assertThat(read.toFloats()).isEqualTo(picture.toFloats());
        });
    }

    @ParameterizedTest
    @CsvSource({"jpg, 3, UINT8", "jpg, 1, UINT8", "hdr, 3, FLOAT", "webp, 4, UINT8", "exr, 4, FLOAT"})
    void otherFormatsKeepThePicture(String format, int channels, SampleType type) {
        Image picture = paint(40, 24, channels, type, (x, y, channel) -> 0.2 + 0.15 * channel + x / 300.0);
        assertClose(Images.read(SyntheticFiles.encode(picture, format)), picture, 0.01);
    }

    @Test
    void floatsAreEncodedAndIntegersDecodedWhenTheFormatNeedsIt() {
        assertThat(Images.read(SyntheticFiles.encode(Image.of(4, 1, 1, new float[] {-1, 0.2159f, 9, Float.NaN}), "bmp"))
                        .toFloats())
                .containsExactly(0, 128 / 255f, 1, 0);
        assertThat(Images.read(SyntheticFiles.encode(Image.of(1, 1, 1, new byte[] {-128}), "pfm"))
                        .sample(0, 0, 0))
                .isCloseTo(0.21586f, within(1e-5f));
    }

    @Test
    void contentDecidesAndAnyNameWorks() throws IOException {
        Path file = Files.write(
                folder.resolve("a b $(x) é 写真.JPG"), SyntheticFiles.encode(noise(5, 5, 4, SampleType.UINT16), "png"));
        assertClose(Images.read(file), noise(5, 5, 4, SampleType.UINT16), 0);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, 0, 48",
        "2, 47, 0, 48",
        "3, 47, 31, 48",
        "4, 0, 31, 48",
        "5, 0, 0, 32",
        "6, 31, 0, 32",
        "7, 31, 47, 32",
        "8, 0, 47, 32"
    })
    void eachOrientationIsAppliedOnceAndThenReset(int orientation, int cornerX, int cornerY, int width) {
        Image stored = paint(48, 32, 1, SampleType.UINT8, (x, y, channel) -> x < 8 && y < 8 ? 1 : 0);
        Image shown = Images.read(SyntheticFiles.orientedJpeg(stored, orientation));
        assertThat(shown.width()).isEqualTo(width);
        assertThat(shown.sample(cornerX, cornerY, 0)).isEqualTo(1);
        assertThat(shown.metadata().orientation()).isEqualTo(orientation);
        assertClose(Images.read(SyntheticFiles.encode(shown, "jpg")), shown, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jpg", "png", "tif", "webp"})
    void theProfileAndTheExifDataTravelButNotTheThumbnail(String format) {
        Image photo = Images.read(
                SyntheticFiles.withProfile(SyntheticFiles.orientedJpeg(noise(16, 8, 3, SampleType.UINT8), 6)));
        byte[] file = SyntheticFiles.encode(photo, format);
        assertThat(new String(file, StandardCharsets.ISO_8859_1)).doesNotContain("THUMBNAIL");
        assertThat(Images.read(file).metadata().profile()).isEqualTo(SyntheticFiles.profile());
        assertThat(new String(Images.read(file).metadata().exif(), StandardCharsets.ISO_8859_1))
                .contains("Cam");
        Image stripped = Images.read(Images.encode(photo, format, WriteOptions.DEFAULT.strip()));
        assertThat(stripped.metadata().exif()).isNull();
        assertThat(stripped.metadata().profile()).isEqualTo(SyntheticFiles.profile());
    }

    @Test
    void linearLightFollowsTheProfileAndAFormatWithoutOneGetsSrgb() {
        Image photo = Images.read(SyntheticFiles.withProfile(SyntheticFiles.encode(
                paint(8, 8, 3, SampleType.UINT8, (x, y, channel) -> channel == 0 ? 0.6 : 0.2), "jpg")));
        Image linear = TestDevice.fastest().filter(photo).toImage(SampleType.FLOAT);
        assertThat(linear.sample(0, 0, 0)).isCloseTo((float) Math.pow(photo.sample(0, 0, 0), 1.8), within(1e-5f));
        float[] swapped = {linear.sample(0, 0, 1), linear.sample(0, 0, 0), linear.sample(0, 0, 2)};
        assertThat(pixel(Images.read(SyntheticFiles.encode(photo, "pfm")), 0, 0))
                .containsExactly(swapped, within(1e-3f));
    }

    @Test
    void variantsThatOpenCvMisreadsComeOutRight() {
        assertThat(pixel(Images.read(FORMATS.resolve("planar16.tif")), 7, 3))
                .containsExactly(7000 / 65535f, 20000 / 65535f, 30000 / 65535f);
        assertThat(pixel(Images.read(FORMATS.resolve("grey-alpha.tif")), 1, 1))
                .containsExactly(100 / 255f, 100 / 255f, 100 / 255f, 0.2f);
        assertThat(pixel(Images.read(FORMATS.resolve("cmyk.jpg")), 1, 1))
                .containsExactly(new float[] {0.784f, 0.157f, 0.157f}, within(0.01f));
        assertThat(Images.read(SyntheticFiles.join("P5 # ten bits\n2 1\n1023\n\3\u00ff\0\0"))
                        .toFloats())
                .containsExactly(1, 0);
        assertThat(Images.read(SyntheticFiles.join(
                                "Pf\r\n1 2\r\n1.0\r\n", Float.floatToIntBits(2), Float.floatToIntBits(3)))
                        .toFloats())
                .containsExactly(3, 2);
    }

    @Test
    void heicIsReadThroughLibheif() {
        Fixtures.requireLibheif();
        assertThat(pixel(Images.read(FORMATS.resolve("gradient.heic")), 9, 8))
                .containsExactly(new float[] {0.74f, 0, 0.26f}, within(0.04f));
    }

    @ParameterizedTest
    @ValueSource(strings = {"jpg", "png", "tif", "webp", "bmp", "ppm", "pfm", "hdr", "exr"})
    void aTruncatedFileIsAnError(String format) {
        byte[] file = SyntheticFiles.encode(noise(64, 64, 3, SampleType.UINT8), format);
        for (int length : new int[] {20, file.length / 2, file.length - 30}) {
            assertThatThrownBy(() -> Images.read(Arrays.copyOf(file, length)))
                    .isInstanceOf(LensFxException.class)
                    .hasMessageContaining("truncated");
        }
    }

    @Test
    void anOversizedFileIsRefusedByItsHeader() {
        for (byte[] file : List.of(
                SyntheticFiles.join("\u0089PNG\r\n\u001a\n", 13, "IHDR", 20000, 20000, "\b\0\0\0\0", 0),
                SyntheticFiles.join("P5 20000 20000 255 "),
                SyntheticFiles.join("#?RGBE\n\n-Y 20000 +X 20000\n"),
                SyntheticFiles.join(0xffd8ffc0, "\0\b\b", 20000 << 16 | 20000, "\0", 0xffda0002))) {
            assertThatThrownBy(() -> Images.read(file))
                    .hasMessageContainingAll("20000x20000", "268 megapixels", "ReadOptions.maxMegapixels");
        }
        assertThatThrownBy(() -> Images.read(Fixtures.CHESS, ReadOptions.DEFAULT.maxMegapixels(2)))
                .hasMessageContaining("limit of 2 megapixels");
    }

    @Test
    void aFailedWriteLeavesNothing() throws IOException {
        Path taken = Files.createDirectory(folder.resolve("out.png"));
        assertThatThrownBy(() -> Images.write(noise(2, 2, 3), taken))
                .isInstanceOf(LensFxException.class)
                .hasMessageContaining("out.png");
        assertThat(folder.toFile().list()).containsExactly("out.png");
    }

    @Test
    void streamsMatricesAndBufferedImagesConvertBothWays() throws IOException {
        for (SampleType type : List.of(SampleType.UINT8, SampleType.UINT16)) {
            for (int channels : new int[] {1, 3, 4}) {
                Image picture = noise(7, 5, channels, type);
                ByteArrayOutputStream file = new ByteArrayOutputStream();
                ImageIO.write(AwtBridge.toBufferedImage(picture), "png", file);
                assertClose(Images.read(new ByteArrayInputStream(file.toByteArray())), picture, 0);
                file.reset();
                Images.write(picture, file, "png", WriteOptions.DEFAULT);
                assertClose(AwtBridge.toImage(ImageIO.read(new ByteArrayInputStream(file.toByteArray()))), picture, 0);
                assertClose(OpenCvBridge.toImage(OpenCvBridge.toMat(picture)), picture, 0);
            }
        }
        BufferedImage packed = new BufferedImage(1, 1, BufferedImage.TYPE_INT_ARGB);
        packed.setRGB(0, 0, 0x33ff6600);
        assertThat(AwtBridge.toImage(packed).toFloats()).containsExactly(1, 0.4f, 0, 0.2f);
        assertThat(OpenCvBridge.toMat(AwtBridge.toImage(packed)).get(0, 0)).containsExactly(0, 0x66, 0xff, 0x33);
    }
}
