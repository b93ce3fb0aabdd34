package dev.lensfx.internal.batch;

import dev.lensfx.internal.formats.ImageFormat;
import org.jspecify.annotations.Nullable;

/**
 * How a batch names its outputs, below the output folder.
 *
 * @param extension of the outputs; null for each input's own
 * @param sequence names each output by its frame number, whatever {@code extension} is; null to keep the inputs' names
 */
public record OutputNaming(
        @Nullable String extension, @Nullable SequencePattern sequence) {
    public static final OutputNaming LIKE_INPUTS = new OutputNaming(null, null);

    /** With {@code /} between the parts. A picture in a format that lensfx cannot write becomes a JPEG or a PNG. */
    public String nameOf(FileEntry picture) {
        Long frame = sequence == null ? null : SequencePattern.frameOf(picture);
        if (sequence != null && frame != null) {
            return picture.folder() + sequence.nameOf(frame);
        }
        ImageFormat format = ImageFormat.named(picture.fileName()).orElse(null);
        if (extension == null && format != null && format.canBeWritten()) {
            return picture.name();
        }
        return FileNames.withoutExtension(picture.name()) + "."
                + (extension != null ? extension : format == ImageFormat.HEIF ? "jpg" : "png");
    }

    /** Fails a picture that has no number, if the outputs are named by number. */
    InputSet checked(InputSet inputSet) {
        return sequence != null && SequencePattern.frameOf(inputSet.picture()) == null
                ? inputSet.failing("its name has no frame number for the output's name; give a folder as the output")
                : inputSet;
    }
}
