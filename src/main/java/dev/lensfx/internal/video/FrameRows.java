package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Pixels;

/** Moves pixels within and between pictures of one size and type. */
final class FrameRows {
    private FrameRows() {}

    /** Black, with the same size, type and metadata. */
    static Image blankLike(Image frame) {
        return Pixels.blank(frame.width(), frame.height(), frame.channels(), frame.type())
                .withMetadata(frame.metadata());
    }

    /** Copies the columns from {@code start} up to {@code end} of one row. */
    static void copy(Image from, int fromRow, Image to, int toRow, int start, int end) {
        int channels = from.channels();
        System.arraycopy(
                Pixels.array(from),
                (fromRow * from.width() + start) * channels,
                Pixels.array(to),
                (toRow * to.width() + start) * channels,
                (end - start) * channels);
    }

    /** Fills the columns from {@code start} up to {@code end} of a row with its pixel at {@code column}. */
    static void repeat(Image frame, int row, int column, int start, int end) {
        Object samples = Pixels.array(frame);
        int channels = frame.channels();
        int first = (row * frame.width() + start) * channels;
        int count = (end - start) * channels;
        System.arraycopy(samples, (row * frame.width() + column) * channels, samples, first, Math.min(channels, count));
        for (int done = channels; done < count; done *= 2) {
            System.arraycopy(samples, first, samples, first + done, Math.min(done, count - done));
        }
    }
}
