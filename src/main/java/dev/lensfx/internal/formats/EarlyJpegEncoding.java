package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.BegunJpeg;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.BackgroundTask;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the top of a large picture as JPEG while the rest is still being rendered. That uses the time in which cores
 * would wait for the device. One thread calls it.
 */
public final class EarlyJpegEncoding implements BegunJpeg, AutoCloseable {
    private final int quality;
    private final List<BackgroundTask<Integer>> running = new ArrayList<>();
    private @Nullable ParallelJpegEncoder encoder;

    public EarlyJpegEncoding(int quality) {
        this.quality = quality;
    }

    /** So many rows from the top of the picture will not change any more. */
    public void rowsFinished(Image picture, int rows) {
        ParallelJpegEncoder current =
                encoder != null && encoder.isOf(picture) ? encoder : PictureWriter.jpegEncoder(picture, quality);
        encoder = current;
        running.add(BackgroundTask.start("lensfx-encode", () -> {
            current.encodeFirst(rows);
            return rows;
        }));
    }

    @Override
    public byte @Nullable [] finish(Image picture, int wantedQuality) {
        return encoder != null && encoder.isOf(picture) && wantedQuality == quality ? encoder.encode() : null;
    }

    /** The same picture, for a writer that is to finish this encoding. */
    public Image attachTo(Image picture) {
        Metadata metadata = Pixels.metadata(picture);
        return Pixels.withMetadata(
                picture, metadata.withAncillary(metadata.ancillary().with(this)));
    }

    /** Waits for its threads, since a process that exits inside OpenCV can crash. */
    @Override
    public void close() {
        running.forEach(BackgroundTask::finish);
    }
}
