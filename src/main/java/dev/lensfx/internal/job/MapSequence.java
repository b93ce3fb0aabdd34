package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.source.DepthReader;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.MalformedFileException;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.input.FileSource;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.FileNames;
import dev.lensfx.internal.pairing.InputSpec;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.render.MapSource;
import dev.lensfx.internal.video.VideoFrame;
import dev.lensfx.internal.video.VideoInfo;
import dev.lensfx.internal.video.VideoReader;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The maps of a video's frames: another video, a folder or a pattern of pictures, or one picture for all. */
final class MapSequence implements AutoCloseable {
    private final VideoInfo video;
    private final String location;
    private final List<FileEntry> files;
    private final @Nullable VideoReader reader;
    private final ReadSettings rules;
    private final boolean shared;
    private int given;

    /** Throws unless there is one map, or one for each frame. */
    MapSequence(String location, VideoInfo video, ReadSettings rules) {
        this.video = video;
        this.location = location;
        this.rules = rules;
        VideoInfo own = VideoInfo.isVideoName(location) ? VideoInfo.of(Path.of(location)) : null;
        InputSpec named = InputSpec.of(location);
        this.shared = own == null && !named.isSeveral();
        if (shared && !Files.exists(named.path())) {
            throw new LensFxException("cannot read " + location + ": no such file or folder");
        }
        this.files = own != null
                ? List.of()
                : LocalFiles.list(named, video.file(), unread -> {}).stream()
                        .sorted(Comparator.comparing(file -> FileNames.order(file.name())))
                        .toList();
        int count = own == null ? files.size() : own.frames();
        if (!shared && count != video.frames()) {
            throw mismatch(video.frames(), count);
        }
        this.reader = own == null ? null : new VideoReader(own, rules);
    }

    private LensFxException mismatch(int frames, int maps) {
        return new LensFxException(video.file() + " has " + frames + " frames, but " + location + " has " + maps);
    }

    boolean isShared() {
        return shared;
    }

    MapSource next() {
        VideoFrame frame = reader == null ? null : reader.next();
        if (frame == null && !shared && given >= files.size()) {
            throw mismatch(Math.max(video.frames(), given + 1), given);
        }
        given++;
        return frame == null
                ? new FileSource(Path.of(files.get(shared ? 0 : given - 1).location()), rules)
                : decoded(frame.picture());
    }

    /** A damaged video can have fewer frames than it states. */
    void checkEnded() {
        if (!shared && (reader == null ? given < files.size() : reader.next() != null)) {
            throw mismatch(given, Math.max(video.frames(), given + 1));
        }
    }

    private MapSource decoded(Image frame) {
        String name = new File(location).getName();
        return new MapSource() {
            /** As a file, so that grey, a colour scale and a map beside its photo are told apart as ever. */
            @Override
            public StoredDepth depth(Supplier<Image> picture) {
                ByteSlice file = new ByteSlice(Images.encode(frame, "ppm", WriteOptions.DEFAULT));
                return MalformedFileException.naming(location, () -> DepthReader.read(file, name, rules, picture));
            }

            @Override
            public Image mask(Image picture) {
                return frame;
            }
        };
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
        }
    }
}
