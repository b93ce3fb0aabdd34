package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticHeif;
import dev.lensfx.io.SyntheticMetadata;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No output holds an unblurred picture of its source. */
class SharpCopiesTest extends VideoTestBase {
    private static final byte[] PHOTO = SyntheticFiles.encode(Pictures.noise(48, 32, 3, SampleType.UINT8), "jpg");
    private static final byte[] PREVIEW = SyntheticFiles.encode(Pictures.noise(40, 30, 3, SampleType.UINT8), "jpg");
    private static final byte[] PIXELS = (byte[]) Pixels.array(Pictures.noise(40, 30, 3, SampleType.UINT8));
    private static final String BASE64 =
            Base64.getMimeEncoder().encodeToString(PREVIEW).replace("\r\n", "&#xA;");
    private static final String THUMBNAIL_XMP =
            "xmlns:x1='http://ns.adobe.com/xap/1.0/' x1:Rating='4'><x1:Thumbnails>" + BASE64 + "</x1:Thumbnails>";

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    /**
     * Big-endian, with the make "Cam", a camera directory of one tag, and a second directory that leads to the same
     * data.
     */
    private static byte[] withExif(int tag, byte[] data) {
        byte[] main = SyntheticFiles.join("MM\0*", 8, "\0\2", 271 << 16 | 2, 4, "Cam\0", 34665 << 16 | 4, 1, 38, 56);
        byte[] camera = SyntheticFiles.join("\0\1", tag << 16 | 7, tag == 0 ? 1 : data.length, 74, 0);
        byte[] second = SyntheticFiles.join("\0\1", 324 << 16 | 4, 1, 74, 0);
        return SyntheticFiles.withSegment(PHOTO, 0xe1, "Exif\0\0", main, camera, second, data);
    }

    static List<Arguments> hidingPlaces() throws IOException {
        byte[] png = SyntheticFiles.encode(Pictures.noise(48, 32, 3, SampleType.UINT8), "png");
        byte[] minolta = PREVIEW.clone();
        minolta[0] = 0;
        return List.of(
                Arguments.of(withExif(37500, SyntheticFiles.join("Nikon\0\2\20\0\0", PREVIEW)), "jpg", "maker note"),
                Arguments.of(withExif(37500, minolta), "jpg", "maker note"),
                Arguments.of(withExif(37500, SyntheticFiles.join("OLYMPUS\0II\3\0", PIXELS)), "tif", "maker note"),
                Arguments.of(withExif(50000, PIXELS), "webp", "EXIF tag 50000"),
                Arguments.of(withExif(0, PIXELS), "png", ""),
                Arguments.of(SyntheticFiles.withSegment(PHOTO, 0xe5, "Maker\0", PIXELS), "jpg", "APP5"),
                Arguments.of(SyntheticFiles.withSegment(PHOTO, 0xfe, PREVIEW), "jpg", "comment"),
                Arguments.of(
                        SyntheticFiles.withSegment(
                                PHOTO, 0xed, "Photoshop 3.0\08BIM\17\u00a0\0\0", PIXELS.length, PIXELS),
                        "jpg",
                        "resource 4000"),
                Arguments.of(
                        SyntheticFiles.withXmp(
                                PHOTO,
                                "xmlns:m='http://maker.example/'><m:Preview><m:Data>" + BASE64
                                        + "</m:Data></m:Preview>"),
                        "jpg",
                        "XMP property Preview"),
                Arguments.of(SyntheticMetadata.withChunk(png, "prVw", PIXELS), "png", "prVw chunk"),
                Arguments.of(
                        SyntheticMetadata.withChunk(png, "tEXtthumb\0", BASE64.replace("&#xA;", "")),
                        "png",
                        "text thumb"));
    }

    private void assertNoPictureIn(String output) throws IOException {
        assertThat(Files.readString(folder.resolve(output), StandardCharsets.ISO_8859_1))
                .doesNotContain(
                        text(PREVIEW).substring(900, 940),
                        text(PIXELS).substring(900, 940),
                        BASE64.substring(1620, 1660));
    }

    @ParameterizedTest(name = "{2} in {1}")
    @MethodSource("hidingPlaces")
    void aBlockThatMayHoldAPictureIsDroppedAndNamed(byte[] photo, String format, String name) throws IOException {
        Files.write(folder.resolve("in"), photo);
        assertThat(succeed("blur ~in --box 2 -o ~out." + format)).contains(name);
        assertNoPictureIn("out." + format);
        assertThat(text(Files.readAllBytes(folder.resolve("out." + format))).contains("Cam\0"))
                .isEqualTo(text(photo).contains("Cam\0"));
    }

    @Test
    void aMakerNoteOfSmallValuesAndALongTextStay() throws IOException {
        ByteArrayOutputStream entries = new ByteArrayOutputStream();
        for (int tag = 0; tag < 6; tag++) {
            entries.writeBytes(SyntheticFiles.join(tag << 16 | 7, 600, 92 + 600 * tag));
        }
        byte[] note = SyntheticFiles.join("Apple iOS\0\0\1MM\0\6", entries.toByteArray(), 0, PIXELS);
        String workflow = "{\"id\":17,\"model\":\"sd_xl_base_1.0.safetensors\"},".repeat(200);
        Files.write(folder.resolve("in"), SyntheticFiles.withSegment(withExif(37500, note), 0xfe, workflow));
        assertThat(succeed("blur ~in --box 2 -o ~out.jpg")).isEmpty();
        assertThat(text(Files.readAllBytes(folder.resolve("out.jpg")))).contains(text(note), workflow);
    }

    @Test
    void colourUnderAnAlphaOfZeroIsGone() {
        Image noise = Pictures.noise(60, 20, 3, SampleType.UINT8);
        Images.write(
                Pictures.paint(
                        60,
                        20,
                        4,
                        SampleType.UINT8,
                        (x, y, channel) -> channel < 3 ? noise.sample(x, y, channel) : x / 40),
                folder.resolve("in.png"));
        succeed("blur ~in.png --box 2 -o ~out.png");
        assertThat(Pictures.crop(Images.read(folder.resolve("out.png")), 0, 0, 30, 20)
                        .toFloats())
                .containsOnly(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mp4", "mov", "mkv"})
    void aVideosBoxesAndXmpLoseOnlyTheirPictures(String container) throws IOException {
        ffmpeg(PATTERN + " " + H264 + " plain.mp4");
        byte[] plain = Files.readAllBytes(folder.resolve("plain.mp4"));
        byte[] xmp = SyntheticMetadata.packet(THUMBNAIL_XMP);
        byte[] own = SyntheticHeif.box(
                "udta",
                SyntheticHeif.box("LENS", "wide"),
                SyntheticHeif.box("PRVW", PIXELS),
                SyntheticHeif.box("XMP_", xmp));
        int movie = text(plain).lastIndexOf("moov") - 4;
        ByteBuffer.wrap(plain).putInt(movie, plain.length - movie + own.length);
        Files.write(
                folder.resolve("in.mp4"),
                SyntheticFiles.join(
                        plain,
                        own,
                        SyntheticHeif.box("uuid", HexFormat.of().parseHex("be7acfcb97a942e89c71999491e3afac"), xmp)));
        assertThat(succeed("blur ~in.mp4 --box 2 -o ~out." + container))
                .contains(container.equals("mkv") ? "xmp" : "PRVW");
        assertNoPictureIn("out." + container);
        if (!container.equals("mkv")) {
            assertThat(text(Files.readAllBytes(folder.resolve("out." + container))))
                    .contains("LENSwide", "Rating=\"4\"");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [iso: 100] [latitude: 48.137154] [longitude: 11.576124] | 0
            HOME(11,5761 48,1371) D=12m                             | 0
            N 48°08'13" E 11°34'34"                                 | 0
            N48.137 E11.575 52km/h                                  | 0
            $GPRMC,123519,A,4807.038,N,01131.000,E                  | 0
            How long? 20 minutes, at 3.5 km/h.                      | 1
            """)
    void strippingDropsSubtitlesThatHoldAPosition(String line, int kept) throws IOException {
        Files.writeString(folder.resolve("words.srt"), "1\n00:00:00,000 --> 00:00:00,300\n" + line + "\n");
        ffmpeg(PATTERN + " -i words.srt " + H264 + " -c:s mov_text in.mp4");
        assertThat(succeed("blur ~in.mp4 --box 1 --strip -o ~out.mp4").contains("position"))
                .isEqualTo(kept == 0);
        assertThat(probe("out.mp4", "-select_streams s -show_entries stream=index")
                        .lines())
                .hasSize(kept);
    }
}
