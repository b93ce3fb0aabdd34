package dev.lensfx.internal.metadata;

import dev.lensfx.internal.system.ByteSlice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Photoshop's image resources (Photoshop File Formats Specification), one of which holds the IPTC data. */
public final class PhotoshopResources {
    private static final String SIGNATURE = "8BIM";
    private static final int IPTC = 1028;

    /** The MD5 of the IPTC data when it last agreed with the XMP. */
    private static final int IPTC_DIGEST = 1061;

    /** Thumbnails; second copies of the profile, EXIF and XMP; layers; alpha channels; a palette; the old coding. */
    private static final Set<Integer> OUTDATED = Set.of(
            1033, 1036, 1039, 1058, 1059, 1060, 1024, 1026, 1065, 1069, 1072, 1006, 1007, 1022, 1045, 1053, 1067, 1077,
            1046, 1047, 1030, 1057);

    private static final int GUIDES = 1032;
    private static final int SLICES = 1050;
    private static final int FIRST_PATH = 2000;
    private static final int LAST_PATH = 2999;
    private static final int IIM_MARKER = 0x1c;

    /** {@code name} is a Pascal string, padded to an even length. */
    private record Resource(ByteSlice name, ByteSlice data) {}

    private final Map<Integer, Resource> resources = new LinkedHashMap<>();

    /** Adds a run of resources; one that is there already stays. Padding may follow the last. */
    public PhotoshopResources add(ByteSlice bytes) {
        long at = 0;
        while (bytes.has(at, SIGNATURE)) {
            ByteSlice name = bytes.slice(at + 6, (bytes.u8(at + 6) + 2) & ~1);
            ByteSlice data = bytes.slice(at + 10 + name.length(), bytes.u32(at + 6 + name.length()));
            resources.putIfAbsent(bytes.u16(at + 4), new Resource(name, data));
            at += 10L + name.length() + data.length() + data.length() % 2;
        }
        return this;
    }

    /** Adds bare IPTC data, as TIFF stores it. */
    void addIptc(ByteSlice iim) {
        resources.put(IPTC, new Resource(new ByteSlice(new byte[2]), iim));
    }

    boolean hasIptc() {
        return resources.containsKey(IPTC);
    }

    /** Null if there is none. */
    public @Nullable ByteSlice removeIptc() {
        Resource iptc = resources.remove(IPTC);
        return iptc == null ? null : iptc.data();
    }

    boolean hasPaths() {
        return resources.keySet().stream().anyMatch(PhotoshopResources::isPath);
    }

    private static boolean isPath(int id) {
        return id >= FIRST_PATH && id <= LAST_PATH;
    }

    /**
     * Removes what is no longer true. Paths, guides and slices do not fit a picture that has been turned.
     *
     * @param onPicture is given the name of each further part that is removed because it may hold a picture
     */
    void removeOutdated(boolean turned, Consumer<String> onPicture) {
        for (int id : List.copyOf(resources.keySet())) {
            boolean placed = isPath(id) || id == GUIDES || id == SLICES;
            ByteSlice data = Objects.requireNonNull(resources.get(id)).data();
            if (OUTDATED.contains(id) || (turned && placed)) {
                resources.remove(id);
            } else if (id != IPTC && !placed && EmbeddedPictures.mayBeIn(data)) {
                resources.remove(id);
                onPicture.accept("Photoshop resource " + id);
            }
        }
        Resource iptc = resources.get(IPTC);
        ByteSlice kept = iptc == null ? null : withoutPreview(iptc.data(), onPicture);
        if (iptc != null && kept != null && kept.length() < iptc.data().length()) {
            addIptc(kept);
            resources.remove(IPTC_DIGEST);
        }
    }

    /** A dataset is a marker, its record, its number and a length (IPTC-IIM 4.2). 2:200 to 2:202 are a preview. */
    private static ByteSlice withoutPreview(ByteSlice iim, Consumer<String> onPicture) {
        ByteSink out = new ByteSink();
        long at = 0;
        while (at + 5 <= iim.length() && iim.u8(at) == IIM_MARKER) {
            int stated = iim.u16(at + 3);
            // With its top bit set, the field counts the bytes of a longer length.
            int more = stated < 0x8000 ? 0 : Math.min(4, stated & 0x7fff);
            long length = more == 0 ? stated : 0;
            for (int index = 0; index < more; index++) {
                length = length << 8 | iim.u8(at + 5 + index);
            }
            ByteSlice dataset = iim.slice(at, Math.min(5 + more + length, iim.length() - at));
            if (dataset.u8(1) != 2 || dataset.u8(2) < 200 || dataset.u8(2) > 202) {
                copyUnlessPicture(dataset, "IPTC dataset " + dataset.u8(1) + ":" + dataset.u8(2), out, onPicture);
            }
            at += dataset.length();
        }
        copyUnlessPicture(iim.from(at), "damaged IPTC data", out, onPicture);
        return out.toSlice();
    }

    private static void copyUnlessPicture(ByteSlice data, String name, ByteSink out, Consumer<String> onPicture) {
        if (EmbeddedPictures.mayBeIn(data)) {
            onPicture.accept(name);
        } else {
            out.put(data);
        }
    }

    public byte[] toBytes() {
        ByteSink out = new ByteSink();
        resources.forEach((id, resource) -> {
            out.latin1(SIGNATURE).u16(id).put(resource.name());
            out.u32(resource.data().length()).put(resource.data()).number(0, out.size() % 2);
        });
        return out.toByteArray();
    }
}
