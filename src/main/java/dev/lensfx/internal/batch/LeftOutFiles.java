package dev.lensfx.internal.batch;

import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.video.VideoInfo;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The files among a batch's inputs that are neither rendered nor used as maps, by the reason. */
public final class LeftOutFiles {
    private static final String NO_PICTURE = "not a picture";

    private final Map<String, Set<String>> byReason = new TreeMap<>();

    /** A file whose name is not that of a picture which lensfx reads. */
    public void addUnread(String file) {
        if (FileNames.isUnsupportedPicture(file)) {
            add(file, "lensfx does not read ." + ImageFormat.extensionOf(file) + "; convert to TIFF, PNG or JPEG");
        } else {
            add(file, VideoInfo.isVideoName(file) ? "a video needs a run of its own" : NO_PICTURE);
        }
    }

    void addUnusedMap(String file) {
        add(file, "named like a map, and no picture uses it");
    }

    private void add(String file, String reason) {
        byReason.computeIfAbsent(reason, first -> new TreeSet<>()).add(file);
    }

    /** A line for each reason, with all the names. Sidecars and notes lie in most folders, so theirs is no warning. */
    public List<String> lines() {
        return byReason.entrySet().stream()
                .map(files -> (files.getKey().equals(NO_PICTURE) ? "" : "warning: ") + "passing over "
                        + String.join(", ", files.getValue()) + ": " + files.getKey())
                .toList();
    }
}
