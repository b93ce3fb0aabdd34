package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.text.Text;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What ffprobe says of a video's first video stream.
 *
 * @param facts by ffprobe's names
 */
public record VideoInfo(Path file, int frames, Map<String, String> facts) {
    private static final Set<String> EXTENSIONS = Set.of(
            "mp4", "m4v", "mov", "mkv", "webm", "avi", "mts", "m2ts", "ts", "mpg", "mpeg", "mxf", "flv", "wmv", "ogv",
            "3gp", "y4m");

    public static boolean isVideoName(String location) {
        return EXTENSIONS.contains(ImageFormat.extensionOf(location)) && !new File(location).isDirectory();
    }

    public static VideoInfo of(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new LensFxException("cannot read " + file + ": no such file");
        }
        List<String> command = new ArrayList<>(List.of(
                "ffprobe",
                "-v",
                "error",
                "-select_streams",
                "V:0",
                "-of",
                "default=noprint_wrappers=1",
                "-show_entries",
                "packet=flags:library_version=name,version:stream=codec_name,pix_fmt,height,"
                        + "color_range,color_space,color_transfer,color_primaries,avg_frame_rate"));
        command.addAll(FfmpegProcess.input(file));
        Map<String, String> facts = new HashMap<>();
        int frames = 0;
        try (FfmpegProcess tool = new FfmpegProcess(command, line -> false);
                BufferedReader lines =
                        new BufferedReader(new InputStreamReader(tool.output(), StandardCharsets.UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                String[] fact = line.split("=", 2);
                // D marks a frame that an edit has cut off.
                frames += fact[0].equals("flags") && !line.contains("D") ? 1 : 0;
                if (fact.length == 2 && !fact[1].matches("unknown|reserved|N/A")) {
                    facts.put(fact[0].equals("version") ? facts.getOrDefault("name", "") : fact[0], fact[1]);
                }
            }
            tool.finish("cannot read " + file);
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + file + ": " + Text.reason(failure), failure);
        }
        if (frames == 0 || !facts.containsKey("pix_fmt")) {
            throw new LensFxException("cannot read " + file + ": it has no pictures that ffmpeg can decode");
        }
        return new VideoInfo(file, frames, facts);
    }

    /** Whether its sound, if it has any, fits MP4 and QuickTime as it is. */
    boolean hasOnlyAac() {
        List<String> command = new ArrayList<>(List.of(
                "ffprobe",
                "-v",
                "error",
                "-select_streams",
                "a",
                "-of",
                "csv=p=0",
                "-show_entries",
                "stream=codec_name"));
        command.addAll(FfmpegProcess.input(file));
        try (FfmpegProcess tool = new FfmpegProcess(command, line -> false)) {
            return new String(tool.output().readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .allMatch(line -> line.isEmpty() || line.startsWith("aac"));
        } catch (IOException unknown) {
            return false;
        }
    }

    String fact(String name) {
        return facts.getOrDefault(name, "");
    }

    boolean isDeep() {
        return fact("pix_fmt").matches(".*(9|1[0246]|48|64|f32)[lb]e");
    }

    boolean hasAlpha() {
        return fact("pix_fmt").matches("(yuva|gbrap|rgba|bgra|argb|abgr|ya).*");
    }

    boolean isYuv() {
        return fact("pix_fmt").matches("(yuv|nv|p0|uyvy|yuyv).*");
    }

    boolean isFullRange() {
        return fact("color_range").equals("pc") || fact("pix_fmt").startsWith("yuvj");
    }

    /** As ffmpeg's scaler names it. Players take a video without a tag by its size. */
    String matrix() {
        String tag = fact("color_space");
        if (tag.matches("bt709|fcc|smpte240m|bt2020.*")) {
            return tag.startsWith("bt2020") ? "bt2020" : tag;
        }
        return tag.matches("bt470bg|smpte170m") || Integer.parseInt(facts.getOrDefault("height", "0")) < 720
                ? "bt601"
                : "bt709";
    }

    public double secondsAFrame() {
        String[] rate = fact("avg_frame_rate").split("/", 2);
        double seconds = rate.length == 2 ? Double.parseDouble(rate[1]) / Double.parseDouble(rate[0]) : 0;
        return seconds > 0 && Double.isFinite(seconds) ? seconds : 1 / 30.0;
    }

    /** The option that has ffmpeg neither drop nor repeat frames, which version 5.1 renamed. */
    List<String> everyFrame() {
        boolean recent = Integer.parseInt(facts.getOrDefault("libavformat", "0")) >= (59 << 16 | 27 << 8);
        return List.of(recent ? "-fps_mode" : "-vsync", "passthrough");
    }

    /** Of the frames in the pipes. */
    String rawFormat() {
        return hasAlpha() ? (isDeep() ? "rgba64be" : "rgba") : isDeep() ? "rgb48be" : "rgb24";
    }
}
