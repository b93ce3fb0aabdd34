package dev.lensfx.cli;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticPhotos;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maps that scripts and sensors leave in an odd shape, and files that are refused by name. */
class UnusualDepthFilesTest {
    private static final Image PHOTO = paint(
            96,
            64,
            3,
            SampleType.UINT8,
            (x, y, channel) -> 0.5 + 0.4 * Math.sin(x / 7.0) * Math.cos(y / (5.0 + channel)));
    private static final Image FLOOR = paint(96, 64, 1, SampleType.UINT8, (x, y, channel) -> y / 63.0);

    @TempDir
    Path folder;

    private static int millimetres(int x, int y) {
        return 9000 - 110 * y + 3 * x;
    }

    /** What {@code coc} says of this map; its radii are in {@code out.pfm}. */
    private String coc(Image map, String... options) {
        Images.write(PHOTO, folder.resolve("photo.png"));
        Images.write(map, folder.resolve("map.png"));
        List<String> words = new ArrayList<>(
                List.of("coc", folder + "/photo.png", "--depth", folder + "/map.png", "-o", folder + "/out.pfm"));
        words.addAll(List.of(options));
        CommandLineTest.Result result = CommandLineTest.run(words.toArray(String[]::new));
        assertThat(result.status()).as(result.err()).isZero();
        return result.err();
    }

    @ParameterizedTest
    @CsvSource({"right, 0, 0, 146, 0", "right, 0, 60, 146, 60", "left, 96, 0, 0, 0", "lower, 0, 0, 0, 64"})
    void aMapBesideItsPhotoIsCutOut(String part, int photoX, int photoY, int mapX, int mapY) {
        coc(FLOOR);
        Image expected = Images.read(folder.resolve("out.pfm"));
        Image both = paint(
                96 + Math.max(photoX, mapX),
                64 + mapY,
                3,
                SampleType.UINT8,
                (x, y, channel) -> covers(x - photoX, y - photoY)
                        ? PHOTO.sample(x - photoX, y - photoY, channel)
                        : covers(x - mapX, y - mapY) ? FLOOR.sample(x - mapX, y - mapY, 0) : 1);
        assertThat(coc(both)).contains("its " + part + " part");
        assertClose(Images.read(folder.resolve("out.pfm")), expected, 0);
    }

    private static boolean covers(int x, int y) {
        return x >= 0 && x < 96 && y >= 0 && y < 64;
    }

    @Test
    void swappedBytesAreMendedAndNamed() throws IOException {
        Image right = paint(96, 64, 1, SampleType.UINT16, (x, y, channel) -> millimetres(x, y) / 65535.0);
        for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
            DepthMap map = DepthMaps.read(Files.write(folder.resolve("z.pgm"), SyntheticPhotos.pgm(right, order)));
            assertClose(map.toImage(), DepthMap.of(right).toImage(), 0);
            assertThat(String.join("", map.warnings()).contains("bytes")).isEqualTo(order == ByteOrder.LITTLE_ENDIAN);
        }
    }

    /** Only from 8.192 m on does a bit come round. */
    @ParameterizedTest
    @CsvSource({"0", "1500"})
    void rotatedMillimetresGiveTheRadiiOfPlainOnes(int nearer) {
        String[] lens = {"--focal-length", "400", "--f-number", "2", "--focus", "3"};
        assertThat(coc(
                        paint(96, 64, 1, SampleType.UINT16, (x, y, channel) -> (millimetres(x, y) - nearer) / 65535.0),
                        lens))
                .doesNotContain("SUN");
        Image expected = Images.read(folder.resolve("out.pfm"));
        Image rotated = paint(96, 64, 1, SampleType.UINT16, (x, y, channel) -> {
            int value = millimetres(x, y) - nearer;
            return ((value << 3 | value >> 13) & 0xffff) / 65535.0;
        });
        assertThat(coc(rotated, lens)).contains("SUN RGB-D");
        assertClose(Images.read(folder.resolve("out.pfm")), expected, 1e-3);
    }

    @Test
    void aDoubtfulGuessOfTheNearEndNamesTheOption() {
        Image wall = paint(96, 64, 1, SampleType.UINT8, (x, y, channel) -> x / 95.0);
        assertThat(coc(wall)).contains("warning", "which end is near", "--depth-kind to near-black");
        assertThat(coc(wall, "--depth-kind", "near-white")).doesNotContain("warning");
        assertThat(coc(FLOOR)).doesNotContain("warning");
    }

    /** A colour filter array, Nikon's compression, DNG's version and linear raw. */
    @ParameterizedTest
    @CsvSource({"262, 32803", "259, 34713", "50706, 1025", "262, 34892"})
    void aRawFilesThumbnailIsNeverTakenForThePhoto(int tag, int value) {
        assertThatThrownBy(() -> Images.read(SyntheticPhotos.thumbnailOver(tag, value)))
                .hasMessageContainingAll("camera's raw file", "develop it");
    }

    @Test
    void otherFormatsAreRefusedByName() {
        Map.of(
                        "II*\0\20\0\0\0CR\2\0", "raw",
                        "\0\0\0\30ftypcrx ", "raw",
                        "FUJIFILMCCD-RAW ", "raw",
                        "\u00ff\n", "JPEG XL",
                        "\0\0\0\14JXL \r\n\u0087\n", "JPEG XL",
                        "GIF89a", "GIF",
                        "8BPS", "PSD")
                .forEach((start, name) -> assertThatThrownBy(
                                () -> Images.read(SyntheticFiles.join(start, new byte[64])))
                        .hasMessageContaining(name));
    }
}
