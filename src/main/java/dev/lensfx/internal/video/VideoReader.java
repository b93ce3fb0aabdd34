package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.ProcessingException;
import dev.lensfx.internal.text.Text;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A video's frames in order, decoded a few ahead. Pixels come through a pipe, and their times through ffmpeg's log. */
public final class VideoReader implements AutoCloseable {
    private static final Pattern TICK = Pattern.compile("config in time_base: (\\d+/\\d+)");
    private static final Pattern FRAME = Pattern.compile(" n: *\\d+ pts: *(\\S+) .* sar:(\\d+/\\d+) s:(\\d+)x(\\d+)");
    private static final String END = "";

    private final VideoInfo probe;
    private final ReadSettings rules;
    private final BlockingQueue<String> log = new LinkedBlockingQueue<>();
    private final FfmpegProcess ffmpeg;
    private BackgroundTask<Optional<VideoFrame>> ahead;
    private String tick = "1/1000";
    private long time = Long.MIN_VALUE;
    private int width;
    private int height;
    private String complaints = "";

    public VideoReader(VideoInfo probe, ReadSettings rules) {
        this.probe = probe;
        this.rules = rules;
        String matrix = probe.isYuv()
                ? ":in_color_matrix=" + probe.matrix() + ":in_range=" + (probe.isFullRange() ? "pc" : "tv")
                : "";
        List<String> command =
                new ArrayList<>(List.of("ffmpeg", "-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info"));
        command.addAll(FfmpegProcess.input(probe.file()));
        command.addAll(probe.everyFrame());
        // Repeating the chroma here and averaging it when it is written gives sharp parts their own colours back.
        command.addAll(List.of(
                "-map",
                "0:V:0",
                "-vf",
                "showinfo=checksum=0,scale=flags=neighbor+accurate_rnd+full_chroma_int" + matrix + ",format="
                        + probe.rawFormat(),
                "-enc_time_base",
                "1/1000000",
                "-f",
                "rawvideo",
                "pipe:1"));
        this.ffmpeg = new FfmpegProcess(command, this::hear);
        this.ahead = BackgroundTask.start("lensfx-video-in", this::read);
    }

    private boolean hear(@Nullable String line) {
        // A file's own tags are logged too, and never at the start of a line.
        if (line == null
                || (line.startsWith("[Parsed_showinfo")
                        && (TICK.matcher(line).find() || FRAME.matcher(line).find()))) {
            log.add(line == null ? END : line);
        }
        return line == null || !line.matches("(\\[[^]]*] )*\\[(error|fatal)] .*");
    }

    /** Null after the last. */
    public @Nullable VideoFrame next() {
        VideoFrame frame = ahead.await().orElse(null);
        if (frame != null) {
            ahead = BackgroundTask.start("lensfx-video-in", this::read);
        }
        return frame;
    }

    /** What ffmpeg has said of damage, once the video has ended; usually nothing. */
    public String complaints() {
        return complaints;
    }

    private Optional<VideoFrame> read() {
        try {
            for (String line = log.take(); !line.equals(END); line = log.take()) {
                Matcher frame = FRAME.matcher(line);
                Matcher base = TICK.matcher(line);
                if (frame.find()) {
                    return Optional.of(stillOf(frame));
                }
                tick = base.find() ? base.group(1) : tick;
            }
            complaints = ffmpeg.finish("cannot read " + probe.file());
            return Optional.empty();
        } catch (IOException failure) {
            ffmpeg.finish("cannot read " + probe.file());
            throw new LensFxException("cannot read " + probe.file() + ": ffmpeg ended inside a frame", failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new LensFxException("interrupted while reading " + probe.file(), interrupted);
        }
    }

    private VideoFrame stillOf(Matcher frame) throws IOException {
        // ffmpeg scales later frames to the size of the first.
        if (width == 0) {
            width = Integer.parseInt(frame.group(3));
            height = Integer.parseInt(frame.group(4));
            if ((double) width * height > rules.maxMegapixels() * 1e6) {
                throw new ProcessingException(Message.of(
                        "cannot read ",
                        probe.file(),
                        ": it is ",
                        Text.size(width, height),
                        ", over the limit of ",
                        ReadSettings.MAX_MEGAPIXELS));
            }
        }
        long stated = frame.group(1).matches("-?\\d+") ? Long.parseLong(frame.group(1)) : Math.max(time, -1) + 1;
        time = Math.max(stated, time + 1);
        int channels = probe.hasAlpha() ? 4 : 3;
        ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(width * height, channels * (probe.isDeep() ? 2 : 1)));
        new DataInputStream(ffmpeg.output()).readFully(bytes.array());
        Buffer samples = probe.isDeep()
                ? ShortBuffer.allocate(bytes.capacity() / 2)
                        .put(bytes.asShortBuffer())
                        .rewind()
                : bytes;
        return new VideoFrame(Pixels.adopt(width, height, channels, samples), time, tick, frame.group(2));
    }

    @Override
    public void close() {
        ffmpeg.close();
        ahead.finish();
    }
}
