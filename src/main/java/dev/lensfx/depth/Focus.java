package dev.lensfx.depth;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.FocusAccess;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.focus.Aim;
import dev.lensfx.internal.depth.reading.Extremes;
import dev.lensfx.internal.depth.reading.Reading;
import dev.lensfx.internal.depth.reading.Span;
import dev.lensfx.internal.depth.repair.MatteLayers;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.opencv.Strips;
import dev.lensfx.internal.pixels.Place;
import dev.lensfx.internal.pixels.Radii;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Text;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** A depth map with its focus chosen. Immutable. {@link #radius} or {@link #lens} turns it into a blur map. */
public final class Focus {

    static {
        FocusAccess.DOOR.install(new FocusAccess() {
            @Override
            public Disparity mapOf(Focus focus) {
                return focus.disparity;
            }

            @Override
            public Place pointOf(Focus focus) {
                return focus.aim.place();
            }

            @Override
            public Span keptBy(Focus focus) {
                return focus.kept;
            }

            @Override
            public Focus moved(Focus focus, Disparity map, DoubleUnaryOperator change) {
                UnaryOperator<Span> moved =
                        span -> new Span(change.applyAsDouble(span.far()), change.applyAsDouble(span.near()));
                return new Focus(
                        map,
                        moved.apply(focus.sharp),
                        moved.apply(focus.kept),
                        moved.apply(focus.travel),
                        focus.aim,
                        focus.nearScale,
                        focus.farScale);
            }

            @Override
            public Focus keeping(Disparity map, Span kept, String words) {
                return new Focus(map, new Span(kept.middle(), kept.middle()), new Aim(words)).keeping(kept);
            }
        });
    }

    private static final double NEGLIGIBLE_RADIUS = 1e-4;
    private static final Message UNIT = Message.option("depth-unit", "DepthMap.unit");

    private final Disparity disparity;
    private final Span sharp;
    /** What a radius keeps sharp: the same, or the whole depth of a subject. */
    private final Span kept;
    /** The depths that the focus visits in a pull; otherwise just its own. */
    private final Span travel;

    private final Aim aim;
    private final double nearScale;
    private final double farScale;

    Focus(Disparity disparity, Span sharp, Aim aim) {
        this(disparity, sharp, new Span(sharp.middle(), sharp.middle()), aim);
    }

    Focus(Disparity disparity, Span sharp, Span travel, Aim aim) {
        this(
                disparity,
                sharp,
                sharp,
                travel,
                aim,
                Values.NONE.get(DepthSettings.NEAR_BLUR),
                Values.NONE.get(DepthSettings.FAR_BLUR));
    }

    private Focus(Disparity disparity, Span sharp, Span kept, Span travel, Aim aim, double nearScale, double farScale) {
        this.disparity = disparity;
        this.sharp = sharp;
        this.kept = kept;
        this.travel = travel;
        this.aim = aim;
        this.nearScale = nearScale;
        this.farScale = farScale;
    }

    /** The distance or stored value that is in focus. */
    public double value() {
        return disparity.reading().valueOf(sharp.middle());
    }

    /** Keeps a band this deep sharp, half in front of the focus and half behind; in the units of {@link #value}. */
    public Focus band(double depth) {
        if (!(depth >= 0 && Double.isFinite(depth))) {
            throw new IllegalArgumentException("the depth of the focus band must be 0 or more");
        }
        Reading reading = disparity.reading();
        double lower = value() - depth / 2;
        if (reading.kind() == DepthKind.DISTANCE) {
            lower = Math.max(lower, 1e-9);
        }
        Span band = Span.between(reading.disparityOf(lower), reading.disparityOf(value() + depth / 2));
        return new Focus(disparity, band.including(sharp), band.including(sharp), travel, aim, nearScale, farScale);
    }

    /** The same focus without the depth of its subject, as a real lens has it. */
    public Focus withoutSubject() {
        return keeping(sharp);
    }

    Focus keeping(Span subject) {
        return new Focus(disparity, sharp, subject.including(sharp), travel, aim, nearScale, farScale);
    }

    /** Scales the blur in front of the focus; 0 keeps the foreground sharp. */
    public Focus nearBlur(double factor) {
        return new Focus(disparity, sharp, kept, travel, aim, DepthSettings.NEAR_BLUR.check(factor), farScale);
    }

    /** Scales the blur behind the focus; 0 keeps the background sharp. */
    public Focus farBlur(double factor) {
        return new Focus(disparity, sharp, kept, travel, aim, nearScale, DepthSettings.FAR_BLUR.check(factor));
    }

    /** The blur in which the most blurred depth of the map's range has this radius, in pixels. */
    public BlurMap radius(double pixels) {
        double widest = widestDefocus();
        return blurMap(widest > 0 ? Radii.RADIUS.check(pixels) / widest : 0, pixels);
    }

    /** The blur of a real lens on a full-frame sensor, 36 mm wide. */
    public BlurMap lens(double focalLengthMm, double fNumber) {
        return lens(focalLengthMm, fNumber, Values.NONE.get(DepthSettings.SENSOR_WIDTH));
    }

    /**
     * The blur of a real lens.
     *
     * @param sensorWidthMm the side of the sensor that the picture's longer side spans
     * @throws IllegalArgumentException if the map does not hold distances with a unit
     */
    public BlurMap lens(double focalLengthMm, double fNumber, double sensorWidthMm) {
        if (!disparity.reading().isMetric()) {
            throw Misuse.of(
                    "a real lens needs distances in metres, but the map is read as "
                            + disparity.reading().describeKind() + ". Give a radius instead (",
                    Message.option("radius", "Focus.radius"),
                    "), or the unit if it holds distances (",
                    UNIT,
                    ").");
        }
        double focalLength = DepthSettings.FOCAL_LENGTH.check(focalLengthMm) / 1000;
        if (value() <= focalLength) {
            throw Misuse.of(
                    "a " + Text.number(focalLengthMm) + " mm lens cannot focus at " + Text.number(value(), 3)
                            + " m; check the depth's unit (",
                    UNIT,
                    ")");
        }
        // Thin lens: c = f² / (2 N (z_f - f)) · (z - z_f) / z, which is linear in the disparity d = 1 / z.
        double pixelsPerMetre =
                Math.max(disparity.field().width(), disparity.field().height())
                        / (DepthSettings.SENSOR_WIDTH.check(sensorWidthMm) / 1000);
        double gain = pixelsPerMetre
                * focalLength
                * focalLength
                / (2 * DepthSettings.F_NUMBER.check(fNumber) * (1 - focalLength * sharp.middle()));
        Focus plane = withoutSubject();
        double largest = gain * plane.widestDefocus();
        if (largest > Radii.LARGEST) {
            throw Misuse.of(
                    "this lens blurs by " + Text.number(largest, 4) + " pixels, and the most is " + Radii.LARGEST
                            + "; check the depth's unit (",
                    UNIT,
                    "), or stop down");
        }
        // Small things beyond the measured range keep their true blur; wild readings must not cost a huge one.
        return plane.blurMap(gain, Math.max(4 * largest, 64));
    }

    /**
     * A mask for {@code MixBlur}: black within one distance of the focus, white beyond another, and a smooth step
     * between. Both are in the units of {@link #value}.
     */
    public Mask mask(double sharpWithin, double blurredBeyond) {
        if (!(sharpWithin >= 0 && blurredBeyond > sharpWithin)) {
            throw Misuse.of(
                    Message.option("blurred-beyond", "blurredBeyond"),
                    " must be more than ",
                    Message.option("sharp-within", "sharpWithin"),
                    ", which must be 0 or more");
        }
        try (Mats mats = new Mats()) {
            Mat values = mats.of(disparity.field());
            double focus = sharp.middle();
            if (disparity.reading().kind() == DepthKind.DISTANCE) {
                Core.divide(1, mats.clamp(values, 1e-12, Float.MAX_VALUE), values);
                focus = Math.min(value(), 1e12);
            }
            double scale = 1 / (blurredBeyond - sharpWithin);
            Mat t = mats.clamp(
                    mats.floats(mats.abs(mats.floats(values, 1, -focus)), scale, -sharpWithin * scale), 0, 1);
            return Mask.of(Mats.toImage(mats.multiply(mats.multiply(t, t), mats.floats(t, -2, 3))));
        }
    }

    /** The same focus in another map. */
    Focus in(Disparity other) {
        return new Focus(other, sharp, kept, travel, new Aim(""), nearScale, farScale);
    }

    private double widestDefocus() {
        Span span = disparity.span();
        double inFront = span.near() - kept.near() + (sharp.middle() - travel.far());
        double behind = kept.far() - span.far() + (travel.near() - sharp.middle());
        return Math.max(0, Math.max(inFront, behind));
    }

    private BlurMap blurMap(double gain, double limit) {
        MatteLayers layers = disparity.layers();
        return layers == null
                ? radiiOf(disparity.field(), gain, limit)
                : layers.blurMap(field -> radiiOf(field, gain, limit));
    }

    private BlurMap radiiOf(Image field, double gain, double limit) {
        Strips.Mapped<Extremes> radii = Strips.map(field, (mats, strip) -> {
            toRadii(mats, strip, gain, limit);
            return Extremes.of(strip);
        });
        Extremes ends = Extremes.ofAll(radii.findings());
        return Radii.adopt(radii.picture(), ends.min(), ends.max(), 0);
    }

    /** From disparity, in aim. */
    private void toRadii(Mats mats, Mat field, double gain, double limit) {
        // Subtracting before scaling leaves exactly 0 in the focus.
        Mat behind = mats.floats(field, -1, (float) kept.far());
        field.convertTo(field, -1, 1, -(float) kept.near());
        toRadii(behind, gain * farScale, limit * farScale);
        toRadii(field, gain * nearScale, limit * nearScale);
        Core.subtract(behind, field, field);
    }

    /** From the defocus on one side, in aim; what is negative lies on the other. */
    private static void toRadii(Mat defocus, double gain, double limit) {
        defocus.convertTo(defocus, -1, gain);
        // A focus that was given as a number is only within rounding of the map's value for it.
        Imgproc.threshold(defocus, defocus, NEGLIGIBLE_RADIUS, 0, Imgproc.THRESH_TOZERO);
        Imgproc.threshold(defocus, defocus, Math.min(Radii.LARGEST, limit), 0, Imgproc.THRESH_TRUNC);
    }

    /** One line on where the focus is, such as {@code 0.392 m at 985,540}. */
    public String describe() {
        Reading reading = disparity.reading();
        String depth = reading.describeValue(reading.valueOf(kept.near()));
        if (kept.width() > 0) {
            depth += " to " + reading.describeValue(reading.valueOf(kept.far()));
        }
        return (depth + " " + aim.words()).strip();
    }

    @Override
    public String toString() {
        return "Focus " + describe();
    }
}
