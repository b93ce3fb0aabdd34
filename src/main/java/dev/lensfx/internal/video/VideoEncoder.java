package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One of ffmpeg's video encoders, and how it is driven.
 *
 * @param formats the pixel formats that it takes in this build of ffmpeg
 * @param wanted the encoder that would be used if ffmpeg had it
 */
record VideoEncoder(String name, List<String> formats, String wanted) {
    private static final Pattern FORMATS = Pattern.compile("Supported pixel formats: (.*)");
    private static final Map<String, List<String>> FORMATS_BY_ENCODER = new ConcurrentHashMap<>();

    /** By ffprobe's names, in the order of the encoder's numbers. */
    private static final List<String> PRORES_PROFILES = List.of("Proxy", "LT", "Standard", "HQ", "4444", "XQ");

    /** x265 refuses a picture with a shorter side. */
    private static final int SMALLEST_H265 = 16;

    /** The best encoder that ffmpeg has. Throws if it has none for this container. */
    static VideoEncoder choose(VideoInfo source, VideoContainer container, boolean deep) {
        List<String> names = candidates(source, container, deep);
        for (String name : names) {
            List<String> formats = FORMATS_BY_ENCODER.computeIfAbsent(name, VideoEncoder::formatsOf);
            if (!formats.isEmpty()) {
                return new VideoEncoder(name, formats, names.get(0));
            }
        }
        throw new LensFxException("this ffmpeg has none of the encoders " + String.join(", ", names)
                + "; install a fuller build of it, or write another container");
    }

    private static List<String> candidates(VideoInfo source, VideoContainer container, boolean deep) {
        if (container == VideoContainer.WEBM) {
            return List.of("libvpx-vp9", "libvpx");
        }
        String own = source.stream().codec();
        double shorterSide =
                Math.min(source.stream().number("width"), source.stream().number("height"));
        Set<String> names = new LinkedHashSet<>();
        if (container == VideoContainer.MOV && (own.equals("prores") || source.hasAlpha())) {
            names.add("prores_ks");
        } else if (container == VideoContainer.MATROSKA && (own.equals("ffv1") || source.hasAlpha())) {
            names.add("ffv1");
        } else if (own.equals("hevc") && deep && shorterSide >= SMALLEST_H265) {
            // Few players take H.264 with 10 bits.
            names.add("libx265");
        }
        // Every build has mpeg4.
        names.addAll(List.of("libx264", deep ? "libx265" : "libopenh264", "libopenh264", "libx265", "mpeg4"));
        return List.copyOf(names);
    }

    /** Empty if ffmpeg lacks the encoder. */
    private static List<String> formatsOf(String name) {
        Matcher line = FORMATS.matcher(
                FfmpegProcess.attempt(List.of(), "-h", "encoder=" + name).orElse(""));
        return line.find() ? List.of(line.group(1).strip().split(" ", -1)) : List.of();
    }

    boolean holdsFields() {
        return name.matches("libx264|prores_ks|ffv1|mpeg4");
    }

    boolean holdsAlpha() {
        return name.matches("prores_ks|ffv1|libvpx.*");
    }

    /** The format that is closest to the source's, with at most so many bits unless the encoder needs more. */
    String pixelFormat(VideoInfo source, Image frame, int bits, boolean interlaced) {
        boolean alpha = frame.hasAlpha() && holdsAlpha();
        if (alpha && name.startsWith("libvpx")) {
            return "yuva420p";
        }
        String own = source.pixelFormat();
        // A field has half the rows, and its chroma half of those.
        boolean even = frame.width() % 2 == 0 && frame.height() % (interlaced ? 4 : 2) == 0;
        boolean full = !even || own.contains("444") || (alpha && name.equals("prores_ks"));
        String chroma = full ? "444" : own.contains("422") ? "422" : "420";
        boolean rgb = name.equals("ffv1") && !source.isYuv();
        // Hardly any player takes more than 10 bits of a lossy codec, so only a source that had them gets them.
        boolean deeper = name.equals("ffv1")
                || (name.equals("libx265") && source.stream().codec().equals("hevc"));
        List<String> wishes = new ArrayList<>();
        for (int depth : new int[] {deeper ? bits : Math.min(bits, 10), 16, 10, 8, 10}) {
            if (depth < 16 || (deeper && bits > 10)) {
                String suffix = depth == 8 ? "p" : "p" + depth + "le";
                if (rgb) {
                    wishes.add(depth == 8 ? (alpha ? "bgra" : "bgr0") : (alpha ? "gbra" : "gbr") + suffix);
                }
                Stream.of(chroma, "422", "420").forEach(kind -> wishes.add((alpha ? "yuva" : "yuv") + kind + suffix));
            }
        }
        return wishes.stream().filter(formats::contains).findFirst().orElse(formats.get(0));
    }

    /** The nearest that the encoder takes. MPEG-4 Part 2 counts at most 65,535 ticks a second. */
    String timeBase(String wished) {
        return name.equals("mpeg4") && Long.parseLong(wished.split("/", 2)[1]) > 65_535 ? "1/60000" : wished;
    }

    /**
     * For the first output stream. The default quality of 95 is a rate factor of 17, at which H.264's losses hardly
     * show.
     */
    List<String> options(VideoInfo source, Image frame, int quality, HdrMetadata hdr) {
        String factor = Long.toString(Math.round(15 + 0.36 * (100 - quality)));
        // Encoders without a rate factor get 0.4 bits a pixel at the default, and half of that for each 6 steps.
        double bitsPerPixel = 0.4 * Math.pow(2, 0.06 * (quality - 95));
        String bitRate = Long.toString(Math.round(Math.min(
                2e8, Math.max(1e6, bitsPerPixel * frame.width() * frame.height() / source.secondsPerFrame()))));
        List<String> options = new ArrayList<>(List.of("-c:0", name));
        switch (name) {
            case "libx264" -> {
                List<String> parameters = hdr.encoderParameters("mastering-display", "cll");
                options.addAll(List.of("-crf", factor));
                options.addAll(
                        parameters.isEmpty() ? List.of() : List.of("-x264-params", String.join(":", parameters)));
            }
            case "libx265" -> {
                List<String> parameters = hdr.encoderParameters("master-display", "max-cll");
                // With fewer frames than its B-frames delay it, x265 gives them no valid decoding times.
                parameters.add(source.frames() <= 2 ? "log-level=error:bframes=0" : "log-level=error");
                options.addAll(List.of("-crf", factor, "-tag:0", "hvc1", "-x265-params", String.join(":", parameters)));
            }
            case "libvpx-vp9" -> options.addAll(List.of("-crf", factor, "-b:0", "0", "-row-mt", "1"));
            case "libvpx" -> options.addAll(List.of("-b:0", bitRate, "-auto-alt-ref", "0"));
            case "libopenh264", "mpeg4" -> options.addAll(List.of("-b:0", bitRate));
            case "prores_ks" -> {
                int profile = PRORES_PROFILES.indexOf(source.stream().text("profile"));
                boolean same = source.stream().codec().equals("prores") && profile >= 0;
                options.addAll(same ? List.of("-profile:0", Integer.toString(profile)) : List.of());
            }
            default -> {}
        }
        return options;
    }
}
