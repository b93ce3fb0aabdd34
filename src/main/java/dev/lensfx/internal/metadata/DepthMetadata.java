package dev.lensfx.internal.metadata;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.system.Message;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of its depth map, apart from the values.
 *
 * @param name the file's name, which may hint at the kind
 * @param kind {@code AUTO} unless the format states it
 * @param metresPerUnit NaN unless the format states it; 0 if it states that there is no scale
 * @param holes {@code AUTO} unless the format states it
 * @param pass whether it is the Z of an EXR
 * @param focus where the camera focused, if it recorded that
 */
public record DepthMetadata(
        String name,
        DepthKind kind,
        double metresPerUnit,
        Holes holes,
        ZPass pass,
        @Nullable NormalizedPoint focus,
        List<Message> warnings) {
    /** OpenEXR defines Z as a distance, but some programs store its inverse or its negative there. */
    public enum ZPass {
        NONE,
        /** A render's. */
        BESIDE_COLOURS,
        /** The file's only channel, under which video depth networks save their output too. */
        ALONE
    }

    public DepthMetadata asZ(ZPass z) {
        return new DepthMetadata(name, kind, 1, Holes.NONE, z, focus, warnings);
    }

    public static DepthMetadata named(String name) {
        return new DepthMetadata(name, DepthKind.AUTO, Double.NaN, Holes.AUTO, ZPass.NONE, null, List.of());
    }

    public DepthMetadata stating(DepthKind statedKind, double statedUnit, Holes statedHoles) {
        return new DepthMetadata(name, statedKind, statedUnit, statedHoles, pass, focus, warnings);
    }

    public DepthMetadata renamed(String other) {
        return new DepthMetadata(other, kind, metresPerUnit, holes, pass, focus, warnings);
    }

    public DepthMetadata focusedAt(@Nullable NormalizedPoint point) {
        return new DepthMetadata(name, kind, metresPerUnit, holes, pass, point, warnings);
    }

    public DepthMetadata warning(String text) {
        return warning(Message.of(text));
    }

    public DepthMetadata warning(Message text) {
        List<Message> all = new ArrayList<>(warnings);
        all.add(text);
        return new DepthMetadata(name, kind, metresPerUnit, holes, pass, focus, List.copyOf(all));
    }
}
