package dev.lensfx.internal.metadata;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** The camera maker's own block in EXIF data. Its layout is the maker's, and is usually a directory of tags. */
final class MakerNote {
    /** How the notes start whose offsets count from the note itself, so that it can be moved. */
    private static final List<String> MOVABLE =
            List.of("Apple iOS\0", "Nikon\0\2", "FUJIFILM", "OLYMPUS\0", "OM SYSTEM");

    /** The lengths of the labels that makers put before the directory. */
    private static final int[] LABELS = {0, 6, 8, 12, 14, 16};

    /** Nikon's label is followed by a TIFF structure of its own. */
    private static final int NIKON_LABEL = 10;

    private MakerNote() {}

    static boolean isMovable(ByteSlice note) {
        return MOVABLE.stream().anyMatch(start -> note.has(0, start));
    }

    /** False if the note is free of pictures as a whole, or is a directory whose values all are, with little else. */
    static boolean mayHoldPicture(TiffDirectory.Field field, ByteSlice exif) {
        ByteSlice note = field.values();
        if (!EmbeddedPictures.mayBeIn(note)) {
            return false;
        }
        if (note.has(0, "Nikon\0\2")) {
            return !accountsFor(note, -NIKON_LABEL, () -> TiffDirectory.of(note.from(NIKON_LABEL)));
        }
        long base = isMovable(note) ? 0 : field.offset();
        ByteSlice structure = base == 0 ? note : exif;
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            for (int label : LABELS) {
                if (accountsFor(note, base, () -> new TiffDirectory(structure.order(order), base + label))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** @param base where the note starts, as the directory counts offsets */
    private static boolean accountsFor(ByteSlice note, long base, Supplier<TiffDirectory> directory) {
        byte[] rest = note.toArray();
        try {
            for (TiffDirectory.Field entry : directory.get().entries.values()) {
                int start = (int) (entry.offset() - base);
                if (EmbeddedPictures.mayBeIn(note.slice(start, entry.values().length()))) {
                    return false;
                }
                Arrays.fill(rest, start, start + entry.values().length(), (byte) 0);
            }
        } catch (MalformedFileException noDirectory) {
            return false;
        }
        return !EmbeddedPictures.mayBeIn(new ByteSlice(rest));
    }
}
