package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import dev.lensfx.job.Job;
import dev.lensfx.job.Keys;
import dev.lensfx.job.Option;
import dev.lensfx.job.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys on image sequences, stills and videos. In a word of a command, + stands for a space. */
class KeysTest extends VideoTestBase {
    private static final String SHOT = "coc ~beauty.####.png --depth ~z.pfm --depth-unit m ";
    private static final String LENS = "--focal-length 50 --f-number 1.4 ";

    /** The map goes from 0.5 m at the left to 10 m at the right, evenly in disparity. */
    @BeforeEach
    void writeTheShot() {
        Image picture =
                Pictures.paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> (x / 2 + y / 2) % 2 * 0.6);
        IntStream.rangeClosed(1001, 1009)
                .forEach(frame -> Images.write(picture, folder.resolve("beauty." + frame + ".png")));
        Images.write(picture, folder.resolve("still.png"));
        Images.write(
                Pictures.paint(WIDTH, HEIGHT, 1, SampleType.FLOAT, (x, y, channel) -> 1 / disparityAt(x)),
                folder.resolve("z.pfm"));
    }

    private static double disparityAt(double x) {
        return 2 - 1.9 * x / (WIDTH - 1);
    }

    @Override
    CommandLineTest.Result lensfx(String line) {
        return CommandLineTest.run(Arrays.stream(line.split(" +"))
                .map(word -> word.replace('+', ' ').replace("~", folder + "/"))
                .toArray(String[]::new));
    }

    private Image radii(String name) {
        return Images.read(folder.resolve(name));
    }

    /** In metres, from where the radius passes through 0. */
    private double focusOf(String name) {
        Image radii = radii(name);
        int x = IntStream.range(1, WIDTH)
                .filter(column -> radii.sample(column, 0, 0) > 0)
                .findFirst()
                .orElse(WIDTH - 1);
        return 1 / disparityAt(x - radii.sample(x, 0, 0) / (radii.sample(x, 0, 0) - radii.sample(x - 1, 0, 0)));
    }

    @ParameterizedTest
    @CsvSource({"smooth,1.1327", "linear,1.2308"})
    void theFocusHoldsOutsideItsKeysAndMovesInDisparityBetween(String ease, double afterAQuarter) {
        succeed(SHOT + LENS + "--focus 1003:1m+1007:4m --ease " + ease + " -o ~out/r.####.pfm");
        Map.of(1001, 1.0, 1003, 1.0, 1004, afterAQuarter, 1005, 1.6, 1007, 4.0, 1009, 4.0)
                .forEach((frame, metres) ->
                        assertThat(focusOf("out/r." + frame + ".pfm")).isCloseTo(metres, within(0.001)));
    }

    @Test
    void aFrameIsThePlainJobWithItsValues() {
        succeed(SHOT + "--focus 1m --focal-length 50 --f-number 0s:f/2+2s:1:8 --fps 4 -o ~out/r.####.pfm");
        succeed("coc ~still.png --depth ~z.pfm --depth-unit m --focus 1m --focal-length 50 "
                + "--f-number 1:5 -o ~plain.pfm");
        assertThat(folder.resolve("out/r.1005.pfm")).hasSameBinaryContentAs(folder.resolve("plain.pfm"));
    }

    @Test
    void aPullTowardsTheBackgroundKeepsItsAperture() {
        succeed(SHOT + "--focus 1001:0.5m+1009:10m --ease linear --background-radius 8 -o ~out/r.####.pfm");
        for (int step = 0; step <= 8; step++) {
            assertThat((double) radii("out/r." + (1001 + step) + ".pfm").sample(WIDTH - 1, 0, 0))
                    .isCloseTo(8 - step, within(0.01));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--focus 1001:1m+1009:4m", "--subject-at 1001:5,5+1003:90%,50% --pull 4"})
    void aPartHasThePixelsOfTheWholeRun(String keys) throws IOException {
        succeed(SHOT + keys + " -o ~whole/r.####.pfm");
        succeed(SHOT + keys + " --frames 1005-1006 -o ~part/r.####.pfm");
        assertThat(folder.resolve("part").toFile().list())
                .filteredOn(name -> name.endsWith("pfm"))
                .containsExactlyInAnyOrder("r.1005.pfm", "r.1006.pfm");
        assertThat(folder.resolve("part/r.1005.pfm")).hasSameBinaryContentAs(folder.resolve("whole/r.1005.pfm"));
        assertThat(Files.mismatch(folder.resolve("part/r.1005.pfm"), folder.resolve("part/r.1006.pfm")))
                .isPositive();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--focus 1001:1m+1005:2m+1009:4m | --focus 1001:1m+1005:2m+1009:3m | 4",
                "--f-number 1001:2+1003:4+1005:2 --focal-length 50 | --f-number "
                        + "1001:2+1003:8+1005:2 --focal-length 50 | 3",
                "--focus-at 1001:5,5+1007:50,5 | --focus-at 1001:5,5+1007:80,5 | 3",
                "--focus 1001:1m+1009:4m | --focus 1001:100cm;+1009:+4+m | 0"
            })
    void aChangedKeyRendersOnlyTheFramesThatItChanges(String before, String after, int rendered) throws IOException {
        succeed(SHOT + before + " -o ~out/r.####.pfm");
        assertThat(lensfx(SHOT + after + " -o ~out/r.####.pfm").err())
                .contains(rendered + " rendered, " + (9 - rendered) + " already done");
        succeed(SHOT + after + " -o ~fresh/r.####.pfm");
        for (int frame = 1001; frame <= 1009; frame++) {
            assertThat(folder.resolve("out/r." + frame + ".pfm"))
                    .hasSameBinaryContentAs(folder.resolve("fresh/r." + frame + ".pfm"));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--focus 1005:1m+1003:2m | the key '1003:2m' is out of order",
                "--focus 1005:1m+1005:2m | the key '1005:2m' has the same time as '1005:1m'",
                "--focus 1001:1m+1010:2m | the key '1010:2m' is outside the clip, which has the frames 1001 to 1009",
                "--focus 0s:1m+1s:2m | the key '1s:2m' is outside the clip, which lasts 0.3 s",
                "--focus 1001:1m+0.1s:2m | the key '0.1s:2m' and '1001:1m' mix frames and seconds",
                "--focus 1001:1m+1005:2 | the key '1005:2' has another unit than '1001:1m'",
                "--radius 1001:4+1005:2% | the key '1005:2%' has another unit",
                "--focus 1001:1..2+1005:2..3 | the key '1001:1..2' needs one depth",
                "--focus 1001.5:1m | the time of the key '1001.5:1m' needs whole frames",
                "--focus 1m+1005:2m | the key '1m' has no time",
                "--near-blur 1001:1+1005:9 | not 9, in the key '1005:9'",
                "--quality 1001:50+1005:90 | --quality needs a number",
                "--frames 1-5 | has none of the clip's frames, which are 1001 to 1009",
                "--frames 1005-1003 | ends before it begins",
                "--pull 1s | --pull needs keys"
            })
    void aBadKeyIsQuotedBeforeAnythingIsRendered(String options, String message) {
        CommandLineTest.Result result = lensfx(SHOT + options + " -o ~out/r.####.pfm");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void keysMakeASequenceOfAStillButNotOneFileAndNotOfAFarmsFrame() {
        String keys = " --depth ~z.pfm --depth-unit m " + LENS + "--focus 1003:1m+1007:4m -o ~";
        succeed("coc ~still.png" + keys + "out/r.####.pfm");
        assertThat(folder.resolve("out").toFile().list())
                .filteredOn(name -> name.endsWith("pfm"))
                .hasSize(5);
        assertThat(focusOf("out/r.1005.pfm")).isCloseTo(1.6, within(0.001));
        assertThat(lensfx("coc ~still.png" + keys + "one.pfm").err())
                .contains("--focus has keys, which need several frames");
        assertThat(lensfx("coc ~beauty.1009.png" + keys + "out/r.####.pfm").err())
                .contains("name beauty.####.png and give --frames 1009");
    }

    @Test
    void aPullOnAStillIsAVideoThatLastsUntilThePullHasEnded() {
        succeed("dof ~still.png --depth ~z.pfm --focus-at 0s:2,2+0.2s:94,2 --pull 0.2s --fps 25 "
                + "--radius 5 --quality 100 -o ~out.mp4");
        assertThat(stream("out.mp4", "pix_fmt,color_transfer,r_frame_rate,nb_frames"))
                .isEqualTo("yuv420p iec61966-2-1 25/1 11");
        ToDoubleFunction<Image> contrast = frame -> Math.abs(frame.sample(2, 30, 1) - frame.sample(4, 30, 1));
        assertThat(contrast.applyAsDouble(frame("out.mp4", 5))).isCloseTo(0.6, within(0.05));
        assertThat(contrast.applyAsDouble(frame("out.mp4", 10))).isLessThan(0.1);
    }

    @Test
    void aPartOfAVideoHasTheWholeRunsPixelsAndItsOwnSound() {
        ffmpeg("-f lavfi -i testsrc2=size=96x64:rate=25:duration=1 -f lavfi -i sine=duration=1 "
                + "-c:v ffv1 -c:a pcm_s16le in.mkv");
        String dof = "dof ~in.mkv --depth ~z.pfm --subject-at 0:5,5+8:90,5 --pull 6 --grain 4 --radius 5 -o ~";
        succeed(dof + "whole.mkv");
        succeed(dof + "part.mkv --frames 10-19");
        assertThat(probe("part.mkv", "-count_frames -select_streams v -show_entries stream=start_time,nb_read_frames"))
                .isEqualTo("0.000000 10");
        assertThat(Double.parseDouble(probe("part.mkv", "-show_entries format=duration")))
                .isCloseTo(0.4, within(0.03));
        assertThat(frame("part.mkv", 1).samples())
                .isEqualTo(frame("whole.mkv", 11).samples());
        assertThat(probe("part.mkv", "-show_entries stream=codec_type")).isEqualTo("video audio");
    }

    @Test
    void javaTakesTypedKeys() {
        Job job = Job.dof()
                .with(Option.FOCUS, Keys.at(Time.frames(1001), 0.3).then(Time.frames(1024), 2.0))
                .with(Option.BLADES, Keys.at(Time.seconds(0), 5).then(Time.seconds(1.5), 8));
        assertThat(job).isEqualTo(Job.dof().with("focus", "1001:30cm 1024:2m").with("blades", "0s:5, 1500ms:8"));
        assertThatThrownBy(() -> job.with(Option.QUALITY, Keys.at(Time.frames(0), 50)))
                .hasMessage("Option.QUALITY is the same for all frames, and takes no keys");
    }
}
