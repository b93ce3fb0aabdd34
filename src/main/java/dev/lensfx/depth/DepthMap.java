package dev.lensfx.depth;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.focus.Subject;
import dev.lensfx.internal.depth.reading.Origin;
import dev.lensfx.internal.depth.reading.Reading;
import dev.lensfx.internal.depth.reading.Span;
import dev.lensfx.internal.depth.reading.Thumbnail;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.pixels.Place;
import dev.lensfx.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * How far away each pixel of a picture is. Immutable: say how to read it if the guess is wrong, fit it to the picture,
 * then focus it.
 *
 * <p>Focus values and ranges are in metres for a map of distances. For the other kinds they are the stored values,
 * which count from 0 to 1 in an integer file.
 */
public final class DepthMap {
    static {
        DepthAccess.DOOR.install(new DepthAccess() {
            @Override
            public DepthMap of(StoredDepth stored) {
                return DepthMap.of(stored.values(), stored.origin());
            }

            @Override
            public Disparity disparityOf(DepthMap map) {
                return map.disparity();
            }
        });
    }

    /** Networks stretch a picture to their input size by up to about this much. */
    private static final double MOST_STRETCH = 1.25;

    private final Image values;
    private final Origin origin;
    private final Disparity.Choices choices;
    private final @Nullable DepthMap model;
    private @Nullable Disparity prepared;

    private DepthMap(Image values, Origin origin, Disparity.Choices choices, @Nullable DepthMap model) {
        this.values = values;
        this.origin = origin;
        this.choices = choices;
        this.model = model;
    }

    /** A map from a picture with one channel. To read a file, use {@code DepthMaps}. */
    public static DepthMap of(Image values) {
        return of(values, Origin.named("the depth map"));
    }

    private static DepthMap of(Image values, Origin origin) {
        if (values.channels() != 1) {
            throw new IllegalArgumentException("a depth map has one channel, not " + values.channels());
        }
        return new DepthMap(
                values, origin, new Disparity.Choices(DepthKind.AUTO, Double.NaN, Holes.AUTO, null, null), null);
    }

    /** Says what the values mean. */
    public DepthMap kind(DepthKind kind) {
        return with(new Disparity.Choices(kind, choices.unit(), choices.holes(), choices.range(), choices.picture()));
    }

    /** Says that the values are distances, and how many metres one stored unit is: 0.001 for millimetres. */
    public DepthMap unit(double metres) {
        return with(new Disparity.Choices(
                choices.kind(), DepthSettings.UNIT.check(metres), choices.holes(), choices.range(), choices.picture()));
    }

    /** Says what 0 means. */
    public DepthMap holes(Holes holes) {
        return with(new Disparity.Choices(choices.kind(), choices.unit(), holes, choices.range(), choices.picture()));
    }

    /** Fixes the range that is otherwise measured from the map. Values beyond it are clamped. */
    public DepthMap range(double near, double far) {
        if (!Double.isFinite(near) || Double.isNaN(far) || near == far) {
            throw new IllegalArgumentException("a depth range needs two different numbers");
        }
        Disparity.Range range = new Disparity.Range(near, far);
        return with(new Disparity.Choices(choices.kind(), choices.unit(), choices.holes(), range, choices.picture()));
    }

    /** Scales the map to the picture, along the picture's edges. Focus points and radii are then in its pixels. */
    public DepthMap fitTo(Image picture) {
        return with(new Disparity.Choices(choices.kind(), choices.unit(), choices.holes(), choices.range(), picture));
    }

    /**
     * Takes the kind, the unit, the holes and the range from another map, so that the frames of a film do not flicker.
     */
    public DepthMap readLike(DepthMap other) {
        return new DepthMap(values, origin, choices, other);
    }

    private DepthMap with(Disparity.Choices changed) {
        return new DepthMap(values, origin, changed, model);
    }

    /** The width in pixels, which after {@link #fitTo} is the picture's. */
    public int width() {
        Image picture = choices.picture();
        return (picture == null ? values : picture).width();
    }

    /** The height in pixels, which after {@link #fitTo} is the picture's. */
    public int height() {
        Image picture = choices.picture();
        return (picture == null ? values : picture).height();
    }

    /** Focuses on what is at this pixel, counted from the top left. */
    public Focus focusAt(int x, int y) {
        if (x < 0 || y < 0 || x >= width() || y >= height()) {
            throw new IllegalArgumentException(
                    "the focus " + x + "," + y + " is outside the picture, which is " + Text.size(width(), height()));
        }
        double disparity = disparity().field().sample(x, y, 0);
        return new Focus(disparity(), new Span(disparity, disparity), "at " + x + "," + y);
    }

    /** Focuses at a distance or a stored value. A distance may be infinite. */
    public Focus focusOn(double value) {
        return focusBetween(value, value);
    }

    /** Keeps everything between two distances or stored values sharp. */
    public Focus focusBetween(double near, double far) {
        return new Focus(disparity(), Span.between(disparityOf(near), disparityOf(far)), "");
    }

    /**
     * One moment of a focus pull between two distances or stored values, which runs evenly in disparity. The aperture
     * is the same throughout: a {@linkplain Focus#radius radius} is that of the most blurred pixel of the whole pull.
     *
     * @param progress from 0 to 1
     */
    public Focus focusPull(double from, double to, double progress) {
        if (!(progress >= 0 && progress <= 1)) {
            throw new IllegalArgumentException("progress must be from 0 to 1, not " + Text.number(progress));
        }
        double now = (1 - progress) * disparityOf(from) + progress * disparityOf(to);
        return new Focus(disparity(), new Span(now, now), Span.between(disparityOf(from), disparityOf(to)), "");
    }

    /** Focuses at the same depth as in another frame, which this map must be {@linkplain #readLike read like}. */
    public Focus focusLike(Focus other) {
        return other.in(disparity());
    }

    private double disparityOf(double value) {
        Reading reading = disparity().reading();
        boolean distance = reading.kind() == DepthKind.DISTANCE;
        boolean unitRange = !distance && values.type() != SampleType.FLOAT;
        if (!(distance ? value > 0 : unitRange ? value >= 0 && value <= 1 : Double.isFinite(value))) {
            throw new IllegalArgumentException("cannot focus at " + Text.number(value) + ": the map is read as "
                    + reading.describeKind() + (unitRange ? ", with values from 0 to 1" : ""));
        }
        return reading.disparityOf(value);
    }

    /** Focuses where the camera did, if the file says so, and otherwise on the likely subject. */
    public Focus autoFocus() {
        Place point = origin.focus();
        if (point == null) {
            point = Subject.find(new Thumbnail(disparity().field()), disparity().span());
        }
        return focusAt(pixel(point.x(), width()), pixel(point.y(), height()));
    }

    private static int pixel(double fraction, int length) {
        return (int) Math.max(0, Math.min(length - 1, fraction * length));
    }

    /** How the values are taken; never {@link DepthKind#AUTO}. */
    public DepthKind kind() {
        return disparity().reading().kind();
    }

    /** One line on how the map is read, such as {@code distance in mm, 0.25 m to 3.1 m}. */
    public String describe() {
        Disparity disparity = disparity();
        String holes = disparity.holes() == 0 ? "" : ", " + Text.number(100 * disparity.holes(), 2) + " % holes filled";
        return disparity.reading().describeKind() + ", " + String.join(" to ", disparity.describeRange()) + holes;
    }

    /** What the user should know about this map; usually nothing. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(origin.warnings());
        double own = (double) values.width() / values.height();
        double fitted = (double) width() / height();
        double stretch = Math.max(own / fitted, fitted / own);
        String sizes = origin.name() + " is " + Text.size(values.width(), values.height()) + " but the picture is "
                + Text.size(width(), height());
        if (stretch > 1.05 && Math.abs(own * fitted - 1) < 0.03) {
            warnings.add(sizes + ": it seems to be turned by 90 degrees");
        } else if (stretch > MOST_STRETCH) {
            warnings.add(sizes + ": it is stretched to fit, but may belong to another picture");
        }
        return List.copyOf(warnings);
    }

    /** The values as they are stored, in the map's own size. */
    public Image toImage() {
        return values;
    }

    /** The map as it is read, as a grey picture: white is the near end of its range, and black the far end. */
    public Image toNearWhite(SampleType type) {
        Span span = disparity().span();
        double scale = 1 / Math.max(span.width(), 1e-20);
        try (Mats mats = new Mats()) {
            Mat unit = mats.clamp(mats.floats(mats.of(disparity().field()), scale, -span.far() * scale), 0, 1);
            return Mats.toImage(mats.convert(unit, Mats.depthOf(type), type.white(), 0));
        }
    }

    private synchronized Disparity disparity() {
        if (prepared == null) {
            prepared = Disparity.of(values, origin, choices, model == null ? null : model.disparity());
        }
        return prepared;
    }

    @Override
    public String toString() {
        return "DepthMap " + Text.size(width(), height());
    }
}
