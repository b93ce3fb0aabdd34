package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.text.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;

/** Encodes frames into a video that appears whole or not at all. They reach ffmpeg as IVF, which gives each its time. */
public final class VideoWriter implements AutoCloseable {
    private static final int FILE_HEADER = 32;
    private static final int FRAME_HEADER = 12;

    private final Path target;
    private final Path partial;
    private final FfmpegProcess ffmpeg;
    private BackgroundTask<Boolean> writing;

    /** {@code first} is only looked at. */
    public VideoWriter(EncoderSettings encoding, VideoFrame first) {
        try {
            this.target = Files.exists(encoding.output()) ? encoding.output().toRealPath() : encoding.output();
            // As AtomicFile names them, which sweeps up after a process that was killed.
            this.partial =
                    target.resolveSibling(".lensfx-" + ProcessHandle.current().pid() + "-"
                            + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
            AtomicFile.sweep(target.toAbsolutePath().resolveSibling(""));
            Files.createFile(partial).toFile().deleteOnExit();
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + encoding.output() + ": " + Text.reason(failure), failure);
        }
        long[] tick = Arrays.stream(first.tick().split("/", 2))
                .mapToLong(Long::parseLong)
                .toArray();
        // ffmpeg moves each input's start to 0, but the pictures may begin later than the sound.
        String start = String.format(Locale.ROOT, "%.6f", (double) first.time() * tick[0] / tick[1]);
        List<String> command = new ArrayList<>(List.of(
                "ffmpeg",
                "-hide_banner",
                "-loglevel",
                "error",
                "-y",
                "-itsoffset",
                start,
                "-f",
                "ivf",
                "-c:v",
                "rawvideo",
                "-probesize",
                "32",
                "-i",
                "pipe:0"));
        command.addAll(FfmpegProcess.input(encoding.source().file()));
        command.addAll(encoding.options(first));
        command.add("file:" + partial);
        this.ffmpeg = new FfmpegProcess(command, line -> false);
        Image picture = first.picture();
        // The tags of ffmpeg's big-endian raw formats: 48 or 64 bits are the characters 0 and @.
        String tag = picture.type() == SampleType.UINT8
                ? (picture.hasAlpha() ? "RGBA" : "RGB\u0018")
                : picture.hasAlpha() ? "@RBA" : "0RGB";
        ByteBuffer header = ByteBuffer.allocate(FILE_HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("DKIF".getBytes(StandardCharsets.US_ASCII))
                .putShort((short) 0)
                .putShort((short) FILE_HEADER)
                .put(tag.getBytes(StandardCharsets.US_ASCII))
                .putShort((short) picture.width())
                .putShort((short) picture.height())
                .putInt((int) tick[1])
                .putInt((int) tick[0]);
        this.writing = BackgroundTask.start("lensfx-video-out", () -> send(header.array()));
    }

    /** Returns once the frame before it has been taken. */
    public void write(VideoFrame frame) {
        writing.await();
        writing = BackgroundTask.start("lensfx-video-out", () -> {
            Image picture = frame.picture();
            byte[] pixels = picture.type() == SampleType.UINT8
                    ? (byte[]) Pixels.array(picture)
                    : bytesOf((short[]) Pixels.array(picture));
            return send(
                    ByteBuffer.allocate(FRAME_HEADER)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .putInt(pixels.length)
                            .putLong(frame.time())
                            .array(),
                    pixels);
        });
    }

    private static byte[] bytesOf(short[] samples) {
        ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * samples.length);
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

    /** Gives the video its name. */
    public void finish() {
        writing.await();
        try {
            ffmpeg.input().close();
            // Some versions end with status 0 although the disk was full.
            String complaints = ffmpeg.finish("cannot write " + target);
            if (complaints.matches("(?is).*(error (writing|closing)|no space left).*")) {
                throw new IOException("ffmpeg says: " + complaints);
            }
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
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
