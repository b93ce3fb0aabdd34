package dev.lensfx.depth;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.FocusSelector;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.system.Internal;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import java.util.List;

/**
 * How far away each pixel of a picture is. Immutable. The meaning of the values is detected, and can be overridden. Fit
 * the map to its picture, then choose a focus.
 *
 * <p>Focus values and ranges are in metres for a map of distances. For the other kinds they are the stored values,
 * which count from 0 to 1 in an integer file.
 */
public final class DepthMap {

    private final DepthPipeline depth;

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public DepthMap(DepthPipeline depth) {
        this.depth = depth;
    }

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public DepthPipeline pipeline() {
        return depth;
    }

    /** A map from a picture with one channel. To read a file, use {@code DepthMaps}. */
    public static DepthMap of(Image values) {
        return new DepthMap(new DepthPipeline(new StoredDepth(values, DepthMetadata.named("the depth map"))));
    }

    /** Says what the values mean. */
    public DepthMap kind(DepthKind kind) {
        return new DepthMap(depth.kind(kind));
    }

    /** Says that the values are distances, and how many metres one stored unit is: 0.001 for millimetres. */
    public DepthMap unit(double metres) {
        return new DepthMap(depth.unit(metres));
    }

    /** Says whether 0 is a value or a missing reading. */
    public DepthMap holes(Holes holes) {
        return new DepthMap(depth.holes(holes));
    }

    /** Fixes the range that is otherwise measured from the map. Values beyond it are clamped. */
    public DepthMap range(double near, double far) {
        return new DepthMap(depth.range(near, far, false));
    }

    /** Says whether {@link #fitTo} moves soft or misplaced edges onto the picture's. By default it does. */
    public DepthMap repair(Repair repair) {
        return new DepthMap(depth.repair(repair));
    }

    /** Takes the subject's outline from a matte, in place of a portrait's own. The matte is scaled to this map. */
    public DepthMap matte(Matte subject) {
        return new DepthMap(depth.matte(subject.source()));
    }

    /**
     * Scales the map to the picture, and moves its edges onto the picture's unless they are exact. Focus points and
     * radii are then in its pixels.
     */
    public DepthMap fitTo(Image picture) {
        return new DepthMap(depth.fitTo(picture));
    }

    /**
     * Takes the kind, the unit, the holes and the range from another map, so that the frames of a video do not flicker.
     */
    public DepthMap readLike(DepthMap other) {
        return new DepthMap(depth.readLike(other.depth));
    }

    /** The width in pixels, which after {@link #fitTo} is the picture's. */
    public int width() {
        return depth.width();
    }

    /** The height in pixels, which after {@link #fitTo} is the picture's. */
    public int height() {
        return depth.height();
    }

    /** Focuses on what is at this pixel, counted from the top left. */
    public Focus focusAt(int x, int y) {
        return new Focus(new FocusSelector(depth).focusAt(x, y));
    }

    /**
     * Like {@link #focusAt}, but a blur made with {@link Focus#radius} keeps the whole object at this pixel sharp, from
     * its front to its back. On the ground or a wall only one plane is sharp, as it always is with {@link Focus#lens}.
     */
    public Focus subjectAt(int x, int y) {
        return new Focus(new FocusSelector(depth).subjectAt(x, y));
    }

    /** Focuses at a distance or a stored value. A distance may be infinite. */
    public Focus focusOn(double value) {
        return new Focus(new FocusSelector(depth).focusOn(value));
    }

    /** Keeps everything between two distances or stored values sharp. */
    public Focus focusBetween(double near, double far) {
        return new Focus(new FocusSelector(depth).focusBetween(near, far));
    }

    /**
     * One moment of a focus pull between two distances or stored values, which runs evenly in disparity. The aperture
     * is the same throughout: a {@linkplain Focus#radius radius} is that of the most blurred pixel of the whole pull.
     *
     * @param progress from 0 to 1
     */
    public Focus focusPull(double from, double to, double progress) {
        return new Focus(new FocusSelector(depth).focusPull(from, to, progress));
    }

    /**
     * Focuses at the same depth as in another frame, which this map must be {@linkplain #readLike read like}. The
     * subject may have moved, so its whole depth is sharp in every part of the picture.
     */
    public Focus focusLike(Focus other) {
        return new Focus(other.plane().in(depth.disparity()));
    }

    /**
     * Focuses {@linkplain #subjectAt on the subject}. That is the matte's subject, if there is a matte. Otherwise it is
     * at the focus point, face or subject area that the file records, or else it is detected from depth and colour.
     * Without a matte, other members of the subject's group stay sharp too.
     */
    public Focus autoFocus() {
        return new Focus(new FocusSelector(depth).autoFocus());
    }

    /** How the values are interpreted; never {@link DepthKind#AUTO}. */
    public DepthKind kind() {
        return depth.disparity().encoding().storedKind();
    }

    /** One line on how the map is read, such as {@code distance in mm, 0.25 m to 3.1 m}. */
    public String describe() {
        return depth.disparity().describe();
    }

    /** What the user should know about this map; usually nothing. */
    public List<String> warnings() {
        return depth.warnings().stream().map(Message::library).toList();
    }

    /** The values as they are stored, in the map's own size. */
    public Image toImage() {
        return depth.stored().values();
    }

    /** The map as it is read, as a grey picture: white is the near end of its range, and black the far end. */
    public Image toNearWhite(SampleType type) {
        return depth.toNearWhite(type);
    }

    @Override
    public String toString() {
        return "DepthMap " + Text.size(width(), height());
    }
}
