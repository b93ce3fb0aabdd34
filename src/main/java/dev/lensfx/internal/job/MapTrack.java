package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.MapFile;
import dev.lensfx.internal.depth.source.DepthReader;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.files.BadFile;
import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.Named;
import dev.lensfx.internal.pairing.Names;
import dev.lensfx.internal.video.FilmReader;
import dev.lensfx.internal.video.Probe;
import dev.lensfx.internal.video.Still;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The maps of a film's frames: another film, a folder or a pattern of pictures, or one picture for all. */
final class MapTrack implements AutoCloseable {
    private final Probe film;
    private final String location;
    private final List<Entry> files;
    private final @Nullable FilmReader reader;
    private final boolean shared;
    private int given;

    /** Throws unless there is one map, or one for each frame. */
    MapTrack(String location, Probe film, ReadRules rules) {
        this.film = film;
        this.location = location;
        Probe own = Probe.namesFilm(location) ? Probe.of(Path.of(location)) : null;
        Named named = Named.of(location);
        this.shared = own == null && !named.isSeveral();
        if (shared && !Files.exists(named.path())) {
            throw new LensFxException("cannot read " + location + ": no such file or folder");
        }
        this.files = own != null
                ? List.of()
                : LocalFiles.list(named, film.file(), unread -> {}).stream()
                        .sorted(Comparator.comparing(file -> Names.order(file.name())))
                        .toList();
        int count = own == null ? files.size() : own.frames();
        if (!shared && count != film.frames()) {
            throw mismatch(film.frames(), count);
        }
        this.reader = own == null ? null : new FilmReader(own, rules);
    }

    private LensFxException mismatch(int frames, int maps) {
        return new LensFxException(film.file() + " has " + frames + " frames, but " + location + " has " + maps);
    }

    boolean isShared() {
        return shared;
    }

    MapFile next() {
        Still still = reader == null ? null : reader.next();
        if (still == null && !shared && given >= files.size()) {
            throw mismatch(Math.max(film.frames(), given + 1), given);
        }
        given++;
        return still == null
                ? MapFile.at(Path.of(files.get(shared ? 0 : given - 1).location()))
                : decoded(still.picture());
    }

    /** A damaged film can have fewer frames than it states. */
    void checkEnded() {
        if (!shared && (reader == null ? given < files.size() : reader.next() != null)) {
            throw mismatch(given, Math.max(film.frames(), given + 1));
        }
    }

    private MapFile decoded(Image frame) {
        String name = new File(location).getName();
        return new MapFile() {
            /** As a file, so that grey, a colour scale and a map beside its photo are told apart as ever. */
            @Override
            public StoredDepth depth(ReadRules rules, Supplier<Image> picture) {
                Bytes file = new Bytes(Images.encode(frame, "ppm", WriteOptions.DEFAULT));
                return BadFile.naming(location, () -> DepthReader.read(file, name, rules, picture));
            }

            @Override
            public Image mask(ReadRules rules, Image picture) {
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
