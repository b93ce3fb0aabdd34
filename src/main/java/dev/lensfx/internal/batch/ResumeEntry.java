package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Compares one picture's existing output with the batch's state, and records a new output there. Local batches and
 * Spark's executors both use it.
 *
 * @param besideInput whether the output lies in the picture's folder
 * @param recipe see {@link BatchFingerprint#recipe}. Take it before the inputs are decoded: an input that changes
 *     during the render then differs from the recorded checksum, and is rendered again by the next run
 * @param appendToState takes whole lines
 */
public record ResumeEntry(
        BatchFingerprint fingerprint,
        int index,
        InputSet inputSet,
        boolean besideInput,
        String recipe,
        Consumer<String> appendToState) {

    /** Why a file that the state does not know is not replaced. */
    static Message foreign(String output) {
        return Message.of(
                output,
                " exists, and lensfx has no record of writing it; choose another folder or name, or replace it with ",
                BatchResult.FORCE);
    }

    /**
     * Reads the existing output. It is skipped if it is up to date, and kept if someone has edited it. Otherwise the
     * result is empty, and the picture is to be rendered.
     *
     * @param file the existing output, or a local copy of it
     * @param stamp the output's size and time of change
     */
    public Optional<BatchResult> checkExistingOutput(
            OutputHistory history, String output, Path file, String stamp, ReadSettings settings) {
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
        List<OutputRecord> sameContent = history.written().stream()
                .filter(recorded -> recorded.content().equals(content))
                .toList();
        if (history.finished()) {
            recordOutput(new OutputRecord(content, OutputRecord.startOf(start), recipe));
            return Optional.of(BatchResult.skipped(inputSet, output));
        }
        if (sameContent.stream().anyMatch(recorded -> recorded.recipe().equals(recipe))) {
            recordFinished(stamp);
            return Optional.of(BatchResult.skipped(inputSet, output));
        }
        if (!sameContent.isEmpty() || isTruncated(history, file, Checksum.lengthOf(content), start, settings)) {
            return Optional.empty();
        }
        BatchResult kept = BatchResult.skipped(inputSet, output);
        kept.remarks()
                .warn(output, " was changed since it was rendered, and is kept; ", BatchResult.FORCE, " replaces it");
        return Optional.of(kept);
    }

    /**
     * Whether a crash has cut the output short. That it does not decode is no proof: an editor may have saved it in a
     * variant that lensfx cannot read. So it must also start like an output that the state records.
     */
    private static boolean isTruncated(
            OutputHistory history, Path file, long length, byte[] start, ReadSettings settings) {
        // After a power cut, a file is often empty or filled with zeros.
        if (Arrays.equals(start, new byte[start.length])) {
            return true;
        }
        if (!history.written().isEmpty()
                && history.written().stream().noneMatch(recorded -> recorded.mayBeTruncatedTo(length, start))) {
            return false;
        }
        try {
            PictureFiles.read(file, settings);
            return false;
        } catch (LensFxException damaged) {
            return true;
        }
    }

    /** Call it before the output is written. After a crash, the file could otherwise be mistaken for someone's edit. */
    public void recordOutput(byte[] output) {
        recordOutput(new OutputRecord(Checksum.of(output), OutputRecord.startOf(output), recipe));
    }

    private void recordOutput(OutputRecord output) {
        appendToState.accept((besideInput ? BatchState.besideLine(inputSet.output()) + "\n" : "")
                + BatchState.line(inputSet.output(), output) + "\n");
    }

    /** Records the files' sizes and times, so that the next run can skip the picture without reading them. */
    public void recordFinished(String outputStamp) {
        appendToState.accept(fingerprint.stateLine(index, inputSet, outputStamp) + "\n");
    }

    /**
     * The result of a picture that needs no file to be read: its pairing has failed, someone else's file lies where its
     * output would go, or its output is up to date.
     */
    public static Optional<BatchResult> knownResult(InputSet inputSet, String output, OutputHistory history) {
        Message problem = inputSet.problem() == null && history.isForeign() ? foreign(output) : inputSet.problem();
        if (problem != null) {
            return Optional.of(BatchResult.failed(inputSet, output, problem, null));
        }
        return history.isUpToDate() ? Optional.of(BatchResult.skipped(inputSet, output)) : Optional.empty();
    }
}
