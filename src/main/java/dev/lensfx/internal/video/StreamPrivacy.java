package dev.lensfx.internal.video;

import dev.lensfx.internal.metadata.EmbeddedPictures;
import dev.lensfx.internal.system.InputFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Decides which of a source's further streams must not reach the output, by looking into them where it has to. */
final class StreamPrivacy {
    /**
     * Two coordinates, or one with four decimals or in degrees and minutes; an NMEA sentence, or a number with such a
     * label.
     */
    private static final Pattern POSITION = Pattern.compile(
            "\\b[NS] ?\\d[\\d.,]*\\W+[EW] ?\\d|\\d ?[NS]\\W+\\d[\\d.,]* ?[EW]\\b|\\d\\.\\d{3}, ?-?\\d+\\.\\d{3}|"
                    + "\\d[.,]\\d{4}|\\d\\s*(?:\u00b0|deg)\\s*\\d|G[PNL](?:RMC|GGA|GLL)|\\b(?:gps|lat(?:itude)?|"
                    + "long?(?:itude)?)\\s*[:=(]\\W*\\d",
            Pattern.CASE_INSENSITIVE);

    /** GoPro's, Google's and MISB's telemetry, which have no room for pictures. */
    private static final String TELEMETRY = "gpmd|camm|KLVA";

    private StreamPrivacy() {}

    /** Whether it may show the scene unblurred. */
    static boolean mayHoldPicture(ProbeSection stream, Path source, Path scratch) {
        return switch (stream.type()) {
            case "video" -> true;
            case "attachment" -> !isFont(stream) && attachmentMayHoldPicture(stream, source, scratch);
            case "data" -> !stream.text("codec_tag_string").matches(TELEMETRY);
            default -> false;
        };
    }

    private static boolean attachmentMayHoldPicture(ProbeSection stream, Path source, Path scratch) {
        List<String> dump = new ArrayList<>(List.of("-dump_attachment:" + stream.index(), "file:" + scratch));
        dump.addAll(FfmpegProcess.input(source));
        return FfmpegProcess.attempt(dump, "-t", "0", "-f", "null", "-").isEmpty()
                || InputFiles.read(scratch, EmbeddedPictures::mayBeIn);
    }

    /** Data tracks hold a camera's places and times. Of the attachments, only subtitles' fonts are needed. */
    static boolean isPersonal(ProbeSection stream) {
        return !stream.type().matches("audio|subtitle") && !isFont(stream);
    }

    /** Drones and dashboard cameras write their position as subtitles. Those that are no text cannot be checked. */
    static boolean mayHoldPosition(ProbeSection stream, Path source) {
        return stream.type().equals("subtitle")
                && FfmpegProcess.attempt(FfmpegProcess.input(source), "-map", "0:" + stream.index(), "-f", "srt", "-")
                        .map(lines -> POSITION.matcher(lines).find())
                        .orElse(true);
    }

    private static boolean isFont(ProbeSection stream) {
        return stream.codec().matches("ttf|otf") || stream.tag("mimetype").startsWith("font/");
    }
}
