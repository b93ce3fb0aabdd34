package dev.lensfx.cli;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.job.InMemoryInput;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.InputFiles;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.ProcessingException;
import dev.lensfx.internal.system.TemporaryFolder;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs a command in which {@code -} stands for standard input or output. The streams are spooled through files in a
 * private temporary folder, since the decoders need random access.
 */
final class StandardStreams {
    private static final String DASH = "-";

    private final Path folder;
    private final Map<String, String> displayNames = new LinkedHashMap<>();

    private StandardStreams(Path folder) {
        this.folder = folder;
    }

    static boolean areIn(Request request) {
        return request.output().equals(DASH) || standardInputUses(request) > 0;
    }

    private static int standardInputUses(Request request) {
        int count = Collections.frequency(request.inputs(), DASH);
        for (Setting<String> map : InMemoryInput.MAP_OPTIONS) {
            count += DASH.equals(request.job().values().find(map)) ? 1 : 0;
        }
        return count;
    }

    /** Returns the exit status. */
    static int run(Request request, InputStream in, Console console) {
        if (standardInputUses(request) > 1) {
            throw new IllegalArgumentException("standard input holds one file, and - is given for several");
        }
        if (request.inputs().contains(DASH)
                && (request.output().endsWith("/") || Files.isDirectory(Path.of(request.output())))
                && !request.output().equals(DASH)) {
            throw new IllegalArgumentException(
                    "a picture from standard input has no name for a folder; give a file or - for -o");
        }
        try (TemporaryFolder folder = new TemporaryFolder("lensfx")) {
            folder.path().toFile().deleteOnExit();
            return new StandardStreams(folder.path()).runOnFiles(request, in, console);
        } catch (IOException failure) {
            throw new LensFxException("cannot use a temporary file for the pipe: " + Text.reason(failure), failure);
        }
    }

    private int runOnFiles(Request request, InputStream in, Console console) throws IOException {
        String spooled = temporaryFile("input", "standard input");
        if (standardInputUses(request) > 0) {
            InputFiles.spool(in, "standard input", Path.of(spooled));
        }
        JobSpec job = request.job();
        for (Setting<String> map : InMemoryInput.MAP_OPTIONS) {
            job = DASH.equals(job.values().find(map)) ? job.with(map, spooled) : job;
        }
        List<String> inputs = request.inputs().stream()
                .map(input -> input.equals(DASH) ? spooled : input)
                .toList();
        boolean piped = request.output().equals(DASH);
        if (piped && (inputs.size() > 1 || new File(inputs.get(0)).isDirectory())) {
            throw new IllegalArgumentException("standard output takes one picture; several need a folder for -o");
        }
        String output = piped
                ? temporaryFile("output." + extensionFor(job, Path.of(inputs.get(0))), "standard output")
                : request.output();
        try {
            int status = new ImageCommand(
                            new Request(inputs, output, job, request.run()),
                            new Console(
                                    showingDisplayNames(console.out()),
                                    showingDisplayNames(console.err()),
                                    console.quiet(),
                                    console.verbose()))
                    .run();
            if (piped && Files.exists(Path.of(output))) {
                Files.copy(Path.of(output), console.out());
                if (console.out().checkError()) {
                    throw new LensFxException("cannot write to standard output");
                }
            }
            return status;
        } catch (LensFxException | IllegalArgumentException failure) {
            Message message = Message.from(failure).edited(this::withDisplayNames);
            throw failure instanceof LensFxException
                    ? new ProcessingException(message, failure)
                    : UsageException.of(message);
        }
    }

    /** The format of standard output: the one that was asked for, or else the input's, as in a batch. */
    private static String extensionFor(JobSpec job, Path input) {
        String asked = job.format();
        if (asked != null) {
            return asked;
        }
        try {
            ImageFormat format = InputFiles.peek(input, ImageFormat::of);
            return format.canBeWritten() ? Text.word(format) : format == ImageFormat.HEIF ? "jpg" : "png";
        } catch (LensFxException reportedWhenRendered) {
            return "png";
        }
    }

    private String temporaryFile(String fileName, String displayName) {
        Path file = folder.resolve(fileName);
        file.toFile().deleteOnExit();
        displayNames.put(file.toString(), displayName);
        return file.toString();
    }

    /** The user never named the temporary files, so messages call them "standard input" and "standard output". */
    private String withDisplayNames(String text) {
        String shown = text;
        for (Map.Entry<String, String> name : displayNames.entrySet()) {
            shown = shown.replace(name.getKey(), name.getValue());
        }
        return shown;
    }

    private PrintStream showingDisplayNames(PrintStream stream) {
        return new PrintStream(stream, true, Charset.defaultCharset()) {
            @Override
            public void println(@Nullable String line) {
                stream.println(withDisplayNames(String.valueOf(line)));
            }
        };
    }
}
