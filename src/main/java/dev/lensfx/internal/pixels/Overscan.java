package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A render's pixels outside its frame, which are there so that a blur has something to take in at the edges.
 *
 * @param canvas the frame with those pixels around it, without metadata
 * @param left the frame's corner in the canvas, with {@code top}
 * @param width the frame's size, with {@code height}
 */
public record Overscan(Image canvas, int left, int top, int width, int height) {
    /** Null if the picture has none, or has been scaled, cropped or converted since it was read. */
    public static @Nullable Overscan of(Image picture) {
        Overscan own = picture.metadata().ancillary().overscan();
        return own != null
                        && own.width == picture.width()
                        && own.height == picture.height()
                        && own.canvas.channels() == picture.channels()
                        && own.canvas.type() == picture.type()
                ? own
                : null;
    }

    /** The canvas with this picture in its frame, and with the picture's metadata. */
    public Image around(Image picture) {
        Image whole = Pixels.blank(canvas.width(), canvas.height(), canvas.channels(), canvas.type());
        System.arraycopy(
                Pixels.array(canvas),
                0,
                Pixels.array(whole),
                0,
                canvas.samples().capacity());
        int row = width * canvas.channels();
        for (int y = 0; y < height; y++) {
            System.arraycopy(
                    Pixels.array(picture), y * row, Pixels.array(whole), startOfRow(y, canvas.channels()), row);
        }
        return whole.withMetadata(picture.metadata());
    }

    /** The frame of a filtered canvas, which becomes its overscan. */
    public Image frameOf(Image filtered) {
        Image frame = Pixels.blank(width, height, filtered.channels(), filtered.type());
        int row = width * filtered.channels();
        for (int y = 0; y < height; y++) {
            System.arraycopy(
                    Pixels.array(filtered), startOfRow(y, filtered.channels()), Pixels.array(frame), y * row, row);
        }
        Metadata metadata = filtered.metadata();
        Overscan around = new Overscan(filtered.withMetadata(Metadata.NONE), left, top, width, height);
        return frame.withMetadata(metadata.withAncillary(
                metadata.ancillary().withExr(metadata.ancillary().exr(), around)));
    }

    private int startOfRow(int y, int channels) {
        return ((top + y) * canvas.width() + left) * channels;
    }

    /** A grey float map of the frame, over the whole canvas. Outside the frame, the nearest pixel's value holds. */
    Image extend(Image map) {
        Image whole = Pixels.blank(canvas.width(), canvas.height(), 1, SampleType.FLOAT);
        float[] from = (float[]) Pixels.array(map);
        float[] to = (float[]) Pixels.array(whole);
        for (int y = 0; y < canvas.height(); y++) {
            int source = Math.max(0, Math.min(height - 1, y - top)) * width;
            int row = y * canvas.width();
            Arrays.fill(to, row, row + left, from[source]);
            System.arraycopy(from, source, to, row + left, width);
            Arrays.fill(to, row + left + width, row + canvas.width(), from[source + width - 1]);
        }
        return whole;
    }
}
