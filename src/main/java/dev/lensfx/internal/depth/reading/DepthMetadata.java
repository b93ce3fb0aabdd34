package dev.lensfx.internal.depth.reading;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.text.Message;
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
 * @param focus where the camera focused, if it recorded that
 */
public record DepthMetadata(
        String name,
        DepthKind kind,
        double metresPerUnit,
        Holes holes,
        @Nullable NormalizedPoint focus,
        List<Message> warnings) {

    public static DepthMetadata named(String name) {
        return new DepthMetadata(name, DepthKind.AUTO, Double.NaN, Holes.AUTO, null, List.of());
    }

    public DepthMetadata stating(DepthKind statedKind, double statedUnit, Holes statedHoles) {
        return new DepthMetadata(name, statedKind, statedUnit, statedHoles, focus, warnings);
    }

    public DepthMetadata renamed(String other) {
        return new DepthMetadata(other, kind, metresPerUnit, holes, focus, warnings);
    }

    public DepthMetadata focusedAt(@Nullable NormalizedPoint point) {
        return new DepthMetadata(name, kind, metresPerUnit, holes, point, warnings);
    }

    public DepthMetadata warning(String text) {
        return warning(Message.of(text));
    }

    public DepthMetadata warning(Message text) {
        List<Message> all = new ArrayList<>(warnings);
        all.add(text);
        return new DepthMetadata(name, kind, metresPerUnit, holes, focus, List.copyOf(all));
    }
}
