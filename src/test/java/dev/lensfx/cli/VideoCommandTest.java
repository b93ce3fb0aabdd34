package dev.lensfx.cli;

import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Exhaustive;
import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.TinyModel;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import dev.lensfx.job.Job;
import dev.lensfx.job.Length;
import dev.lensfx.job.Option;
import dev.lensfx.job.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Videos, through the system's ffmpeg. */
class VideoCommandTest extends VideoTestBase {

    @ParameterizedTest
    @CsvSource({"yuv420p, bt709, tv, mp4", "yuv420p10le, bt2020nc, tv, mov", "yuv444p, smpte170m, pc, mkv"})
    void soundTimesTagsAndBitsAreKept(String pixels, String matrix, String range, String container) {
        String in = "in:$x." + container;
        ffmpeg(PATTERN
                + " -f lavfi -i sine=duration=0.6 -vf setpts=PTS+2+gt(N\\,4)*3 -fps_mode passthrough -c:a aac -pix_fmt "
                + pixels + " -colorspace " + matrix + " -color_range " + range
                + " -color_primaries bt2020 -color_trc arib-std-b67 file:" + in);
        succeed("blur ~" + in + " --sigma 0 --quality 100 -o ~out." + container);
        for (String entries : List.of(
                "-select_streams v -show_entries frame=pts_time",
                "-show_entries stream=pix_fmt,color_space,color_range,"
                        + "color_primaries,color_transfer,sample_rate,start_time")) {
            assertThat(probe("out." + container, entries)).isEqualTo(probe("file:" + in, entries));
        }
        assertThat(ffmpeg("-i out." + container + " -map 0:a -c copy -f md5 -"))
                .isEqualTo(ffmpeg("-i file:" + in + " -map 0:a -c copy -f md5 -"));
        assertThat(psnr(frame("out." + container, 7), frame("file:" + in, 7))).isGreaterThan(30);
    }

    @Test
    void aJobTakesAVideo() throws IOException {
        ffmpeg(PATTERN + " -pix_fmt yuv420p flat.mp4");
        turn("flat.mp4", "in.mp4", 0, -1, 1, 0);
        Summary summary = Job.blur()
                .with(Option.SIGMA, Length.pixels(0))
                .run(folder.resolve("in.mp4"), folder.resolve("out.mp4"), TestDevice.fastest());
        assertThat(summary.notes()).containsEntry("frames", "12");
        assertThat(summary.warnings()).isEmpty();
        assertThat(frame("out.mp4", 3).width()).isEqualTo(64);
        assertThat(psnr(frame("out.mp4", 3), frame("in.mp4", 3))).isGreaterThan(28);
    }

    /** Runs lensfx with an ffmpeg that does not know the encoders that match a pattern of sed. */
    private Fixtures.Finished without(String encoders, String output) throws IOException {
        Path wrapper = Files.createDirectories(folder.resolve("bin")).resolve("ffmpeg");
        Files.writeString(wrapper, """
            #!/bin/sh
            for word do shift; set -- "$@" "$(printf %%s "$word" | sed -E 's/%s/absent/')"; done
            exec '%s' "$@"
            """.formatted(
                        encoders,
                        Fixtures.run(List.of("sh", "-c", "command -v ffmpeg"), Map.of())
                                .output()
                                .strip()));
        assertThat(wrapper.toFile().setExecutable(true)).isTrue();
        return Fixtures.run(
                Fixtures.java(Main.class, "coc", "in.mp4", "--band", "0,50%,100%,50%", "-o", output),
                Map.of("PATH", wrapper.getParent() + ":" + System.getenv("PATH")),
                folder);
    }

    @Test
    @Exhaustive
    void aMissingEncoderIsReplacedOrNamed() throws IOException {
        ffmpeg(PATTERN + " -pix_fmt yuv420p -video_track_timescale 90000 in.mp4");
        assertThat(without("libx264", "next.mp4").output())
                .contains("this ffmpeg has no libx264, so the video is encoded with");
        assertThat(stream("next.mp4", "codec_name,nb_frames")).matches("(h264|hevc) 12");
        assertThat(without("lib[a-z]*26[45]", "last.mp4").output()).contains("encoded with mpeg4");
        assertThat(stream("last.mp4", "codec_name,avg_frame_rate,nb_frames")).isEqualTo("mpeg4 30000/1001 12");
        assertThat(without("libvpx", "none.webm").output()).contains("has none of the encoders libvpx-vp9, libvpx");
    }

    /** 1 where the pattern of {@link #makeScene} is whole. */
    private static double contrast(Image picture, int x) {
        return Math.abs(picture.sample(x / 4 * 4, 32, 1) - picture.sample(x / 4 * 4 + 2, 32, 1)) / 0.4;
    }

    /**
     * A disc that moves right and nearer, and after a cut another on the left. Each map has its own scale and shift.
     */
    private void makeScene(boolean moves) throws IOException {
        Files.createDirectory(folder.resolve("maps"));
        Files.createDirectory(folder.resolve("frames"));
        Random random = new Random(1);
        for (int index = 0; index < 16; index++) {
            int frame = index;
            Pictures.Field disc =
                    (x, y) -> Math.hypot(x - (!moves ? 64 : frame < 12 ? 64 + 2 * frame : 52), y - 32) < 15 ? 1 : 0;
            double scale = frame == 0 ? 1 : 0.75 + 0.3 * random.nextDouble();
            double shift = frame == 0 ? 0 : 0.1 * random.nextDouble();
            boolean cut = moves && frame >= 12;
            Images.write(
                    paint(
                            128,
                            64,
                            3,
                            SampleType.UINT8,
                            (x, y, channel) -> channel == 1
                                    ? 0.3 + x / 2 % 2 * 0.4
                                    : channel == 0 ? disc.at(x, y) : (cut ? 64 - y : y) / 64.0),
                    folder.resolve("frames/" + frame + ".png"));
            Images.write(
                    paint(
                            128,
                            64,
                            1,
                            SampleType.UINT16,
                            (x, y, channel) -> shift
                                    + scale
                                            * (disc.at(x, y) > 0
                                                    ? (cut ? 0.5 : moves ? 0.7 + 0.008 * frame : 0.8)
                                                    : 0.05 + 0.2 * y / 64)),
                    folder.resolve("maps/" + frame + ".png"));
        }
        ffmpeg("-i frames/%d.png -c:v ffv1 in.mkv");
        ffmpeg("-i maps/%d.png -c:v ffv1 depth.mkv");
    }

    @ParameterizedTest
    @CsvSource({"depth.mkv", "maps"})
    void theFocusFollowsItsSubjectThroughDriftAndACut(String maps) throws IOException {
        makeScene(true);
        succeed("dof ~in.mkv --depth ~" + maps + " --depth-kind near-white --radius 6 -o ~out.mkv");
        for (int index : new int[] {0, 3, 7, 11, 12, 15}) {
            Image output = frame("out.mkv", index);
            assertThat(contrast(output, index < 12 ? 64 + 2 * index : 52))
                    .as("frame %d", index)
                    .isGreaterThan(0.85);
            assertThat(contrast(output, 12)).isLessThan(0.3);
        }
    }

    @Test
    void aHeldFocusAndAPullDoNotPump() throws IOException {
        makeScene(false);
        succeed("coc ~in.mkv --depth ~maps --depth-kind near-white --focus 0.8..0.4 --radius 15 -o ~pull.mkv");
        succeed("coc ~frames --depth ~maps --depth-kind near-white --focus 0.8..0.4 --format pfm --radius 15 -o ~pull");
        succeed("dof ~in.mkv --depth ~depth.mkv --depth-kind near-white --focus-at 64,32 --radius 8 -o ~held.mkv");
        for (int index = 0; index < 16; index++) {
            double focus = 0.8 - 0.4 * index / 15;
            assertThat((double) Images.read(folder.resolve("pull/" + index + ".pfm"))
                            .sample(64, 32, 0))
                    .isCloseTo(-15 * (0.8 - focus) / 0.75, within(0.05));
            if (index % 5 == 0) {
                assertThat(contrast(frame("held.mkv", index), 64)).isGreaterThan(0.97);
                assertThat((double) frame("pull.mkv", index).sample(64, 32, 0))
                        .isCloseTo((0.8 - focus) / 0.75, within(0.02));
            }
        }
    }

    @Test
    void oneMapOrAnEstimateServesEveryFrame() throws IOException {
        makeScene(false);
        succeed("dof ~in.mkv --depth ~maps/0.png --radius 6 -o ~one.mkv");
        succeed("dof ~in.mkv --depth-model " + TinyModel.channel(folder.resolve("red.onnx"), 0)
                + " --radius 6 -o ~estimated.mkv");
        for (String video : List.of("one.mkv", "estimated.mkv")) {
            assertThat(contrast(frame(video, 15), 64) - contrast(frame(video, 15), 12))
                    .isGreaterThan(0.7);
        }
    }

    @Test
    void aFailureSaysWhyAndLeavesTheOutputAsItWas() throws IOException {
        makeScene(false);
        Path output =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("old.mp4"), "old");
        Files.writeString(folder.resolve("maps/9.png"), "no map");
        assertThat(lensfx("dof ~in.mkv --depth ~maps -o " + output).err()).contains("9.png: it is not a picture");
        Files.delete(folder.resolve("maps/9.png"));
        assertThat(lensfx("dof ~in.mkv --depth ~maps -o " + output).err())
                .containsPattern("in.mkv has 16 frames, but .*maps has 15");
        Files.writeString(folder.resolve("list.mp4"), "ffconcat version 1.0\nfile in.mkv\n");
        assertThat(lensfx("bloom ~list.mp4 -o " + output).err()).contains("list.mp4: ffprobe says: ");
        assertThat(lensfx("bloom ~in.mkv -o ~in.mkv").err()).contains("would replace an input");
        assertThat(lensfx("bloom ~in.mkv -o ~out.jpg").err()).contains("must end in one of .m4v .mkv .mov .mp4 .webm");
        assertThat(Fixtures.run(
                                Fixtures.java(Main.class, "coc", "in.mkv", "-o", output.toString()),
                                Map.of("PATH", "/nowhere"),
                                folder)
                        .output())
                .contains("videos need ffmpeg");
        assertThat(output).hasContent("old");
        assertThat(folder.resolve("out").toFile().list()).containsExactly("old.mp4");
    }
}
