package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.Log;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A running ffmpeg or ffprobe. It gets its arguments as they are, with no shell. */
final class FfmpegProcess implements AutoCloseable {
    private static final int KEPT_LINES = 4;

    /** Only files, and only these containers: a playlist could name any other file or address. */
    private static final List<String> ONLY_VIDEO_FILES = List.of(
            "-protocol_whitelist",
            "file",
            "-format_whitelist",
            "mov,matroska,avi,mpegts,mpeg,mxf,flv,asf,ogg,yuv4mpegpipe");

    private final String name;
    private final Process process;
    private final Deque<String> complaints = new ArrayDeque<>();
    private final BackgroundTask<Boolean> listening;

    /** {@code log} gets each line that it prints, and then null. It says whether the line was no complaint. */
    FfmpegProcess(List<String> command, Predicate<@Nullable String> log) {
        this.name = command.get(0);
        try {
            this.process = new ProcessBuilder(command).start();
        } catch (IOException missing) {
            throw new LensFxException(
                    "videos need ffmpeg, and its " + name
                            + " is not on the PATH. Install it (Debian and Ubuntu: apt-get install ffmpeg).",
                    missing);
        }
        this.listening = BackgroundTask.start("lensfx-" + name, () -> listen(log));
    }

    /** The arguments that name a video to read. */
    static List<String> input(Path video) {
        return Stream.concat(ONLY_VIDEO_FILES.stream(), Stream.of("-i", "file:" + video))
                .toList();
    }

    private boolean listen(Predicate<@Nullable String> log) {
        try (BufferedReader lines = process.errorReader(StandardCharsets.UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (!log.test(line)) {
                    complaints.add(line.replaceAll("\\[[^]]* @ \\w+] |\\[(error|fatal)] |file:", "")
                            .strip());
                    if (complaints.size() > KEPT_LINES) {
                        complaints.remove();
                    }
                }
            }
        } catch (IOException closed) {
            Log.debug(FfmpegProcess.class, "The log of " + name + " has ended early", closed);
        }
        return log.test(null);
    }

    InputStream output() {
        return process.getInputStream();
    }

    OutputStream input() {
        return process.getOutputStream();
    }

    /** Waits for its end, and throws if it failed. Returns its last complaints, which are usually none. */
    String finish(String failing) {
        int status = process.onExit().join().exitValue();
        listening.finish();
        String said = String.join("; ", new LinkedHashSet<>(complaints));
        if (status != 0) {
            throw new LensFxException(
                    failing + ": " + name + (said.isEmpty() ? " ended with status " + status : " says: " + said));
        }
        return said;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
