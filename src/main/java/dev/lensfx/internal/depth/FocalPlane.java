package dev.lensfx.internal.depth;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.setting.SettingValues;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What is in focus in a disparity map. {@link CircleOfConfusion} turns it into radii, and {@code Focus} wraps it.
 *
 * @param sharp the plane of focus, or the band around it that the user has asked for
 * @param kept the range that gets radius 0: {@code sharp}, widened to the subject's whole depth if there is one
 * @param footprint narrows {@code kept} away from the subject. A video has none, since it would flicker
 * @param travel the disparities that a focus pull passes through; otherwise just the plane's
 * @param nearScale a factor on the blur of the near field
 * @param farScale a factor on the blur of the far field
 */
public record FocalPlane(
        DisparityMap disparity,
        DisparityRange sharp,
        DisparityRange kept,
        @Nullable SubjectFootprint footprint,
        DisparityRange travel,
        FocusPoint point,
        double nearScale,
        double farScale) {
    public FocalPlane(DisparityMap disparity, DisparityRange sharp, FocusPoint point) {
        this(disparity, sharp, new DisparityRange(sharp.middle(), sharp.middle()), point);
    }

    FocalPlane(DisparityMap disparity, DisparityRange sharp, DisparityRange travel, FocusPoint point) {
        this(
                disparity,
                sharp,
                sharp,
                null,
                travel,
                point,
                SettingValues.NONE.get(DepthSettings.NEAR_BLUR),
                SettingValues.NONE.get(DepthSettings.FAR_BLUR));
    }

    /** A focus on the middle of a subject, which keeps all of it sharp. */
    public static FocalPlane onSubject(DisparityMap map, DisparityRange subject, String words) {
        return new FocalPlane(map, new DisparityRange(subject.middle(), subject.middle()), new FocusPoint(words))
                .keeping(subject);
    }

    public double value() {
        return disparity.encoding().valueOf(sharp.middle());
    }

    public FocalPlane band(double depth) {
        if (!(depth >= 0 && Double.isFinite(depth))) {
            throw new IllegalArgumentException("the depth of the focus band must be 0 or more");
        }
        DepthEncoding encoding = disparity.encoding();
        double lower = value() - depth / 2;
        if (encoding.kind() == DepthKind.DISTANCE) {
            lower = Math.max(lower, 1e-9);
        }
        DisparityRange band =
                DisparityRange.between(encoding.disparityOf(lower), encoding.disparityOf(value() + depth / 2));
        return new FocalPlane(
                disparity, band.including(sharp), band.including(sharp), null, travel, point, nearScale, farScale);
    }

    public FocalPlane withoutSubject() {
        return keeping(sharp);
    }

    FocalPlane keeping(DisparityRange subject) {
        return new FocalPlane(disparity, sharp, subject.including(sharp), null, travel, point, nearScale, farScale);
    }

    FocalPlane keeping(SubjectFootprint subject) {
        return new FocalPlane(disparity, sharp, subject.range(), subject, travel, point, nearScale, farScale);
    }

    /** What the user has painted is sharp in all of the range, wherever it lies. */
    FocalPlane sparing(@Nullable DepthPaint paint) {
        return footprint == null || paint == null ? this : keeping(footprint.sparing(paint));
    }

    public FocalPlane nearBlur(double factor) {
        return new FocalPlane(
                disparity, sharp, kept, footprint, travel, point, DepthSettings.NEAR_BLUR.check(factor), farScale);
    }

    public FocalPlane farBlur(double factor) {
        return new FocalPlane(
                disparity, sharp, kept, footprint, travel, point, nearScale, DepthSettings.FAR_BLUR.check(factor));
    }

    public String describe() {
        DepthEncoding encoding = disparity.encoding();
        String depth = encoding.describeValue(encoding.valueOf(kept.near()));
        if (kept.width() > 0) {
            depth += " to " + encoding.describeValue(encoding.valueOf(kept.far()));
        }
        return (depth + " " + point.words()).strip();
    }

    /** The same focus in another map. */
    public FocalPlane in(DisparityMap other) {
        return new FocalPlane(other, sharp, kept, null, travel, new FocusPoint(""), nearScale, farScale);
    }

    /** The same focus in another map of the same picture, in the same units. */
    public FocalPlane over(DisparityMap map) {
        return new FocalPlane(map, sharp, kept, footprint, travel, point, nearScale, farScale);
    }

    /** The same focus in a map with another scale. {@code change} converts this map's disparities to that one's. */
    public FocalPlane moved(DisparityMap map, DoubleUnaryOperator change) {
        UnaryOperator<DisparityRange> moved =
                range -> new DisparityRange(change.applyAsDouble(range.far()), change.applyAsDouble(range.near()));
        return new FocalPlane(
                map, moved.apply(sharp), moved.apply(kept), null, moved.apply(travel), point, nearScale, farScale);
    }

    /**
     * The focus on its way to another, in that one's map. The travel grows to take in the target's, which closes the
     * aperture if the target needs that. With the root, the two sides of the pull change their blur at the same pace.
     */
    public FocalPlane pulledTo(FocalPlane target, double share) {
        return new FocalPlane(
                target.disparity,
                sharp.towards(target.sharp, share),
                kept.towards(target.kept, share),
                null,
                travel.towards(travel.including(target.travel), Math.sqrt(share)),
                target.point,
                target.nearScale,
                target.farScale);
    }

    /** This focus and its map's range, without the map's memory. The result puts them into a map in the same units. */
    public Function<DisparityMap, FocalPlane> detached() {
        FocalPlane small = over(disparity.withoutPixels());
        return map -> small.over(map.withRange(small.disparity.range()));
    }

    FocalPlane at(FocusPoint other) {
        return new FocalPlane(disparity, sharp, kept, footprint, travel, other, nearScale, farScale);
    }
}
