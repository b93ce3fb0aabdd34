package dev.lensfx.cli;

import static dev.lensfx.Pictures.psnr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Exhaustive;
import dev.lensfx.Pictures;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A video's times and the geometry of its frames. */
@Exhaustive
class VideoTimingTest extends VideoTestBase {
    @ParameterizedTest
    @CsvSource({"30, 1", "60000/1001, 0.2", "2, 2"})
    void theLengthTheRateAndTheLevelStay(String rate, double seconds) {
        ffmpeg("-f lavfi -i testsrc2=size=96x64:rate=" + rate + ":duration=" + seconds + " " + H264 + " in.mp4");
        assertThat(succeed("dof ~in.mp4 -o ~out.mp4" + UNCHANGED)).isEmpty();
        String fields = "level,r_frame_rate,avg_frame_rate,duration,nb_frames";
        assertThat(stream("out.mp4", fields)).isEqualTo(stream("in.mp4", fields));
    }

    @ParameterizedTest
    @CsvSource({"24000/1001", "60000/1001"})
    void matroskasMillisecondsDoNotChangeTheRate(String rate) {
        ffmpeg("-f lavfi -i testsrc2=size=96x64:duration=0.3:rate=" + rate + " " + H264 + " in.mkv");
        succeed("dof ~in.mkv -o ~out.mp4" + UNCHANGED);
        assertThat(stream("out.mp4", "r_frame_rate,avg_frame_rate")).isEqualTo(rate + " " + rate);
    }

    @Test
    void aClipThatWasTrimmedInsideAFrameKeepsItsRate() {
        ffmpeg(PATTERN + " " + H264 + " whole.mp4");
        ffmpeg("-ss 0.11 -i whole.mp4 -c copy in.mp4");
        succeed("dof ~in.mp4 -o ~out.mp4" + UNCHANGED);
        assertThat(stream("out.mp4", "avg_frame_rate,nb_frames")).isEqualTo("30000/1001 8");
    }

    @ParameterizedTest
    @CsvSource({"mp4", "mkv"})
    void aLastFrameThatIsHeldStaysHeld(String container) {
        ffmpeg(PATTERN + " " + H264 + " -fps_mode passthrough -enc_time_base 1/30000 -bf 0"
                + " -bsf:v setts=duration=if(eq(N\\,11)\\,2/TB\\,DURATION) in.mp4");
        succeed("dof ~in.mp4 -o ~out." + container + UNCHANGED);
        assertThat(Double.parseDouble(probe("out." + container, "-show_entries format=duration")))
                .isCloseTo(2.367, within(0.002));
    }

    @ParameterizedTest
    @CsvSource({"0.2, 0", "0, 0.2"})
    void aBroadcastsSoundStaysInStep(double picturesLate, double soundLate) {
        ffmpeg("-itsoffset " + picturesLate + " " + PATTERN + " -itsoffset " + soundLate
                + " -f lavfi -i sine=duration=0.6:sample_rate=48000 -fps_mode passthrough " + H264 + " -c:a mp2 in.ts");
        succeed("dof ~in.ts -o ~out.mkv" + UNCHANGED);
        assertThat(Math.abs(soundsLead("in.ts"))).isGreaterThan(0.15);
        assertThat(soundsLead("out.mkv")).isCloseTo(soundsLead("in.ts"), within(0.002));
    }

    private double soundsLead(String file) {
        String[] starts = probe(file, "-show_entries stream=start_time").split(" ", -1);
        return Double.parseDouble(starts[0]) - Double.parseDouble(starts[1]);
    }

    @ParameterizedTest
    @CsvSource({"1", "2", "3"})
    void aVeryShortClipInH265IsWritten(int frames) throws IOException {
        encode(10, frames, (x, y, frame) -> 200 + 4 * x, "-c:v libx265 -x265-params log-level=error:bframes=0 in.mp4");
        succeed("dof ~in.mp4 -o ~out.mp4" + UNCHANGED);
        assertThat(stream("out.mp4", "codec_name,pix_fmt,nb_frames")).isEqualTo("hevc yuv420p10le " + frames);
    }

    @ParameterizedTest
    @CsvSource({"tff, mp4", "bff, mkv"})
    void aBlurDoesNotMixTheFields(String order, String container) throws IOException {
        encode(
                8,
                12,
                (x, y, frame) -> y % 2 == 0 ? 60 : 180,
                "-vf setfield=" + order + " -flags +ildct+ilme " + H264 + " in.mts");
        assertThat(succeed("blur ~in.mts --sigma 3 -o ~out." + container)).isEmpty();
        assertThat(probe("out." + container, "-show_entries frame=interlaced_frame,top_field_first"))
                .startsWith(order.equals("tff") ? "1 1" : "1 0");
        Codes out = luma("out." + container, 8);
        assertThat(out.at(40, 30, 1)).isCloseTo(60, within(2.0));
        assertThat(out.at(40, 31, 1)).isCloseTo(180, within(2.0));
    }

    @Test
    void fieldsThatCannotBeStoredAreDeinterlacedWithAWarning() throws IOException {
        Codes moving = (x, y, frame) -> Math.abs(x - 20 - 8 * (2 * frame + y % 2)) < 10 ? 200 : 50;
        encode(8, 4, moving, "-vf setfield=tff -flags +ildct+ilme " + H264 + " in.mp4");
        assertThat(succeed("dof ~in.mp4 -o ~out.webm" + UNCHANGED)).contains("its fields, which are deinterlaced");
        Codes out = luma("out.webm", 8);
        for (int x = 0; x < WIDTH; x++) {
            assertThat(out.at(x, 31, 1)).isCloseTo(moving.at(x, 30, 1), within(12.0));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 1, -1, 0", "0, -1, 1, 0", "-1, 0, 0, -1"})
    void anInterlacedVideoIsTurnedLikeAnyOther(int a, int b, int c, int d) throws IOException {
        encode(
                8,
                3,
                (x, y, frame) -> 30 + x + y,
                "-vf setfield=tff,setsar=4/3 -flags +ildct+ilme " + H264 + " flat.mp4");
        turn("flat.mp4", "in.mp4", a, b, c, d);
        succeed("dof ~in.mp4 -o ~out.mp4" + UNCHANGED);
        assertThat(psnr(frame("out.mp4", 1), frame("in.mp4", 1))).isGreaterThan(38);
        assertThat(stream("out.mp4", "sample_aspect_ratio")).isEqualTo(a == 0 ? "3:4" : "4:3");
        assertThat(probe("out.mp4", "-show_entries stream_side_data=rotation")).isEmpty();
    }

    @Test
    void bokehIsRoundAsAnAnamorphicVideoIsShown() throws IOException {
        encode(
                8,
                1,
                (x, y, frame) -> Math.abs(x - 48) < 2 && Math.abs(y - 32) < 3 ? 235 : 16,
                "-vf setsar=2 -c:v ffv1 in.mkv");
        Images.write(
                Pictures.paint(WIDTH, HEIGHT, 1, SampleType.UINT8, (x, y, channel) -> 1), folder.resolve("mask.png"));
        succeed("dof ~in.mkv --mask ~mask.png --radius 12 -o ~out.mkv");
        Codes out = luma("out.mkv", 8);
        double half = (out.at(48, 32, 0) + 16) / 2;
        long across =
                IntStream.range(0, WIDTH).filter(x -> out.at(x, 32, 0) > half).count();
        long down =
                IntStream.range(0, HEIGHT).filter(y -> out.at(48, y, 0) > half).count();
        assertThat((double) down / across).isCloseTo(2, within(0.25));
        assertThat(stream("out.mkv", "sample_aspect_ratio")).isEqualTo("2:1");
    }
}
