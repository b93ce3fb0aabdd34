package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.BatchStore;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.FileNames;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.LocalStore;
import dev.lensfx.internal.batch.MapKind;
import dev.lensfx.internal.batch.MapMode;
import dev.lensfx.internal.batch.MapSource;
import dev.lensfx.internal.batch.MemorySource;
import dev.lensfx.internal.formats.NumpyStack;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.video.VideoFrame;
import dev.lensfx.internal.video.VideoInfo;
import dev.lensfx.internal.video.VideoReader;
import dev.lensfx.io.DepthOrientation;
import java.io.File;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The maps of a video's frames: another video, a NumPy array of all frames, a folder or a pattern of pictures, or one
 * picture for all.
 */
final class MapSequence implements AutoCloseable {
    private final VideoInfo video;
    private final String location;
    private final ReadSettings rules;
    private final List<FileEntry> files;
    private final @Nullable VideoReader reader;
    private final @Nullable NumpyStack stack;
    private final boolean shared;
    private int given;

    /**
     * Throws unless there is one map, or one for each frame.
     *
     * @param masks whether they are masks or alpha mattes, and not depth
     * @param from the first frame that is wanted
     */
    private MapSequence(String location, boolean masks, VideoInfo video, ReadSettings rules, int from) {
        this.video = video;
        this.location = location;
        VideoInfo own = VideoInfo.isVideoName(location) ? video.ofMaps(Path.of(location)) : null;
        // ffmpeg applies a map's own rotation tag, after which it lies as the video is shown.
        this.rules = own == null || own.orientation().isUpright()
                ? rules
                : new ReadSettings(rules.maxMegapixels(), rules.depthChannel(), DepthOrientation.SHOWN, rules.hdr());
        BatchStore.NamedMaps named = new LocalStore(video.file(), true).maps(own == null ? location : null);
        boolean oneFile = named.mode() == MapMode.SHARED;
        this.stack = oneFile ? NumpyStack.open(Path.of(location), video.frames(), rules) : null;
        this.shared = oneFile && stack == null;
        this.files = named.files().stream()
                .sorted(Comparator.comparing(file -> FileNames.order(file.name())))
                .toList();
        long count = own != null ? own.frames() : stack != null ? stack.count() : files.size();
        if (!shared && count != video.frames()) {
            if (stack != null) {
                stack.close();
            }
            throw mismatch(video.frames(), count);
        }
        this.reader = own == null
                ? null
                : masks ? VideoReader.ofMask(own, rules, from) : VideoReader.ofDepth(own, rules, from);
        for (int skipped = 0; stack != null && skipped < from; skipped++) {
            stack.next();
        }
        this.given = from;
    }

    /** The depth maps or masks that the job names, from this frame on; null if it names none. */
    static @Nullable MapSequence ofMaps(JobSpec job, VideoInfo video, int from) {
        String location = job.maps();
        return location == null
                ? null
                : new MapSequence(location, job.mapKind() == MapKind.MASK, video, job.reading(), from);
    }

    static @Nullable MapSequence ofMattes(JobSpec job, VideoInfo video, int from) {
        String location = job.mattes();
        return location == null ? null : new MapSequence(location, true, video, job.reading(), from);
    }

    private LensFxException mismatch(int frames, long maps) {
        return new LensFxException(video.file() + " has " + frames + " frames, but " + location + " has " + maps);
    }

    /** Whether one map serves all frames. */
    boolean isShared() {
        return shared;
    }

    MapSource next() {
        MapSource map = read();
        if (map == null) {
            throw mismatch(Math.max(video.frames(), given + 1), given);
        }
        given++;
        return map;
    }

    /** Throws if maps are left over. A damaged video can have fewer frames than it states. */
    void checkEnded() {
        if (!shared && read() != null) {
            throw mismatch(given, Math.max(video.frames(), given + 1));
        }
    }

    /** Null after the last. */
    private @Nullable MapSource read() {
        if (reader != null) {
            VideoFrame frame = reader.next();
            return frame == null
                    ? null
                    : new MemorySource(frame.picture(), new File(location).getName(), location, rules);
        }
        if (stack != null) {
            // The option that names a channel has named the array.
            ReadSettings whole = new ReadSettings(rules.maxMegapixels(), null, rules.depthOrientation(), rules.hdr());
            return given < stack.count() ? new MemorySource(stack.next(), stack.name(), location, whole) : null;
        }
        return shared || given < files.size()
                ? new FileSource(Path.of(files.get(shared ? 0 : given).location()), rules)
                : null;
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
        }
        if (stack != null) {
            stack.close();
        }
    }
}
