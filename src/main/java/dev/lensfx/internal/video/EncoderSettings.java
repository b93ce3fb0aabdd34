package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.ImageFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How a video is stored: its container by the output's name, and all else as close to the source as that allows. */
public record EncoderSettings(
        VideoInfo source,
        Path output,
        int quality,
        boolean keepsTags,
        @Nullable SampleType type) {
    private static final Map<String, String> CONTAINERS =
            new TreeMap<>(Map.of("mp4", "mp4", "m4v", "mp4", "mov", "mov", "mkv", "matroska", "webm", "webm"));

    public EncoderSettings {
        if (!CONTAINERS.containsKey(ImageFormat.extensionOf(output.toString()))) {
            throw new IllegalArgumentException("cannot write a video to " + output + ": its name must end in one of ."
                    + String.join(" .", CONTAINERS.keySet()));
        }
        if (type == SampleType.FLOAT) {
            throw new IllegalArgumentException("a video has 8 bits, or 10 for 16, and no floats");
        }
    }

    private String container() {
        return CONTAINERS.getOrDefault(ImageFormat.extensionOf(output.toString()), "");
    }

    private boolean isDeep() {
        return type == null ? source.isDeep() : type != SampleType.UINT8;
    }

    /** Of the frames that are to be written. */
    public SampleType sampleType() {
        return isDeep() ? SampleType.UINT16 : SampleType.UINT8;
    }

    public boolean losesAlpha() {
        return source.hasAlpha() && !codec().matches("prores_ks|ffv1|libvpx-vp9");
    }

    private String codec() {
        String own = source.fact("codec_name");
        if (container().equals("webm")) {
            return "libvpx-vp9";
        }
        if (container().equals("mov") && (own.equals("prores") || source.hasAlpha())) {
            return "prores_ks";
        }
        if (container().equals("matroska") && (own.equals("ffv1") || source.hasAlpha())) {
            return "ffv1";
        }
        // Few players take H.264 with 10 bits.
        return own.equals("hevc") && isDeep() ? "libx265" : "libx264";
    }

    private String pixelFormat(Image frame) {
        String own = source.fact("pix_fmt");
        boolean even = frame.width() % 2 == 0 && frame.height() % 2 == 0;
        boolean alpha = source.hasAlpha() && !losesAlpha();
        if (codec().equals("prores_ks")) {
            return alpha ? "yuva444p10le" : own.contains("444") ? "yuv444p10le" : "yuv422p10le";
        }
        if (alpha && codec().equals("libvpx-vp9")) {
            return "yuva420p";
        }
        String chroma = !even || own.contains("444") || (codec().equals("ffv1") && !source.isYuv())
                ? "444"
                : own.contains("422") ? "422" : "420";
        return (alpha ? "yuva" : "yuv") + chroma + (isDeep() ? "p10le" : "p");
    }

    /** ffmpeg's options for the output, whose first input is the frames and whose second is the source. */
    List<String> options(VideoFrame first) {
        String range = source.isYuv() && source.isFullRange() ? "pc" : "tv";
        String aspect = first.aspect().startsWith("0/") ? "" : ",setsar=r=" + first.aspect() + ":max=65535";
        List<String> options = new ArrayList<>(List.of(
                "-map",
                "0:v",
                "-map",
                "1:a?",
                "-map_metadata",
                keepsTags ? "1" : "-1",
                "-enc_time_base:v",
                first.tick(),
                "-vf",
                "scale=flags=area+accurate_rnd+full_chroma_inp:out_color_matrix=" + source.matrix() + ":out_range="
                        + range + ",format=" + pixelFormat(first.picture()) + aspect,
                "-c:v",
                codec()));
        options.addAll(source.everyFrame());
        options.addAll(qualityOptions());
        options.addAll(colourTags(range));
        boolean sameContainer = container()
                .equals(CONTAINERS.get(ImageFormat.extensionOf(source.file().toString())));
        if (sameContainer) {
            options.addAll(List.of("-map", "1:s?", "-c:s", "copy"));
        }
        if (sameContainer
                || container().equals("matroska")
                || (container().matches("mp4|mov") && source.hasOnlyAac())) {
            options.addAll(List.of("-c:a", "copy"));
        }
        if (container().matches("mp4|mov")) {
            options.addAll(List.of("-movflags", "+faststart+write_colr"));
        }
        options.addAll(List.of("-f", container()));
        return options;
    }

    /** The default of 95 is a rate factor of 17, at which H.264's losses hardly show. */
    private List<String> qualityOptions() {
        String factor = Long.toString(Math.round(15 + 0.36 * (100 - quality)));
        return switch (codec()) {
            case "libx264" -> List.of("-crf", factor);
            case "libx265" -> List.of("-crf", factor, "-tag:v", "hvc1", "-x265-params", "log-level=error");
            case "libvpx-vp9" -> List.of("-crf", factor, "-b:v", "0", "-row-mt", "1");
            default -> List.of();
        };
    }

    private List<String> colourTags(String range) {
        List<String> tags = new ArrayList<>(List.of("-color_range", range));
        // A video that was RGB has no matrix of its own to keep.
        String space =
                source.isYuv() ? source.fact("color_space") : source.matrix().replace("bt601", "smpte170m");
        String transfer =
                source.fact("color_transfer").replace("bt470m", "gamma22").replace("bt470bg", "gamma28");
        Map.of("-colorspace", space, "-color_primaries", source.fact("color_primaries"), "-color_trc", transfer)
                .forEach((option, value) -> {
                    if (!value.isEmpty()) {
                        tags.addAll(List.of(option, value));
                    }
                });
        return tags;
    }
}
