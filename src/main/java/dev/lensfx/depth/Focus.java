package dev.lensfx.depth;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.depth.CircleOfConfusion;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.setting.SettingValues;

/** A depth map with its focus chosen. Immutable. {@link #radius} or {@link #lens} turns it into a blur map. */
public final class Focus {

    private final FocalPlane plane;

    Focus(FocalPlane plane) {
        this.plane = plane;
    }

    FocalPlane plane() {
        return plane;
    }

    /** The distance or stored value that is in focus. */
    public double value() {
        return plane.value();
    }

    /** Keeps a band this deep sharp, half in front of the focus and half behind; in the units of {@link #value}. */
    public Focus band(double depth) {
        return new Focus(plane.band(depth));
    }

    /** The same focus with only one plane sharp, as with a real lens, and not the subject's whole depth. */
    public Focus withoutSubject() {
        return new Focus(plane.withoutSubject());
    }

    /** Scales the blur in front of the focus; 0 keeps the foreground sharp. */
    public Focus nearBlur(double factor) {
        return new Focus(plane.nearBlur(factor));
    }

    /** Scales the blur behind the focus; 0 keeps the background sharp. */
    public Focus farBlur(double factor) {
        return new Focus(plane.farBlur(factor));
    }

    /** The blur in which the most blurred depth of the map's range has this radius, in pixels. */
    public BlurMap radius(double pixels) {
        return new BlurMap(new CircleOfConfusion(plane).forRadius(pixels));
    }

    /**
     * The blur in which the far end of the map's range has this radius, in pixels. The near field is limited to the
     * same radius.
     */
    public BlurMap backgroundRadius(double pixels) {
        return new BlurMap(new CircleOfConfusion(plane).forBackgroundRadius(pixels));
    }

    /** The blur of a real lens on a full-frame sensor, 36 mm wide. */
    public BlurMap lens(double focalLengthMm, double fNumber) {
        return lens(focalLengthMm, fNumber, SettingValues.NONE.get(DepthSettings.SENSOR_WIDTH));
    }

    /**
     * The blur of a real lens.
     *
     * @param sensorWidthMm the side of the sensor that the picture's longer side spans
     * @throws IllegalArgumentException if the map does not hold distances with a unit
     */
    public BlurMap lens(double focalLengthMm, double fNumber, double sensorWidthMm) {
        return new BlurMap(new CircleOfConfusion(plane).forLens(focalLengthMm, fNumber, sensorWidthMm));
    }

    /**
     * A mask for {@code MixBlur}: black within one distance of the focus, white beyond another, and a smooth step
     * between. Both are in the units of {@link #value}.
     */
    public Mask mask(double sharpWithin, double blurredBeyond) {
        return Mask.of(new CircleOfConfusion(plane).mixMask(sharpWithin, blurredBeyond));
    }

    /** One line on where the focus is, such as {@code 0.392 m at 985,540}. */
    public String describe() {
        return plane.describe();
    }

    @Override
    public String toString() {
        return "Focus " + describe();
    }
}
