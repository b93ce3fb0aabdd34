package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Encodes frames, and the source's other streams, into a video that appears whole or not at all. */
public final class VideoWriter implements AutoCloseable {
    private final EncoderSettings encoding;
    private final VideoFrame first;
    private final Path target;
    private final Path partial;
    private final StreamMapping mapping;
    private final FfmpegProcess ffmpeg;
    private BackgroundTask<Boolean> writing;
    private long waitedNanos;

    /**
     * @param strips whether all that is personal is left out
     * @param first gives the size and the type of all frames. It is not written yet
     */
    public VideoWriter(EncoderSettings encoding, boolean strips, VideoFrame first) {
        this.encoding = encoding;
        this.first = first;
        try {
            this.target = Files.exists(encoding.output()) ? encoding.output().toRealPath() : encoding.output();
            this.partial = AtomicFile.partialBeside(target);
            AtomicFile.sweep(target.toAbsolutePath().resolveSibling(""));
            AtomicFile.create(partial, target);
            partial.toFile().deleteOnExit();
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + encoding.output() + ": " + Text.reason(failure), failure);
        }
        this.mapping = new StreamMapping(encoding.source(), encoding.container(), strips, partial);
        this.ffmpeg = new FfmpegProcess(command(), line -> false);
        byte[] header = MatroskaPipe.header(encoding.source(), first.picture(), encoding.hdrMetadata(first.picture()));
        this.writing = BackgroundTask.start("lensfx-video-out", () -> send(header));
    }

    private List<String> command() {
        VideoInfo source = encoding.source();
        List<String> command = new ArrayList<>(List.of("ffmpeg", "-hide_banner", "-loglevel", "error", "-y"));
        String start = String.format(Locale.ROOT, "%.6f", startSeconds());
        command.addAll(List.of("-itsoffset", start));
        command.addAll(List.of("-f", "matroska", "-probesize", "32", "-i", "pipe:0"));
        command.addAll(source.isStill() ? List.of() : mapping.inputOptions());

        command.addAll(mapping.outputOptions());
        command.addAll(encoding.options(first));
        command.addAll(encoding.cutOptions(start));
        command.addAll(List.of("-f", encoding.container().muxer(), "file:" + partial));
        if (source.hasDiscontinuousClock()) {
            // With the old pictures in use too, the source's clock starts at the earliest of all kept streams.
            command.addAll(
                    List.of("-map", "1:" + source.stream().index(), "-c", "copy", "-frames", "1", "-f", "null", "-"));
        }
        return command;
    }

    /** When the first frame is shown. ffmpeg moves each input's start to 0, but pictures may begin after the sound. */
    private double startSeconds() {
        if (!encoding.source().hasDiscontinuousClock()) {
            return first.seconds();
        }
        // The reader used only the pictures, so its times count from their own start.
        double own = encoding.source().stream().number("start_time");
        return first.seconds()
                + mapping.kept().stream()
                        .mapToDouble(stream -> own - stream.number("start_time"))
                        .filter(lead -> lead > 0)
                        .max()
                        .orElse(0);
    }

    /** Returns once ffmpeg has taken the previous frame. */
    public void write(VideoFrame frame) {
        long start = System.nanoTime();
        writing.await();
        waitedNanos += System.nanoTime() - start;
        writing = BackgroundTask.start("lensfx-video-out", () -> {
            Image picture = frame.picture();
            byte[] pixels = picture.type() == SampleType.UINT8
                    ? (byte[]) Pixels.array(picture)
                    : bytesOf((short[]) Pixels.array(picture));
            long nanoseconds = Math.round(encoding.secondsAfter(first, frame) * 1e9);
            return send(MatroskaPipe.frameHeader(nanoseconds, pixels.length), pixels);
        });
    }

    private static byte[] bytesOf(short[] samples) {
        ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asShortBuffer().put(samples);
        return bytes.array();
    }

    private boolean send(byte[]... parts) {
        try {
            for (byte[] part : parts) {
                ffmpeg.input().write(part);
            }
            return true;
        } catch (IOException broken) {
            ffmpeg.finish("cannot write " + target);
            throw new LensFxException("cannot write " + target + ": ffmpeg has stopped reading", broken);
        }
    }

    /** Gives the video its name. Warns of what the output lacks, and adds the time spent waiting for the encoder. */
    public void finish(Remarks remarks) {
        long start = System.nanoTime();
        writing.await();
        try {
            ffmpeg.input().close();
            // Some versions end with status 0 although the disk was full.
            String errors = ffmpeg.finish("cannot write " + target);
            if (errors.matches("(?is).*(error (writing|closing)|no space left).*")) {
                throw new IOException("ffmpeg says: " + errors);
            }
            mapping.complete(partial);
            List<String> losses = encoding.losses(first.picture());
            losses.addAll(mapping.losses());
            losses.addAll(
                    MetadataLosses.find(encoding.source(), mapping, encoding.isToneMapped(first.picture()), partial));
            AtomicFile.rename(partial, target);
            encoding.warn(remarks);
            if (!losses.isEmpty()) {
                remarks.warn(encoding.output().getFileName() + " does not keep " + String.join("; ", losses));
            }
            remarks.addTime(Remarks.Phase.WRITE, waitedNanos + System.nanoTime() - start);
        } catch (IOException failure) {
            ffmpeg.finish("cannot write " + target);
            throw new LensFxException("cannot write " + target + ": " + Text.reason(failure), failure);
        }
    }

    @Override
    public void close() {
        ffmpeg.close();
        writing.finish();

        if (!partial.toFile().delete()) {
            Log.debug(VideoWriter.class, "No partial video is left", null);
        }
    }
}
