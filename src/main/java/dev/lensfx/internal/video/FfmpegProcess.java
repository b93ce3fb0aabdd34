package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A running ffmpeg or ffprobe. Its arguments reach it as they are, with no shell. */
final class FfmpegProcess implements AutoCloseable {
    private static final int KEPT_LINES = 4;

    /** Allows only local files in these containers. A playlist could make ffmpeg open any other file or address. */
    private static final List<String> ONLY_VIDEO_FILES = List.of(
            "-protocol_whitelist",
            "file",
            "-format_whitelist",
            "mov,matroska,avi,mpegts,mpeg,mxf,flv,asf,ogg,yuv4mpegpipe");

    private final String name;
    private final Process process;
    private final Deque<String> errors = new ArrayDeque<>();
    private final BackgroundTask<Boolean> listening;

    /** Reads the standard output of a process. */
    interface OutputParser<T> {
        T parse(BufferedReader output) throws IOException;
    }

    /**
     * {@code log} gets each line of the standard error, and null at the end. It returns false for a line that reports
     * an error, and the last of those go into the message of a failure.
     */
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

    /** Runs ffprobe on a file, and throws if it cannot read it. Spaces separate the options. */
    static <T> T probe(Path file, String options, OutputParser<T> parser) {
        List<String> command = new ArrayList<>(List.of(("ffprobe -v error " + options).split(" ", -1)));
        command.addAll(input(file));
        try (FfmpegProcess ffprobe = new FfmpegProcess(command, line -> false);
                BufferedReader output = ffprobe.process.inputReader(StandardCharsets.UTF_8)) {
            try {
                return parser.parse(output);
            } finally {
                // If ffprobe has failed, its reason counts, and not that its output is cut short.
                output.transferTo(Writer.nullWriter());
                ffprobe.finish("cannot read " + file);
            }
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + file + ": " + Text.reason(failure), failure);
        }
    }

    /** Runs ffmpeg to learn whether it can do something. Returns what it printed, or nothing if it failed. */
    static Optional<String> attempt(List<String> inputOptions, String... options) {
        List<String> command = new ArrayList<>(List.of("ffmpeg", "-nostdin", "-hide_banner", "-v", "error", "-y"));
        command.addAll(inputOptions);
        command.addAll(List.of(options));
        try (FfmpegProcess ffmpeg = new FfmpegProcess(command, line -> false)) {
            String printed = new String(ffmpeg.output().readAllBytes(), StandardCharsets.UTF_8);
            return ffmpeg.process.onExit().join().exitValue() == 0 ? Optional.of(printed) : Optional.empty();
        } catch (IOException failure) {
            throw new LensFxException("cannot run ffmpeg: " + Text.reason(failure), failure);
        }
    }

    private boolean listen(Predicate<@Nullable String> log) {
        try (BufferedReader lines = process.errorReader(StandardCharsets.UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (!log.test(line)) {
                    errors.add(line.replaceAll("\\[[^]]* @ \\w+] |\\[(error|fatal)] |file:", "")
                            .strip());
                    if (errors.size() > KEPT_LINES) {
                        errors.remove();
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

    /** Waits for the end, and throws with the message {@code failing} if it failed. Returns its last errors, if any. */
    String finish(String failing) {
        int status = process.onExit().join().exitValue();
        listening.finish();
        String said = String.join("; ", new LinkedHashSet<>(errors));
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
