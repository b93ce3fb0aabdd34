package dev.lensfx.io;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DepthMapsTest {
    private static final Path FORMATS = Path.of("testdata/formats");
    private static final Image DEPTH = paint(40, 24, 1, (x, y, channel) -> 1 + x / 8.0 + y / 64.0);
    /** Black, then 0.2, then white, in stripes of 16 columns. */
    private static final Image LEVELS =
            paint(48, 32, 1, SampleType.UINT8, (x, y, channel) -> x < 16 ? 0 : x < 32 ? 0.2 : 1);

    @TempDir
    Path folder;

    private Path file(byte[] content) {
        try {
            return Files.write(Files.createTempFile(folder, "", ""), content);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static double[] distancesDown(DepthMap depth) {
        return IntStream.of(4, 24, 44)
                .mapToDouble(y -> depth.focusAt(9, y).value())
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"layers-dwaa.exr", "multipart.exr"})
    void aRendersColourAndDepthAreFoundAmongItsChannels(String name) {
        assertClose(
                Images.read(FORMATS.resolve(name)), paint(40, 24, 3, (x, y, channel) -> 0.2 + 0.1 * channel), 0.005);
        assertClose(DepthMaps.read(FORMATS.resolve(name)).toImage(), DEPTH, 1e-4);
        assertThat(DepthMaps.read(FORMATS.resolve(name), ReadOptions.DEFAULT.depthChannel("Normal.X"))
                        .toImage()
                        .sample(3, 3, 0))
                .isEqualTo(0.5f);
        assertThatThrownBy(() -> DepthMaps.read(FORMATS.resolve(name), ReadOptions.DEFAULT.depthChannel("Mist")))
                .hasMessageContainingAll("Mist", "ormal.Y");
    }

    @Test
    void aDwaLayerBehindAnotherIsFound() {
        assertClose(
                Images.read(FORMATS.resolve("layers-dwaa-ao.exr")),
                paint(40, 24, 3, (x, y, channel) -> 0.2 + 0.1 * channel),
                0.005);
    }

    @Test
    void theDataWindowLiesInTheDisplayWindow() {
        Image picture = Images.read(FORMATS.resolve("window.exr"));
        Pictures.Field inside = (x, y) -> x >= 5 && x < 45 && y < 22 ? 1 : 0;
        assertClose(
                picture,
                paint(50, 30, 4, (x, y, channel) -> inside.at(x, y) * (channel == 3 ? 0.5 : 0.4 + 0.2 * channel)),
                1e-3);
        assertClose(
                DepthMaps.read(FORMATS.resolve("window.exr")).toImage(),
                paint(50, 30, 1, (x, y, channel) -> inside.at(x, y) > 0 ? DEPTH.sample(x - 5, y + 2, 0) : 1e10),
                0);
    }

    @Test
    void blendersFileHoldsTheQueen() {
        assertThat(DepthMaps.read(Fixtures.CHESS_EXR).focusAt(197, 108).value()).isCloseTo(0.39, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"<f4, 4", ">f8, 8", "<f2, 2", "|u1, 1", ">u2, 2", "<i2, 2", ">i4, 4", "<u4, 4", "<i8, 8", ">u8, 8"})
    void numpyArraysOfAnyTypeAndOrder(String type, int size) {
        for (boolean fortran : new boolean[] {false, true}) {
            ByteBuffer values = ByteBuffer.allocate(6 * size + 8)
                    .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            for (int power : fortran ? new int[] {0, 3, 1, 4, 2, 5} : new int[] {0, 1, 2, 3, 4, 5}) {
                switch (type.charAt(1) == 'f' ? -size : size) {
                    case -8 -> values.putDouble(1 << power);
                    case -4 -> values.putFloat(1 << power);
                    case -2 -> values.putShort((short) (15 + power << 10));
                    case 1 -> values.put((byte) (1 << power));
                    case 2 -> values.putShort((short) (1 << power));
                    case 4 -> values.putInt(1 << power);
                    default -> values.putLong(1 << power);
                }
            }
            Image read = DepthMaps.read(file(SyntheticFiles.npy(type, fortran, "(1, 2, 3, 1)", values.array())))
                    .toImage();
            assertClose(
                    read,
                    paint(
                            3,
                            2,
                            1,
                            (x, y, channel) ->
                                    (double) (1 << 3 * y + x) / read.type().white()),
                    1e-7);
        }
    }

    @Test
    void anArchiveGivesItsDepthOrTheArrayThatIsNamed() {
        assertClose(DepthMaps.read(FORMATS.resolve("arrays.npz")).toImage(), DEPTH, 0);
        assertThat(DepthMaps.read(FORMATS.resolve("arrays.npz"), ReadOptions.DEFAULT.depthChannel("camera"))
                        .width())
                .isEqualTo(3);
        assertThatThrownBy(() -> DepthMaps.read(FORMATS.resolve("arrays.npz"), ReadOptions.DEFAULT.depthChannel("z")))
                .hasMessageContaining("camera, depth, note");
    }

    @Test
    void picklesStacksAndBombsAreRefused() throws IOException {
        assertThatThrownBy(() -> DepthMaps.read(file(SyntheticFiles.npy("|O", false, "(2, 2)", new byte[99]))))
                .hasMessageContaining("pickled");
        assertThatThrownBy(() -> DepthMaps.read(file(SyntheticFiles.npy("|u1", false, "(5, 5, 5)", new byte[125]))))
                .hasMessageContaining("[5, 5, 5]");
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(zip)) {
            out.putNextEntry(new ZipEntry("a.npy"));
            out.write(SyntheticFiles.npy("<f8", false, "(50000, 50000)", new byte[1 << 20]));
        }
        assertThatThrownBy(() -> DepthMaps.read(file(zip.toByteArray()))).hasMessageContaining("268 megapixels");
    }

    @ParameterizedTest
    @ValueSource(strings = {"magma", "inferno", "viridis", "plasma", "turbo", "jet", "Spectral_r"})
    void aColourMappedPreviewIsTurnedBackWithAWarning(String name) {
        DepthMap depth = DepthMaps.read(FORMATS.resolve("ramp-" + name + ".png"));
        // Jet has the same colour for four levels.
        assertClose(
                depth.toImage(),
                paint(8, 256, 1, (x, y, channel) -> y / 255.0),
                (name.equals("jet") ? 4.01 : 2.01) / 255);
        assertThat(depth.warnings()).singleElement().asString().contains("colour map " + name.replace("_r", ""));
    }

    @Test
    void greyInColourIsReadAndAPhotoIsNot() {
        assertClose(
                DepthMaps.read(file(SyntheticFiles.encode(
                                paint(
                                        48,
                                        32,
                                        4,
                                        SampleType.UINT8,
                                        (x, y, channel) -> channel == 3 ? 1 : LEVELS.sample(x, y, 0)),
                                "png")))
                        .toImage(),
                LEVELS,
                0);
        assertThatThrownBy(() -> DepthMaps.read(Fixtures.CHESS))
                .hasMessageContainingAll("chess.jpg", "in colour", "ReadOptions.depthChannel");
    }

    @ParameterizedTest
    @CsvSource({"RangeLinear, 1.6", "RangeInverse, 1.17647"})
    void gdepthGivesDistancesItsOriginalAndItsFocusAllTurnedAlike(String format, double middle) {
        Path photo = file(SyntheticFiles.gdepth(
                SyntheticFiles.orientedJpeg(noise(48, 32, 3, SampleType.UINT8), 6), LEVELS, LEVELS, format));
        DepthMap depth = DepthMaps.readInside(photo, ReadOptions.DEFAULT);
        assertThat(distancesDown(depth)).containsExactly(new double[] {1, middle, 4}, within(1e-4));
        assertThat(depth.autoFocus().describe()).isEqualTo("1 m at 16,4");
        assertClose(
                Images.readOriginal(photo, ReadOptions.DEFAULT),
                paint(32, 48, 1, (x, y, channel) -> LEVELS.sample(y, x, 0)),
                0);
    }

    @Test
    void dynamicDepthGivesDistancesAndItsOriginal() {
        Path photo = file(SyntheticFiles.dynamicDepth(
                SyntheticFiles.orientedJpeg(noise(48, 32, 3, SampleType.UINT8), 8), LEVELS, LEVELS));
        assertThat(distancesDown(DepthMaps.read(photo))).containsExactly(new double[] {4, 1.6, 1}, within(1e-4));
        assertThat(Images.readOriginal(photo, ReadOptions.DEFAULT).sample(0, 0, 0))
                .isEqualTo(1);
    }

    @Test
    void anIphonesDisparityIsMetricOnlyIfItSaysSo() {
        byte[] photo = SyntheticFiles.orientedJpeg(noise(96, 64, 3, SampleType.UINT8), 6);
        assertThat(distancesDown(DepthMaps.read(file(SyntheticFiles.iphone(photo, LEVELS, "absolute")))))
                .containsExactly(new double[] {4, 2.5, 1}, within(1e-3));
        assertThat(DepthMaps.read(file(SyntheticFiles.iphone(photo, LEVELS, "relative")))
                        .describe())
                .isEqualTo("near-white, 1 to 0");
        assertThatThrownBy(() -> DepthMaps.readInside(file(photo), ReadOptions.DEFAULT))
                .hasMessageContaining("DepthMaps.read");
    }

    @Test
    void xmpCannotReachOutsideOrExpand() {
        byte[] photo = SyntheticFiles.encode(LEVELS, "jpg");
        byte[] entity = SyntheticFiles.withSegment(
                photo,
                0xe1,
                "http://ns.adobe.com/xap/1.0/\0<!DOCTYPE a [<!ENTITY e SYSTEM '"
                        + file(photo).toUri() + "'>]><a b='1.0/depthmap'>&e;</a>");
        assertThatThrownBy(() -> DepthMaps.read(file(entity))).hasMessageContaining("DOCTYPE");
        byte[] huge = SyntheticFiles.withSegment(
                photo, 0xe1, "http://ns.adobe.com/xmp/extension/\0" + "A".repeat(32), 1 << 30, 0, "<");
        assertThatThrownBy(() -> DepthMaps.read(file(huge))).hasMessageContaining("limit of 64 MB");
    }

    @Test
    void aSeparateMapLiesAsShownUnlessOnlyTheStoredShapeFits() {
        Path stored = file(SyntheticFiles.encode(LEVELS, "png"));
        Image turned = Images.read(SyntheticFiles.orientedJpeg(LEVELS, 6));
        assertClose(DepthMaps.readFor(turned, stored, ReadOptions.DEFAULT).toImage(), turned, 0.01);
        assertClose(
                DepthMaps.readFor(turned, file(SyntheticFiles.encode(turned, "png")), ReadOptions.DEFAULT)
                        .toImage(),
                turned,
                0);
        assertClose(
                DepthMaps.readMaskFor(turned, stored, ReadOptions.DEFAULT)
                        .radius(1)
                        .toImage(),
                turned,
                0.01);
        Image upsideDown = Images.read(SyntheticFiles.orientedJpeg(LEVELS, 3));
        assertClose(DepthMaps.readFor(upsideDown, stored, ReadOptions.DEFAULT).toImage(), LEVELS, 0);
        assertClose(
                DepthMaps.readFor(upsideDown, stored, ReadOptions.DEFAULT.depthOrientation(DepthOrientation.STORED))
                        .toImage(),
                upsideDown,
                0.01);
    }
}
