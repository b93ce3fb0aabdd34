package dev.lensfx.depth;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.access.DepthWarnings;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.focus.Aim;
import dev.lensfx.internal.depth.focus.Subject;
import dev.lensfx.internal.depth.focus.SubjectDepth;
import dev.lensfx.internal.depth.reading.Guess;
import dev.lensfx.internal.depth.reading.Origin;
import dev.lensfx.internal.depth.reading.Reading;
import dev.lensfx.internal.depth.reading.Span;
import dev.lensfx.internal.depth.reading.Thumbnail;
import dev.lensfx.internal.depth.repair.MatteLayers;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.Place;
import dev.lensfx.internal.text.Message;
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
        DepthWarnings.DOOR.install(DepthMap::messages);
        DepthAccess.DOOR.install(new DepthAccess() {
            @Override
            public DepthMap of(StoredDepth stored) {
                return new DepthMap(stored);
            }

            @Override
            public Disparity disparityOf(DepthMap map) {
                return map.disparity();
            }
        });
    }

    /** Networks stretch a picture to their input size by up to about this much. */
    private static final double MOST_STRETCH = 1.25;

    private final StoredDepth stored;
    private final Image values;
    private final Origin origin;
    private final Guess guess;
    private final Disparity.Choices choices;
    private final @Nullable DepthMap model;
    private final @Nullable Matte matte;
    private @Nullable Disparity prepared;

    private DepthMap(StoredDepth stored) {
        this(stored, new Guess(stored.values(), stored.origin()), Disparity.Choices.OPEN, null, null);
    }

    private DepthMap(
            StoredDepth stored,
            Guess guess,
            Disparity.Choices choices,
            @Nullable DepthMap model,
            @Nullable Matte matte) {
        if (stored.values().channels() != 1) {
            throw new IllegalArgumentException(
                    "a depth map has one channel, not " + stored.values().channels());
        }
        this.stored = stored;
        this.guess = guess;
        this.values = stored.values();
        this.origin = stored.origin();
        this.choices = choices;
        this.model = model;
        this.matte = matte;
    }

    /** A map from a picture with one channel. To read a file, use {@code DepthMaps}. */
    public static DepthMap of(Image values) {
        return new DepthMap(new StoredDepth(values, Origin.named("the depth map")));
    }

    /** Says what the values mean. */
    public DepthMap kind(DepthKind kind) {
        return with(new Disparity.Choices(
                kind, choices.unit(), choices.holes(), choices.range(), choices.repair(), choices.picture()));
    }

    /** Says that the values are distances, and how many metres one stored unit is: 0.001 for millimetres. */
    public DepthMap unit(double metres) {
        return with(new Disparity.Choices(
                choices.kind(),
                DepthSettings.UNIT.check(metres),
                choices.holes(),
                choices.range(),
                choices.repair(),
                choices.picture()));
    }

    /** Says what 0 means. */
    public DepthMap holes(Holes holes) {
        return with(new Disparity.Choices(
                choices.kind(), choices.unit(), holes, choices.range(), choices.repair(), choices.picture()));
    }

    /** Fixes the range that is otherwise measured from the map. Values beyond it are clamped. */
    public DepthMap range(double near, double far) {
        if (!Double.isFinite(near) || Double.isNaN(far) || near == far) {
            throw new IllegalArgumentException("a depth range needs two different numbers");
        }
        Disparity.Range range = new Disparity.Range(near, far);
        return with(new Disparity.Choices(
                choices.kind(), choices.unit(), choices.holes(), range, choices.repair(), choices.picture()));
    }

    /** Says whether {@link #fitTo} moves soft or misplaced edges onto the picture's. By default it does. */
    public DepthMap repair(Repair repair) {
        return with(new Disparity.Choices(
                choices.kind(), choices.unit(), choices.holes(), choices.range(), repair, choices.picture()));
    }

    /** Takes the subject's outline from a matte, in place of a portrait's own. The matte is scaled to this map. */
    public DepthMap matte(Matte subject) {
        return new DepthMap(stored, guess, choices, model, subject);
    }

    /**
     * Scales the map to the picture, and moves its edges onto the picture's unless they are exact. Focus points and
     * radii are then in its pixels.
     */
    public DepthMap fitTo(Image picture) {
        return with(new Disparity.Choices(
                choices.kind(), choices.unit(), choices.holes(), choices.range(), choices.repair(), picture));
    }

    /**
     * Takes the kind, the unit, the holes and the range from another map, so that the frames of a film do not flicker.
     */
    public DepthMap readLike(DepthMap other) {
        return new DepthMap(stored, guess, choices, other, matte);
    }

    private DepthMap with(Disparity.Choices changed) {
        return new DepthMap(stored, guess, changed, model, matte);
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
        double disparity = disparity().at(x, y);
        return new Focus(disparity(), new Span(disparity, disparity), Aim.at(x, y, width(), height()));
    }

    /**
     * Like {@link #focusAt}, and a {@linkplain Focus#radius radius} then keeps the whole depth of the thing at this
     * pixel sharp. The ground and walls are no such thing, and a real lens has one plane.
     */
    public Focus subjectAt(int x, int y) {
        Focus plane = focusAt(x, y);
        MatteLayers layers = disparity().layers();
        return plane.keeping(
                layers != null && layers.covers(x, y)
                        ? layers.subject()
                        : SubjectDepth.around(disparity().field(), disparity().span(), x, y));
    }

    /** Focuses at a distance or a stored value. A distance may be infinite. */
    public Focus focusOn(double value) {
        return focusBetween(value, value);
    }

    /** Keeps everything between two distances or stored values sharp. */
    public Focus focusBetween(double near, double far) {
        return new Focus(disparity(), Span.between(disparityOf(near), disparityOf(far)), new Aim(""));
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
        return new Focus(
                disparity(), new Span(now, now), Span.between(disparityOf(from), disparityOf(to)), new Aim(""));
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

    /**
     * Focuses {@linkplain #subjectAt on the subject}: that of a matte, else where the file names a focus, a face or a
     * subject area, else the likely one.
     */
    public Focus autoFocus() {
        MatteLayers layers = disparity().layers();
        if (layers != null) {
            double middle = layers.subject().middle();
            return new Focus(disparity(), new Span(middle, middle), new Aim("on the matte")).keeping(layers.subject());
        }
        Place point = origin.focus();
        if (point == null) {
            Image picture = choices.picture();
            point = Subject.find(
                    new Thumbnail(disparity().field()),
                    disparity().span(),
                    picture == null ? null : Pixels.metadata(picture).subject());
        }
        return subjectAt(pixel(point.x(), width()), pixel(point.y(), height()));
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
        return disparity().describe();
    }

    /** What the user should know about this map; usually nothing. */
    public List<String> warnings() {
        List<String> texts = new ArrayList<>();
        for (Message warning : messages()) {
            texts.add(warning.library());
        }
        return List.copyOf(texts);
    }

    private List<Message> messages() {
        List<Message> warnings = new ArrayList<>(origin.warnings());
        Message doubt = model == null && choices.kind() == DepthKind.AUTO && Double.isNaN(choices.unit())
                ? guess.doubt()
                : null;
        if (doubt != null) {
            warnings.add(doubt);
        }
        double own = (double) values.width() / values.height();
        double fitted = (double) width() / height();
        double stretch = Math.max(own / fitted, fitted / own);
        String sizes = origin.name() + " is " + Text.size(values.width(), values.height()) + " but the picture is "
                + Text.size(width(), height());
        if (stretch > 1.05 && Math.abs(own * fitted - 1) < 0.03) {
            warnings.add(Message.of(sizes + ": it seems to be turned by 90 degrees"));
        } else if (stretch > MOST_STRETCH) {
            warnings.add(Message.of(sizes + ": it is stretched to fit, but may belong to another picture"));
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
            Disparity plain = Disparity.of(guess, choices, model == null ? null : model.disparity());
            Image own = choices.repair() == Repair.OFF || choices.picture() == null ? null : stored.matte();
            Matte subject = matte != null || own == null ? matte : Matte.of(own);
            prepared = subject == null
                    ? plain
                    : plain.under(subject.fitTo(plain.field()).coverage());
        }
        return prepared;
    }

    @Override
    public String toString() {
        return "DepthMap " + Text.size(width(), height());
    }
}
