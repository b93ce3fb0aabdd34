package dev.lensfx.internal.video;

import dev.lensfx.internal.formats.ImageFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The containers that are written. */
enum VideoContainer {
    MP4,
    MOV,
    MATROSKA,
    WEBM;

    private static final Map<String, VideoContainer> BY_EXTENSION =
            new TreeMap<>(Map.of("mp4", MP4, "m4v", MP4, "mov", MOV, "mkv", MATROSKA, "webm", WEBM));

    /** By the extension. */
    static VideoContainer toWrite(Path output) {
        VideoContainer container = BY_EXTENSION.get(ImageFormat.extensionOf(output.toString()));
        if (container == null) {
            throw new IllegalArgumentException("cannot write a video to " + output + ": its name must end in one of ."
                    + String.join(" .", BY_EXTENSION.keySet()));
        }
        return container;
    }

    /** ffmpeg's name for it. */
    String muxer() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** MP4 is derived from QuickTime, and they share a muxer's options. */
    boolean isQuickTime() {
        return this == MP4 || this == MOV;
    }

    /** The encoders, best first, for a stream of this type whose own codec does not fit. */
    List<String> encodersFor(String type) {
        return switch (type) {
            case "audio" ->
                isQuickTime() ? List.of("aac") : this == WEBM ? List.of("libopus", "libvorbis") : List.of("flac");
            case "subtitle" -> List.of(isQuickTime() ? "mov_text" : this == WEBM ? "webvtt" : "srt");
            default -> List.of();
        };
    }

    /** For MP4 and MOV: whether ffmpeg writes this tag without QuickTime's list of keys, which fewer programs read. */
    boolean hasStandardTag(String name) {
        String common = "title|artist|album|date|comment|genre|copyright|keywords|location|creation_time|timecode|";
        String own = this == MOV
                ? "author|make|model|xmp"
                : "album_artist|composer|grouping|lyrics|description|synopsis|show|episode_id|network|episode_sort"
                        + "|season_number|media_type|hd_video|gapless_playback|compilation|track|disc";
        return name.matches("(" + common + own + ")(-[a-z]{3})?");
    }
}
