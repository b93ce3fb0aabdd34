package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** One picture's dealings with the state, on this machine or on an executor of Spark. */
public final class ResumeEntry {
    private static final Message FORCE = new Message("Batch.force()", "Batch.force()", "--force");

    private final BatchFingerprint fingerprint;
    private final int index;
    private final InputSet inputSet;
    private final boolean beside;
    private final String recipe;
    private final Consumer<String> state;

    /**
     * Make it before the inputs are read, so that one that changes meanwhile does not count as rendered.
     *
     * @param beside whether the output lies in the picture's folder
     * @param checksums of an input's content
     * @param state takes whole lines
     */
    public ResumeEntry(
            BatchFingerprint fingerprint,
            int index,
            InputSet inputSet,
            boolean beside,
            Function<FileEntry, String> checksums,
            Consumer<String> state) {
        this.fingerprint = fingerprint;
        this.index = index;
        this.inputSet = inputSet;
        this.beside = beside;
        this.recipe = fingerprint.recipe(index, inputSet, checksums);
        this.state = state;
    }

    /**
     * The picture's result, unless it is to be rendered.
     *
     * @param file the output that is there, or a local copy of it
     * @param stamp of the output
     */
    public Optional<BatchResult> review(
            OutputHistory history, String output, Path file, String stamp, ReadSettings rules) {
        byte[] start;
        String content;
        try (InputStream head = Files.newInputStream(file);
                InputStream whole = Files.newInputStream(file)) {
            start = head.readNBytes(OutputRecord.START_BYTES);
            content = Checksum.of(whole);
        } catch (IOException failure) {
            Message error = Message.of("cannot tell whether ", output, " was changed: ", Text.reason(failure));
            return Optional.of(BatchResult.failed(inputSet, output, error, failure));
        }
        List<OutputRecord> same = history.written().stream()
                .filter(own -> own.content().equals(content))
                .toList();
        if (history.finished()) {
            begin(new OutputRecord(content, OutputRecord.startOf(start), recipe));
            return Optional.of(BatchResult.skipped(inputSet, output));
        }
        if (same.stream().anyMatch(own -> own.recipe().equals(recipe))) {
            end(stamp);
            return Optional.of(BatchResult.skipped(inputSet, output));
        }
        if (!same.isEmpty() || isCutShort(history, file, Checksum.lengthOf(content), start, rules)) {
            return Optional.empty();
        }
        return Optional.of(BatchResult.kept(
                inputSet,
                output,
                Message.of(output, " was changed since it was rendered, and is kept; ", FORCE, " replaces it")));
    }

    /** Failing to decode is not enough: an editor may have saved a variant that lensfx cannot read. */
    private static boolean isCutShort(OutputHistory history, Path file, long length, byte[] start, ReadSettings rules) {
        // What a power cut leaves is empty, or all zeros.
        if (Arrays.equals(start, new byte[start.length])) {
            return true;
        }
        if (!history.written().isEmpty()
                && history.written().stream().noneMatch(own -> own.mayBeCutTo(length, start))) {
            return false;
        }
        try {
            PictureFiles.read(file, rules);
            return false;
        } catch (LensFxException damaged) {
            return true;
        }
    }

    /** Before the output is written, so that no crash leaves a file of lensfx's that looks like someone else's. */
    public void begin(byte[] output) {
        begin(new OutputRecord(Checksum.of(output), OutputRecord.startOf(output), recipe));
    }

    private void begin(OutputRecord output) {
        state.accept((beside ? BatchState.besideLine(inputSet.output()) + "\n" : "")
                + BatchState.line(inputSet.output(), output) + "\n");
    }

    /** Spares the next run from reading the files. */
    public void end(String outputStamp) {
        state.accept(fingerprint.stateLine(index, inputSet, outputStamp) + "\n");
    }
}
