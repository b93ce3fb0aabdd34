package dev.lensfx.cli;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Exhaustive;
import dev.lensfx.Pictures;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.HdrCurve;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A video's light: HDR, the codes above white, and black bars. */
@Exhaustive
class VideoLightTest extends VideoTestBase {
    private static final String HDR10 = "-c:v libx265 -x265-params log-level=error:max-cll=1000,400:master-display="
            + "G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50) ";

    private static String tagged(String transfer) {
        return "-vf setparams=color_primaries=bt2020:colorspace=bt2020nc:range=tv:color_trc=" + transfer + " ";
    }

    private void writeMask(Pictures.Field amount) {
        Images.write(
                paint(WIDTH, HEIGHT, 1, SampleType.UINT8, (x, y, channel) -> amount.at(x, y)),
                folder.resolve("mask.png"));
    }

    @ParameterizedTest
    @CsvSource({"smpte2084, PQ, 230, 723", "arib-std-b67, HLG, 171, 940", "arib-std-b67, HLG, 171, 1016"})
    void aLampKeepsItsLight(String transfer, HdrCurve curve, int dark, int lamp) throws IOException {
        Codes scene = (x, y, frame) -> Math.hypot(x - 48, y - 32) < 4 ? lamp : dark;
        encode(10, 1, scene, tagged(transfer) + "-c:v ffv1 in.mkv");
        writeMask((x, y) -> 1);
        assertThat(succeed("dof ~in.mkv --mask ~mask.png --radius 10 -o ~out.mkv"))
                .isEmpty();
        ToDoubleFunction<Codes> light = codes -> IntStream.range(0, 32 * 32)
                .mapToDouble(at -> curve.toLinear((codes.at(32 + at % 32, 16 + at / 32, 0) - 64) / 876)
                        - curve.toLinear((dark - 64) / 876.0))
                .sum();
        Codes out = luma("out.mkv", 10);
        assertThat(light.applyAsDouble(out) / light.applyAsDouble(scene)).isCloseTo(1, within(0.05));
        assertThat(out.at(55, 32, 0)).isGreaterThan(dark + 200);
    }

    @ParameterizedTest
    @CsvSource({"out.mp4", "out.webm", "out.mov --bits 8"})
    void anHdrVideoKeepsWhatItStates(String output) throws IOException {
        encode(10, 3, (x, y, frame) -> 100 + 6 * x, tagged("smpte2084") + HDR10 + "in.mp4");
        assertThat(succeed("dof ~in.mp4" + UNCHANGED + " -o ~" + output)).isEmpty();
        String file = output.split(" ", -1)[0];
        assertThat(stream(file, "color_range,color_space,color_transfer,color_primaries"))
                .isEqualTo("tv bt2020nc smpte2084 bt2020");
        assertThat(tool("ffprobe -v error -show_streams -show_frames " + file))
                .contains("max_content=1000", "max_average=400")
                .containsPattern("red_x=(34000/50000|17/25)")
                .containsPattern("min_luminance=(50/10000|1/200)");
        int bits = output.contains("bits") ? 8 : 10;
        assertThat(luma(file, bits).at(90, 30, 1) * (bits == 8 ? 4 : 1)).isCloseTo(640, within(5.0));
    }

    @Test
    void aMapOfAnHdrVideoIsNotHdr() throws IOException {
        encode(10, 3, (x, y, frame) -> 500, tagged("smpte2084") + HDR10 + "in.mp4");
        assertThat(succeed("coc ~in.mp4 --band 0,50%,100%,50% -o ~out.mp4")).isEmpty();
        assertThat(stream("out.mp4", "color_transfer,color_primaries")).isEqualTo("bt709 bt709");
        assertThat(tool("ffprobe -v error -show_streams -show_frames out.mp4")).doesNotContain("max_content");
    }

    @ParameterizedTest
    @CsvSource({"log100", "bt470bg", "linear"})
    void aRareTransferIsReadAndKept(String transfer) throws IOException {
        encode(8, 1, (x, y, frame) -> 30 + 2 * x, tagged(transfer) + "-c:v ffv1 in.mkv");
        succeed("dof ~in.mkv -o ~out.mkv" + UNCHANGED);
        assertThat(stream("out.mkv", "color_transfer")).isEqualTo(transfer);
        assertThat(luma("out.mkv", 8).at(50, 9, 0)).isEqualTo(130);
    }

    @ParameterizedTest
    @CsvSource({"8, 1", "10, 4"})
    void codesAboveWhiteSurviveSharpAndBlurred(int bits, int scale) throws IOException {
        // They appear only after the first frame.
        Codes scene = (x, y, frame) -> scale * (x < 24 ? 10 + x : frame == 0 ? 200 : x % 2 == 0 ? 244 : 252);
        encode(bits, 2, scene, "-c:v ffv1 in.mkv");
        writeMask((x, y) -> y < 32 ? 0 : 1);
        succeed("dof ~in.mkv --mask ~mask.png --radius 6 -o ~out.mkv");
        Codes out = luma("out.mkv", bits);
        for (int x = 0; x < WIDTH; x++) {
            assertThat(out.at(x, 8, 1)).isCloseTo(scene.at(x, 8, 1), within(scale / 4.0));
        }
        assertThat(out.at(60, 54, 1) / scale).isCloseTo(248, within(1.5));
        assertThat(out.at(61, 54, 1) / scale).isCloseTo(248, within(1.5));
        assertThat(stream("out.mkv", "color_range")).isEqualTo("tv");
    }

    @ParameterizedTest
    @CsvSource({"0, 10", "30, 0", "8, 6"})
    void barsStayBlackAndDoNotDarkenThePicture(int pillar, int letter) throws IOException {
        Pictures.Field inside =
                (x, y) -> x >= pillar && x < WIDTH - pillar && y >= letter && y < HEIGHT - letter ? 1 : 0;
        // It fades in from black, and one pixel in the corner's bar stands for a subtitle.
        Codes scene = (x, y, frame) -> frame == 0 ? 16 : inside.at(x, y) > 0 ? 170 : x == 3 && y == 2 ? 230 : 16;
        encode(8, 2, scene, "-c:v ffv1 in.mkv");
        writeMask(inside);
        succeed("dof ~in.mkv --mask ~mask.png --radius 6 -o ~out.mkv");
        Codes out = luma("out.mkv", 8);
        for (int at = 0; at < WIDTH * HEIGHT; at++) {
            assertThat(out.at(at % WIDTH, at / WIDTH, 1)).isCloseTo(scene.at(at % WIDTH, at / WIDTH, 1), within(1.0));
        }
    }

    @Test
    void aLampInABlackSkyDoesNotShineIntoTheBar() throws IOException {
        Codes scene = (x, y, frame) -> (y >= 40 && y < 52) || Math.hypot(x - 48, y - 16) < 4 ? 200 : 16;
        encode(8, 1, scene, "-c:v ffv1 in.mkv");
        succeed("blur ~in.mkv --sigma 3 -o ~out.mkv");
        Codes out = luma("out.mkv", 8);
        assertThat(out.at(48, 11, 0)).isEqualTo(16);
        assertThat(out.at(53, 16, 0)).isGreaterThan(30);
    }

    @ParameterizedTest
    @CsvSource({"30, 66, 20, 44", "0, 96, 20, 64"})
    void aTitleOrANightSkyHasNoBars(int left, int right, int top, int bottom) throws IOException {
        encode(8, 1, (x, y, frame) -> x >= left && x < right && y >= top && y < bottom ? 200 : 16, "-c:v ffv1 in.mkv");
        succeed("blur ~in.mkv --sigma 3 -o ~out.mkv");
        assertThat(luma("out.mkv", 8).at(48, top - 1, 0)).isGreaterThan(60);
    }

    @Test
    void aFullRangeOfTenBitsKeepsItsCodes() throws IOException {
        encode(10, 1, (x, y, frame) -> 10 * x + y, "-vf setparams=range=pc -color_range pc -c:v ffv1 in.mkv");
        succeed("dof ~in.mkv -o ~out.mkv" + UNCHANGED);
        assertThat(stream("out.mkv", "color_range")).isEqualTo("pc");
        assertThat(luma("out.mkv", 10).at(95, 50, 0)).isEqualTo(1000);
    }

    @ParameterizedTest
    @CsvSource({"yuv420p", "yuv422p10le", "yuv444p16le", "gbrp12le", "bgr0"})
    void aLosslessVideoKeepsItsFormatAndItsColours(String format) {
        ffmpeg(PATTERN + " -frames:v 2 -vf eq=saturation=0.3:contrast=0.6 -c:v ffv1 -pix_fmt " + format + " in.mkv");
        assertThat(succeed("dof ~in.mkv -o ~out.mkv" + UNCHANGED)).isEmpty();
        assertThat(stream("out.mkv", "pix_fmt")).isEqualTo(format);
        assertThat(Pictures.psnr(frame("out.mkv", 1), frame("in.mkv", 1))).isGreaterThan(48);
    }
}
