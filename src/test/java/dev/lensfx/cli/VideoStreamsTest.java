package dev.lensfx.cli;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Exhaustive;
import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a video carries beside its pictures. */
class VideoStreamsTest extends VideoTestBase {
    private static final String PHONE = " -movflags use_metadata_tags -metadata com.apple.quicktime.model=Example"
            + " -metadata com.apple.quicktime.location.ISO6709=+10.0000+020.0000/"
            + " -metadata creation_time=2020-01-02T03:04:05Z -metadata:s:v timecode=01:02:03;04"
            + " -metadata:s:v reel_name=A001 ";

    private String bytesOf(String file) throws IOException {
        return Files.readString(folder.resolve(file), StandardCharsets.ISO_8859_1);
    }

    @ParameterizedTest
    @CsvSource({"mov", "mp4", "mkv"})
    void aPhonesTagsAndTheTimecodeStay(String container) {
        ffmpeg(PATTERN + " " + H264 + PHONE + "in.mov");
        assertThat(succeed("dof ~in.mov -o ~out." + container + UNCHANGED)).doesNotContain("apple", "timecode");
        assertThat(tool("ffprobe -v error -show_entries stream_tags:format_tags out." + container))
                .contains("=Example\n", "=+10.0000+020.0000/\n", "=2020-01-02T03:04:05", "=01:02:03;04\n")
                .containsPattern(container.equals("mp4") ? "" : "=A001");
    }

    private static String box(String type, String content) {
        return new String(ByteBuffer.allocate(4).putInt(8 + content.length()).array(), StandardCharsets.ISO_8859_1)
                + type
                + content;
    }

    @ParameterizedTest
    @CsvSource({"mov", "mp4"})
    void boxesThatFfmpegDoesNotCopyStayAsTheyAre(String container) throws IOException {
        ffmpeg(PATTERN + " -f lavfi -i sine=duration=0.4 " + H264 + " plain.mp4");
        String plain = bytesOf("plain.mp4");
        int movie = plain.lastIndexOf("moov");
        String keys = box(
                "meta",
                box("hdlr", "\0".repeat(8) + "mdta" + "\0".repeat(14))
                        + box("keys", "\0\0\0\0\0\0\0\1" + box("mdta", "com.apple.quicktime.model"))
                        + box("ilst", box("\0\0\0\1", box("data", "\0\0\0\1\0\0\0\0Example"))));
        String xmp = box(
                "uuid",
                new String(HexFormat.of().parseHex("be7acfcb97a942e89c71999491e3afac"), StandardCharsets.ISO_8859_1)
                        + "<x:xmpmeta>orchard</x:xmpmeta>");
        String maker = box("LENS", "wide");
        Files.writeString(
                folder.resolve("in.mp4"),
                plain.substring(0, movie - 4)
                        + box("moov", plain.substring(movie + 4) + box("udta", maker + box("CNTH", "sharp")) + keys)
                        + xmp,
                StandardCharsets.ISO_8859_1);
        String out = "out." + container;
        assertThat(succeed("dof ~in.mp4 -o ~" + out + UNCHANGED)).isEmpty();
        assertThat(bytesOf(out))
                .containsSubsequence("moov", maker, keys, "mdat", xmp)
                .doesNotContain("sharp");
        assertThat(ffmpeg("-i " + out + " -map 0:a -c copy -f md5 -"))
                .isEqualTo(ffmpeg("-i in.mp4 -map 0:a -c copy -f md5 -"));
        assertThat(Pictures.psnr(frame(out, 11), frame("in.mp4", 11))).isGreaterThan(30);
        succeed("dof ~in.mp4 --strip -o ~" + out + UNCHANGED);
        assertThat(bytesOf(out)).doesNotContain("Example", "orchard", maker);
    }

    @Test
    void stripLeavesNothingPersonal() throws IOException {
        ffmpeg(PATTERN + " -f lavfi -i sine=duration=0.4 " + H264 + PHONE
                + "-metadata:s:a handler_name=Example -metadata:s:a language=fra in.mov");
        assertThat(succeed("dof ~in.mov --strip -o ~out.mov" + UNCHANGED)).isEmpty();
        assertThat(bytesOf("out.mov")).doesNotContain("Example", "+10.0000", "A001");
        assertThat(tool("ffprobe -v error -show_entries stream_tags:format_tags out.mov"))
                .doesNotContain("2020", "timecode")
                .contains("language=fra");
    }

    @ParameterizedTest
    @CsvSource({"mov", "webm"})
    void aStreamThatFfmpegDoesNotKnowIsNamedAndLeftOut(String container) throws IOException {
        ffmpeg(PATTERN + " -f lavfi -i sine=duration=0.4:sample_rate=48000 -map 0 -map 1 -map 1 " + H264
                + " -c:a:0 aac -c:a:1 alac plain.mov");
        Files.writeString(
                folder.resolve("in.mov"), bytesOf("plain.mov").replace("alac", "apac"), StandardCharsets.ISO_8859_1);
        assertThat(succeed("dof ~in.mov -o ~out." + container + UNCHANGED))
                .hasLineCount(1)
                .containsPattern("stream 2 \\(\\w*apac audio\\)");
        assertThat(probe("out." + container, "-show_entries stream=codec_type")).isEqualTo("video audio");
    }

    @ParameterizedTest
    @CsvSource({
        "libvpx-vp9 -pix_fmt yuva420p in.webm, mov",
        "qtrle in.mov, mkv",
        "prores_ks -pix_fmt yuva444p10le in.mov, webm",
        "ffv1 in.mkv, mp4"
    })
    void alphaGoesIntoEveryContainerThatHasIt(String source, String container) {
        Images.write(
                paint(WIDTH, HEIGHT, 4, SampleType.UINT8, (x, y, channel) -> channel < 3 ? 0.6 : x < 48 ? 1 : 0.2),
                folder.resolve("cut.png"));
        ffmpeg("-loop 1 -i cut.png -frames:v 2 -c:v " + source);
        String warnings =
                succeed("blur ~" + source.substring(source.lastIndexOf(' ') + 1) + " --sigma 1 -o ~out." + container);
        if (container.equals("mp4")) {
            assertThat(warnings).contains("out.mp4 does not keep its alpha");
            return;
        }
        assertThat(warnings).doesNotContain("alpha");
        ffmpeg((container.equals("webm") ? "-c:v libvpx-vp9 " : "") + "-i out." + container
                + " -frames:v 1 -pix_fmt rgba back.png");
        Image back = Images.read(folder.resolve("back.png"));
        assertThat(back.sample(10, 30, 3)).isCloseTo(1, within(0.02f));
        assertThat(back.sample(80, 30, 3)).isCloseTo(0.2f, within(0.02f));
        assertThat(back.sample(80, 30, 1)).isCloseTo(0.6f, within(0.02f));
    }

    @Test
    void aStereoLayoutStaysAndASecondVideoIsDropped() throws IOException {
        ffmpeg(PATTERN + " -map 0 -map 0 " + H264 + " -metadata:s:v:0 stereo_mode=left_right in.mkv");
        assertThat(succeed("dof ~in.mkv -o ~out.mp4" + UNCHANGED))
                .doesNotContain("Stereo")
                .contains("stream 1 (h264 video)");
        // Spherical Video V2: the box, its version and flags, and 2 for left and right.
        assertThat(bytesOf("out.mp4")).contains("st3d\0\0\0\0\2");
        assertThat(probe("out.mp4", "-select_streams v:1 -show_entries packet=size"))
                .isEmpty();
    }

    @Test
    @Exhaustive
    void hugeTagsAreLeftOutWithAWarning() throws IOException {
        StringBuilder tags = new StringBuilder(";FFMETADATA1\n");
        IntStream.range(0, 20)
                .forEach(tag -> tags.append("tag")
                        .append(tag)
                        .append('=')
                        .append("x".repeat(900_000))
                        .append('\n'));
        Files.writeString(folder.resolve("tags.txt"), tags);
        ffmpeg(PATTERN + " -i tags.txt -map_metadata 1 " + H264 + " in.mkv");
        assertThat(succeed("dof ~in.mkv -o ~out.mkv" + UNCHANGED)).contains("over the limit of 16 MB");
        assertThat(Files.size(folder.resolve("out.mkv"))).isLessThan(100_000);
    }
}
