package dev.lensfx.studio;

import dev.lensfx.internal.formats.PictureFiles;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * The photos that stay decoded, within {@link StudioLimits}. The least recently used goes first. A tab whose photo has
 * gone loses nothing but time, since each of its requests names its files and all its edits. Not thread-safe.
 */
final class PhotoCache {
    private record OpenPhoto(PreviewSession session, long pixels) {}

    private final StudioLimits limits;
    private final Map<Map<FileRole, Path>, OpenPhoto> photos = new LinkedHashMap<>(16, 0.75f, true);

    PhotoCache(StudioLimits limits) {
        this.limits = limits;
    }

    PreviewSession get(Map<FileRole, Path> files, Supplier<PreviewSession> opening) {
        OpenPhoto photo = photos.get(files);
        if (photo == null) {
            photo = new OpenPhoto(
                    opening.get(), PictureFiles.pixelsIn(Objects.requireNonNull(files.get(FileRole.PHOTO))));
            makeRoom(photo.pixels());
            photos.put(files, photo);
        }
        photos.forEach((key, other) -> {
            if (!key.equals(files)) {
                other.session().releaseDetail();
            }
        });
        return photo.session();
    }

    private void makeRoom(long pixels) {
        int before = photos.size();
        long total =
                pixels + photos.values().stream().mapToLong(OpenPhoto::pixels).sum();
        Iterator<OpenPhoto> oldest = photos.values().iterator();
        while (oldest.hasNext() && (photos.size() >= limits.openPhotos() || total > limits.openPixels())) {
            total -= oldest.next().pixels();
            oldest.remove();
        }
        if (photos.size() < before) {
            // The JVM would otherwise grow its heap for the next photo before it collected the last one.
            System.gc();
        }
    }
}
