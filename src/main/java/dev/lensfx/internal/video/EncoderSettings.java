package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.job.Between;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a video's pictures are stored: in the container that the output's name asks for, as close to the source as that
 * allows.
 */
public final class EncoderSettings {
    private static final String FINE_TIME_BASE = "1/" + (int) VideoFrame.TICKS;

    private final VideoInfo source;
    private final Path output;
    private final VideoContainer container;
    private final VideoEncoder encoder;
    private final int quality;
    private final int bits;
    private final @Nullable Between<Integer> part;

    /**
     * Throws if ffmpeg cannot write such a video.
     *
     * @param type null for the source's own bits
     * @param part the first and the last frame that are written; null for all
     */
    public EncoderSettings(
            VideoInfo source, Path output, int quality, @Nullable SampleType type, @Nullable Between<Integer> part) {
        this.part = part;
        if (type == SampleType.FLOAT) {
            throw new IllegalArgumentException("a video has 8 bits, or 10 for 16, and no floats");
        }
        this.source = source;
        this.output = output;
        this.container = VideoContainer.toWrite(output);
        this.quality = quality;
        this.bits = type == null ? source.bits() : type == SampleType.UINT8 ? 8 : Math.max(10, source.bits());
        this.encoder = VideoEncoder.choose(source, container, bits > 8);
    }

    VideoInfo source() {
        return source;
    }

    public Path output() {
        return output;
    }

    /**
     * The options that cut the other streams to the part that is written, which is shown at this time in the source.
     * The source's timecode would be that of another frame.
     */
    List<String> cutOptions(String start) {
        if (part == null) {
            return List.of();
        }
        double seconds = source.secondsAt(part.to() + 1) - source.secondsAt(part.from());
        List<String> options =
                new ArrayList<>(List.of("-ss", start, "-t", String.format(Locale.ROOT, "%.6f", seconds)));
        options.addAll(part.from() == 0 ? List.of() : List.of("-metadata", "timecode=", "-metadata:s:0", "timecode="));
        return options;
    }

    VideoContainer container() {
        return container;
    }

    /** Of the frames to render. HDR needs 16 bits until the encoder, or it would be tone-mapped. */
    public SampleType sampleType() {
        return bits > 8 || new VideoColour(source, false).isHdr() ? SampleType.UINT16 : SampleType.UINT8;
    }

    /** Whether the output is interlaced. Turning a frame upright would make columns of its fields, or swap them. */
    public boolean keepsFields() {
        return source.isInterlaced()
                && encoder.holdsFields()
                && source.orientation().isUpright();
    }

    /** Warns if the encoder is a substitute. */
    void warn(Remarks remarks) {
        if (!encoder.name().equals(encoder.wanted())) {
            remarks.warn("this ffmpeg has no " + encoder.wanted() + ", so the video is encoded with " + encoder.name());
        }
    }

    /** What the source's pictures have, and frames like this one lose when they are stored. */
    List<String> losses(Image first) {
        List<String> losses = new ArrayList<>();
        if (first.hasAlpha() && !encoder.holdsAlpha()) {
            losses.add("its alpha, which .mov, .mkv and .webm hold");
        }
        if (source.isInterlaced() && !keepsFields()) {
            losses.add("its fields, which are deinterlaced");
        }
        int written = VideoInfo.bitsOf(pixelFormat(first));
        if (written < Math.min(bits, source.bits())) {
            losses.add("its " + source.bits() + " bits, which become " + written);
        }
        return losses;
    }

    /** Whether the source is HDR and this frame is not, as with a map or a preview. */
    boolean isToneMapped(Image first) {
        return new VideoColour(source, false).isHdr() && !first.metadata().isHdr();
    }

    HdrMetadata hdrMetadata(Image first) {
        return isToneMapped(first) ? HdrMetadata.NONE : HdrMetadata.of(source);
    }

    private String pixelFormat(Image first) {
        return encoder.pixelFormat(source, first, bits, keepsFields());
    }

    /** ffmpeg's options for the first output stream, whose frames are like this one. */
    List<String> options(VideoFrame first) {
        Image picture = first.picture();
        List<String> options =
                new ArrayList<>(List.of("-filter:0", filters(first), source.fpsModeOption(), "passthrough"));
        options.addAll(encoder.options(source, picture, quality, hdrMetadata(picture)));
        // Unless they are told the range, some encoders have ffmpeg convert the frames to the limited one.
        options.addAll(
                List.of("-color_range:0", VideoColour.ofResult(source, picture).range(pixelFormat(picture))));
        if (!chromaLocation().isEmpty()) {
            options.addAll(List.of("-chroma_sample_location:0", chromaLocation()));
        }
        if (keepsFields()) {
            options.addAll(List.of("-flags:0", "+ildct+ilme"));
        }
        options.addAll(timeOptions(first));
        return options;
    }

    /**
     * Matroska rounds times to milliseconds. MP4 states no rate, so those times would give it a wrong and varying one.
     */
    private boolean refinesTimes(VideoFrame frame) {
        return container.isQuickTime() && frame.timeBase().equals("1/1000");
    }

    /** When a frame is shown in the output, in seconds after the first. */
    double secondsAfter(VideoFrame first, VideoFrame frame) {
        double stated = frame.seconds() - first.seconds();
        double nominal = Math.round(stated / source.secondsPerFrame()) * source.secondsPerFrame();
        double tick = frame.secondsPerTick();
        return refinesTimes(first) && Math.abs(nominal - stated) < tick && source.secondsPerFrame() > 2 * tick
                ? nominal
                : stated;
    }

    /**
     * Every frame lasts until the next, and the last one for the nominal time, unless the source holds it longer or
     * less long.
     */
    private List<String> timeOptions(VideoFrame first) {
        double last = source.lastFrameSeconds();
        double tick = first.secondsPerTick();
        String timeBase = refinesTimes(first) ? FINE_TIME_BASE : first.timeBase();
        if (part != null || source.hasOldFfmpeg() || Math.abs(last - source.secondsPerFrame()) < 1.5 * tick) {

            return List.of("-enc_time_base:0", encoder.timeBase(timeBase));
        }
        // In ffmpeg 5.1, setts takes the muxer's ticks for the encoder's. So the encoder gets the muxer's clock, which
        // counts milliseconds in Matroska, and is doubled up to at least 10 kHz in QuickTime.
        long rate = container.isQuickTime() ? Long.parseLong(timeBase.split("/", 2)[1]) : 1000;
        while (container.isQuickTime() && rate < 10_000) {
            rate *= 2;
        }
        // QuickTime stores only the last duration. Matroska would store each, so the others must stay as they are.
        double lastStart = source.lastFrameStart() - source.secondsPerFrame() / 2;
        String duration = container.isQuickTime()
                ? String.format(Locale.ROOT, "%.6f/TB", last)
                : String.format(Locale.ROOT, "if(gt((PTS-STARTPTS)*TB\\,%.6f)\\,%.6f/TB\\,DURATION)", lastStart, last);
        return List.of(
                "-enc_time_base:0",
                encoder.timeBase("1/" + rate),
                "-bsf:0",
                "setts=pts=PTS:dts=DTS:duration=" + duration);
    }

    private String chromaLocation() {
        String location = source.stream().text("chroma_location");
        return location.matches("center|(top|bottom)?(left)?") ? location : "";
    }

    /** The tags are set on the frames, since from ffmpeg 7.1 on those override the encoder's options. */
    private String filters(VideoFrame first) {
        VideoColour colour = VideoColour.ofResult(source, first.picture());
        String format = pixelFormat(first.picture());
        Map<String, String> tags = colour.tags(first.picture(), format);
        if (colour.filtersChromaLocation() && !chromaLocation().isEmpty()) {
            tags.put("chroma_location", chromaLocation());
        }
        tags.put("field_mode", !keepsFields() ? "prog" : source.isTopFieldFirst() ? "tff" : "bff");
        return colour.fromRgb(format, keepsFields())
                + ",setsar=r=" + first.aspect() + ":max=65535,setparams="
                + tags.entrySet().stream()
                        .map(tag -> tag.getKey() + "=" + tag.getValue())
                        .collect(Collectors.joining(":"));
    }
}
