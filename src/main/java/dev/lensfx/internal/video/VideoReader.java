package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Prefetcher;
import dev.lensfx.internal.system.ProcessingException;
import dev.lensfx.internal.system.Text;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A video's frames in order, decoded one ahead. Pixels come through a pipe, and their times from ffmpeg's showinfo
 * filter.
 */
public final class VideoReader implements AutoCloseable {
    private static final Pattern TIME_BASE = Pattern.compile("config in time_base: (\\d+/\\d+)");
    private static final Pattern FRAME = Pattern.compile(" n: *\\d+ pts: *(\\S+) .* sar:(\\d+/\\d+) s:(\\d+)x(\\d+)");
    private static final String END = "";

    private final VideoInfo video;
    private final ReadSettings rules;
    private final Decoding decoding;
    private final BlockingQueue<String> log = new LinkedBlockingQueue<>();
    private final FfmpegProcess ffmpeg;
    private final Prefetcher<VideoFrame> frames;
    private String timeBase = "1/1000";
    private long time = Long.MIN_VALUE;
    private int width;
    private int height;
    private String errors = "";

    /**
     * What ffmpeg is to make of the stored frames.
     *
     * @param options for the input
     * @param before the filters that may change the frames' size or times, each followed by a comma
     * @param after the filters that give the raw format
     */
    private record Decoding(List<String> options, String before, String after, int channels, Metadata metadata) {
        static Decoding toRgb(VideoColour colour, List<String> options, String before, boolean interlaced) {
            boolean alpha = colour.source().hasAlpha();
            String format = colour.source().bits() > 8 ? (alpha ? "rgba64le" : "rgb48le") : alpha ? "rgba" : "rgb24";
            return new Decoding(options, before, colour.toRgb(format, interlaced), alpha ? 4 : 3, colour.metadata());
        }

        /** For frames that are numbers and not light, with more filters at the end. */
        static Decoding asData(VideoInfo video, String filters) {
            Decoding rgb = toRgb(new VideoColour(video, false), List.of(), "", false);
            return new Decoding(List.of(), "", rgb.after + filters, rgb.channels, Metadata.NONE);
        }
    }

    private VideoReader(VideoInfo video, ReadSettings rules, int from, Decoding decoding) {
        this.video = video;
        this.rules = rules;
        this.decoding = decoding;
        List<String> command =
                new ArrayList<>(List.of("ffmpeg", "-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info"));
        command.addAll(decoding.options());
        if (video.hasWebmAlpha()) {
            command.addAll(List.of(
                    "-c:" + video.stream().index(), video.stream().codec().equals("vp9") ? "libvpx-vp9" : "libvpx"));
        }
        command.addAll(FfmpegProcess.input(video.file()));
        command.addAll(List.of(video.fpsModeOption(), "passthrough"));
        // A seek by time can miss a frame, and counting cannot.
        String skip = from == 0 ? "" : "trim=start_frame=" + from + ",";
        command.addAll(
                List.of("-map", "0:V:0", "-vf", decoding.before() + skip + "showinfo=checksum=0," + decoding.after()));
        command.addAll(List.of("-enc_time_base", "1/1000000", "-f", "rawvideo", "pipe:1"));
        this.ffmpeg = new FfmpegProcess(command, this::onLogLine);
        this.frames = new Prefetcher<>("lensfx-video-in", this::read);
    }

    /**
     * The frames to render, each with its transfer curve.
     *
     * @param headroom whether codes above white are kept
     * @param keepsFields false to deinterlace an interlaced video
     * @param from the first frame that is wanted
     */
    public static VideoReader ofPictures(
            VideoInfo video, ReadSettings rules, boolean headroom, boolean keepsFields, int from) {
        VideoColour colour = new VideoColour(video, headroom);
        if (!video.isInterlaced() || keepsFields) {
            return new VideoReader(video, rules, from, Decoding.toRgb(colour, List.of(), "", keepsFields));
        }
        // ffmpeg's own rotation would come before the deinterlacer.
        Orientation turn = video.orientation();
        String filters = "yadif=parity=" + (video.isTopFieldFirst() ? "tff," : "bff,")
                + (turn.transposed() ? "transpose=cclock_flip," : "")
                + (turn.mirrorsX() ? "hflip," : "")
                + (turn.mirrorsY() ? "vflip," : "");
        return new VideoReader(video, rules, from, Decoding.toRgb(colour, List.of("-noautorotate"), filters, false));
    }

    /** The frames of a video of depth maps. */
    public static VideoReader ofDepth(VideoInfo video, ReadSettings rules, int from) {
        return new VideoReader(video, rules, from, Decoding.asData(video, ""));
    }

    /**
     * The frames of a mask or an alpha matte. Encoders tint YUV by a few levels, so what is within 2% of black or white
     * becomes that.
     */
    public static VideoReader ofMask(VideoInfo video, ReadSettings rules, int from) {
        String snap = "'if(lt(val,0.02*maxval),0,if(gt(val,0.98*maxval),maxval,val))'";
        String filters = video.isYuv() && video.bits() == 8 ? ",lutrgb=r=" + snap + ":g=" + snap + ":b=" + snap : "";
        return new VideoReader(video, rules, from, Decoding.asData(video, filters));
    }

    /** The luma codes in 8 bits, not scaled to the full range. */
    static VideoReader ofLuma(VideoInfo video, ReadSettings rules, boolean keyFramesOnly) {
        List<String> options = keyFramesOnly ? List.of("-skip_frame", "nokey") : List.of();
        String filters = new VideoColour(video, true).toRgb("gray", false);
        return new VideoReader(video, rules, 0, new Decoding(options, "", filters, 1, Metadata.NONE));
    }

    private boolean onLogLine(@Nullable String line) {
        // ffmpeg logs a file's tags too, but indented, so they cannot pass for a line of showinfo.
        if (line == null
                || (line.startsWith("[Parsed_showinfo")
                        && (TIME_BASE.matcher(line).find()
                                || FRAME.matcher(line).find()))) {
            log.add(line == null ? END : line);
        }
        return line == null || !line.matches("(\\[[^]]*] )*\\[(error|fatal)] .*");
    }

    /** Null after the last. */
    public @Nullable VideoFrame next() {
        return frames.next();
    }

    /** The errors that ffmpeg has skipped over, known once the video has ended. Usually empty. */
    public String errors() {
        return errors;
    }

    private Optional<VideoFrame> read() {
        try {
            for (String line = log.take(); !line.equals(END); line = log.take()) {
                Matcher frame = FRAME.matcher(line);
                Matcher base = TIME_BASE.matcher(line);
                if (frame.find()) {
                    return Optional.of(readFrame(frame));
                }
                timeBase = base.find() ? base.group(1) : timeBase;
            }
            errors = ffmpeg.finish("cannot read " + video.file());
            return Optional.empty();
        } catch (IOException failure) {
            ffmpeg.finish("cannot read " + video.file());
            throw new LensFxException("cannot read " + video.file() + ": ffmpeg ended inside a frame", failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new LensFxException("interrupted while reading " + video.file(), interrupted);
        }
    }

    private VideoFrame readFrame(Matcher frame) throws IOException {
        // ffmpeg scales later frames to the size of the first.
        if (width == 0) {
            width = Integer.parseInt(frame.group(3));
            height = Integer.parseInt(frame.group(4));
            if ((double) width * height > rules.maxMegapixels() * 1e6) {
                String problem = "cannot read " + video.file() + ": it is " + Text.size(width, height);
                throw new ProcessingException(Message.of(problem, ", over the limit of ", ReadSettings.MAX_MEGAPIXELS));
            }
        }
        long stated = frame.group(1).matches("-?\\d+") ? Long.parseLong(frame.group(1)) : Math.max(time, -1) + 1;
        time = Math.max(stated, time + 1);
        int channels = decoding.channels();
        boolean deep = channels > 1 && video.bits() > 8;
        ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(width * height, channels * (deep ? 2 : 1)))
                .order(ByteOrder.LITTLE_ENDIAN);
        new DataInputStream(ffmpeg.output()).readFully(bytes.array());
        Buffer samples = deep
                ? ShortBuffer.allocate(bytes.capacity() / 2)
                        .put(bytes.asShortBuffer())
                        .rewind()
                : bytes;
        Image picture = Pixels.adopt(width, height, channels, samples).withMetadata(decoding.metadata());
        return new VideoFrame(picture, time, timeBase, frame.group(2));
    }

    @Override
    public void close() {
        ffmpeg.close();
        frames.close();
    }
}
