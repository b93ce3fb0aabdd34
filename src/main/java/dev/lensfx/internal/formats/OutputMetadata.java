package dev.lensfx.internal.formats;

import dev.lensfx.internal.pixels.AncillaryData;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.Resolution;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The metadata for one file that is being written. A writer takes what its format holds, and the rest is reported. */
final class OutputMetadata {
    private static final int LISTED_LOSSES = 8;

    private final boolean strips;
    private final List<MetadataBlock> left;
    private final Set<String> lost = new LinkedHashSet<>();
    private byte @Nullable [] exif;
    private @Nullable Resolution resolution;

    /** If it {@code strips}, all that may be personal is left out, and without a warning. */
    OutputMetadata(Metadata metadata, boolean strips) {
        AncillaryData data = metadata.ancillary();
        this.strips = strips;
        this.exif = strips ? null : metadata.exif();
        this.resolution = data.resolution();
        this.left = new ArrayList<>(data.blocks());
        left.removeIf(block -> strips && block.purpose().isStripped());
    }

    boolean strips() {
        return strips;
    }

    byte @Nullable [] takeExif() {
        byte[] taken = exif;
        exif = null;
        return taken;
    }

    @Nullable
    Resolution takeResolution() {
        Resolution taken = resolution;
        resolution = null;
        return taken;
    }

    /** The data of all blocks of a kind, in the order of the input. */
    List<byte[]> take(MetadataBlock.Kind kind) {
        List<byte[]> taken = left.stream()
                .filter(block -> block.kind() == kind)
                .map(MetadataBlock::data)
                .toList();
        left.removeIf(block -> block.kind() == kind);
        return taken;
    }

    /** For a kind of which there is at most one block. */
    byte @Nullable [] takeOne(MetadataBlock.Kind kind) {
        List<byte[]> taken = take(kind);
        return taken.isEmpty() ? null : taken.get(0);
    }

    /** Notes something that was taken, and does not fit after all. */
    void lose(String name) {
        lost.add(name);
    }

    /** Gives one warning that names all that the file does not hold. */
    void report(ImageFormat format, Consumer<String> listener) {
        if (exif != null) {
            lose("EXIF data");
        }
        left.stream().filter(block -> block.purpose().isWarnedOf()).forEach(block -> lose(block.name()));
        if (resolution != null && !resolution.isPlaceholder()) {
            lose(resolution.absolute() ? "print resolution" : "pixel aspect ratio");
        }
        if (!lost.isEmpty()) {
            List<String> names = lost.stream().limit(LISTED_LOSSES).toList();
            listener.accept("the " + format + " is written without its " + String.join(", ", names)
                    + (lost.size() > names.size() ? " and " + (lost.size() - names.size()) + " more" : ""));
        }
    }
}
