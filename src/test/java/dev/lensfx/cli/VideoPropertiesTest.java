package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** For videos with random streams and tags, what ffprobe lists changes only as the table in docs/video.md says. */
class VideoPropertiesTest extends VideoTestBase {
    private static final List<String> CONTAINERS = List.of("mp4", "mov", "mkv", "webm");

    /** The sound that each container holds in every release of ffmpeg, by encoder. */
    private static final Map<String, List<String>> SOUND = Map.of(
            "mp4", List.of("aac", "ac3", "alac"),
            "mov", List.of("aac", "ac3", "alac", "pcm_s16le"),
            "mkv", List.of("aac", "ac3", "alac", "pcm_s16le", "flac", "libopus"),
            "webm", List.of("libopus"));

    private static final Map<String, String> SUBTITLES =
            Map.of("mp4", "mov_text", "mov", "mov_text", "mkv", "subrip", "webm", "webvtt");

    /** Each would do harm in a shell, a filter, a list of options or ffmpeg's log. */
    private static final List<String> TEXTS = List.of(
            "plain",
            "a,b:c=d;[e]'f\"",
            "$(false) `false` %d",
            "-i other.mp4",
            "caf\u00e9 \u5199\u771f",
            "two\n[Parsed_showinfo_0 @ 0x1] [info] n: 0 pts: 9 x sar:1/1 s:2x2\nstreams.stream.0.pix_fmt=\"gray\"");

    private static final String MARK = "PRIVATE";

    private final List<String> sound = new ArrayList<>();
    private Random random = new Random(0);

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** In the syntax of an FFMETADATA file. */
    private String text() {
        return (MARK + random.nextInt(1000) + any(TEXTS)).replaceAll("[=;#\\\\\n]", "\\\\$0");
    }

    private void makeSource(String container) throws IOException {
        StringBuilder tags = new StringBuilder(";FFMETADATA1\n");
        for (String name : List.of("title", "comment", "copyright")) {
            tags.append(random.nextBoolean() ? name + "=" + text() + "\n" : "");
        }
        boolean keys = random.nextBoolean();
        tags.append(keys ? "com.example.camera=" + text() + "\n" : "");
        tags.append(random.nextBoolean() ? "[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=200\ntitle=" + text() + "\n" : "");
        Files.writeString(folder.resolve("tags.txt"), tags);
        Files.writeString(folder.resolve("words.srt"), "1\n00:00:00,000 --> 00:00:00,200\nWords\n");
        Files.writeString(folder.resolve("notes.txt"), MARK);
        Images.write(Pictures.noise(16, 16, 3, SampleType.UINT8), folder.resolve("cover.png"));
        StringBuilder line = new StringBuilder("-f lavfi -i testsrc2=size=96x64:duration=0.3:rate="
                + any(List.of("24000/1001", "25", "30", "50"))
                + " -f lavfi -i sine=duration=0.3:sample_rate=48000 -i tags.txt -i words.srt -i cover.png"
                + " -map_metadata 2 -map 0 -c:0 " + (container.equals("webm") ? "libvpx-vp9" : "libx264")
                + " -filter:0 format=" + any(List.of("yuv420p", "yuv420p10le", "yuv444p"))
                + ",setsar=" + any(List.of("1", "4/3"))
                + ",setparams=range=" + any(List.of("tv", "pc")) + ":colorspace="
                + any(List.of("bt709", "smpte170m", "bt2020nc"))
                + ":color_primaries=" + any(List.of("bt709", "bt2020", "smpte432"))
                + ":color_trc=" + any(List.of("bt709", "iec61966-2-1", "smpte2084", "arib-std-b67")));
        for (int track = random.nextInt(3); track > 0; track--) {
            String stream = ":a:" + sound.size();
            sound.add(any(SOUND.getOrDefault(container, List.of())));
            line.append(" -map 1 -c" + stream + " " + sound.get(sound.size() - 1) + " -metadata:s" + stream
                    + " language=" + any(List.of("eng", "ita", "jpn")) + " -metadata:s" + stream + " title=" + MARK
                    + "sound" + track);
        }
        line.append(random.nextBoolean() ? " -map 3 -metadata:s:s language=spa -c:s " + SUBTITLES.get(container) : "");
        line.append(random.nextBoolean() ? " -metadata:s:v:0 timecode=01:02:03:04" : "");
        if (container.equals("mkv") && random.nextBoolean()) {
            line.append(" -attach notes.txt -metadata:s:t:0 mimetype=text/plain"
                    + " -attach cover.png -metadata:s:t:1 mimetype=image/png");
        } else if (container.equals("mp4") && !keys) {
            line.append(" -map 4 -c:v:1 copy -disposition:v:1 attached_pic");
        }
        ffmpeg(line + (keys && container.matches("mp4|mov") ? " -movflags use_metadata_tags" : "") + " in."
                + container);
    }

    /** The container's entries under "format", and each stream's and chapter's under its own name. */
    private Map<String, Map<String, String>> list(String file) {
        Map<String, Map<String, String>> sections = new LinkedHashMap<>();
        Matcher entry = Pattern.compile("(?m)^(format|\\w+\\.\\w+\\.\\d+)\\.([\\w.]+)=\"?(.*?)\"?$")
                .matcher(tool("ffprobe -v fatal -of flat -show_format -show_streams -show_chapters " + file));
        while (entry.find()) {
            sections.computeIfAbsent(entry.group(1), name -> new HashMap<>())
                    .put(entry.group(2).toLowerCase(Locale.ROOT), entry.group(3));
        }
        return sections;
    }

    private static List<Map<String, String>> where(Map<String, Map<String, String>> file, String field, String value) {
        return file.values().stream()
                .filter(section -> value.equals(section.get(field)))
                .toList();
    }

    static IntStream seeds() {
        return IntStream.range(0, System.getenv("LENSFX_EXHAUSTIVE") == null ? 2 : 20);
    }

    /** Sixteen seeds cover each pair of containers, and the other four are stripped. */
    @ParameterizedTest
    @MethodSource("seeds")
    void onlyWhatTheTableSaysChanges(int seed) throws IOException {
        random = new Random(seed * 7919L + 1);
        String from = CONTAINERS.get((seed + 2) % 4);
        String to = CONTAINERS.get((seed + seed / 4) % 4);
        boolean strips = seed >= 16;
        makeSource(from);
        String warning = succeed("dof ~in." + from + " -o ~out." + to + UNCHANGED + (strips ? " --strip" : ""));
        Map<String, Map<String, String>> before = list("in." + from);
        Map<String, Map<String, String>> after = list("out." + to);
        assertThat(warning.lines()).hasSizeLessThanOrEqualTo(1);
        if (from.equals(to)) {
            assertThat(warning).matches("|[^;]* does not keep stream \\d+ \\(png cover art\\)[^;]*");
        }
        assertThat(Files.readString(folder.resolve("out." + to), StandardCharsets.ISO_8859_1))
                .doesNotContain("PNG");
        checkPictures("in." + from, "out." + to);
        checkSound(before, after, to, warning);
        // The subtitles.
        assertThat(where(after, "tags.language", "spa")).hasSameSizeAs(where(before, "tags.language", "spa"));
        if (strips) {
            assertThat(Files.readString(folder.resolve("out." + to), StandardCharsets.ISO_8859_1))
                    .doesNotContain(MARK);
            return;
        }
        checkTags(before, after, to, warning);
        checkKeptIf(false, "disposition.attached_pic", "1", before, after, warning);
        checkKeptIf(to.equals("mkv"), "codec_type", "attachment", before, after, warning);
    }

    private void checkPictures(String in, String out) {
        String fields =
                "width,height,sample_aspect_ratio,pix_fmt,color_range,color_space,color_transfer,color_primaries";
        assertThat(stream(out, fields)).isEqualTo(stream(in, fields));
        double[][] times = Stream.of(in, out)
                .map(file -> Arrays.stream(probe(file, "-select_streams V:0 -show_entries packet=pts_time")
                                .split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .sorted()
                        .toArray())
                .map(own -> Arrays.stream(own).map(time -> time - own[0]).toArray())
                .toArray(double[][]::new);
        // Matroska counts in milliseconds.
        assertThat(times[1]).containsExactly(times[0], within(0.0011));
    }

    private void checkSound(
            Map<String, Map<String, String>> before,
            Map<String, Map<String, String>> after,
            String to,
            String warning) {
        List<Map<String, String>> old = where(before, "codec_type", "audio");
        List<Map<String, String>> now = where(after, "codec_type", "audio");
        assertThat(now).hasSameSizeAs(sound);
        for (int track = 0; track < sound.size(); track++) {
            boolean named =
                    warning.contains("the codec of stream " + old.get(track).get("index"));
            assertThat(named && SOUND.getOrDefault(to, List.of()).contains(sound.get(track)))
                    .isFalse();
            assertThat(Objects.equals(
                            now.get(track).get("codec_name"), old.get(track).get("codec_name")))
                    .isNotEqualTo(named);
            for (String field : List.of("tags.language", "channels", "sample_rate")) {
                assertThat(now.get(track).get(field))
                        .as(field)
                        .isEqualTo(old.get(track).get(field));
            }
        }
    }

    /** Only a stream's title may be lost, in QuickTime's family, and it is then named. */
    private static void checkTags(
            Map<String, Map<String, String>> before,
            Map<String, Map<String, String>> after,
            String to,
            String warning) {
        List<String> values = after.values().stream()
                .flatMap(section -> section.values().stream())
                .toList();
        before.values()
                .forEach(section -> section.forEach((name, value) -> {
                    if (value.startsWith(MARK + "sound") && to.matches("mp4|mov") && !values.contains(value)) {
                        assertThat(warning).containsPattern("the tags? .*" + name.replace("tags.", ""));
                    } else if (value.startsWith(MARK) || name.equals("tags.timecode")) {
                        assertThat(values).as(name).contains(value);
                    }
                }));
    }

    private static void checkKeptIf(
            boolean held,
            String field,
            String value,
            Map<String, Map<String, String>> before,
            Map<String, Map<String, String>> after,
            String warning) {
        List<Map<String, String>> old = where(before, field, value);
        assertThat(where(after, field, value)).hasSize(held ? old.size() : 0);
        old.forEach(stream -> assertThat(warning.contains("stream " + stream.get("index") + " ("))
                .isNotEqualTo(held));
    }
}
