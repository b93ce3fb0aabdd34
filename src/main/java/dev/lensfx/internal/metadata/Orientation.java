package dev.lensfx.internal.metadata;

import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.pixels.NormalizedRect;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** What to do to stored pixels to show them: transpose first, then mirror. */
public record Orientation(boolean transposed, boolean mirrorsX, boolean mirrorsY) {
    public static final Orientation UPRIGHT = new Orientation(false, false, false);

    /** EXIF's tag 274. Viewers ignore a value that is not 1 to 8. */
    public static Orientation ofTag(long tag) {
        return new Orientation(
                tag >= 5 && tag <= 8,
                tag == 2 || tag == 3 || tag == 6 || tag == 7,
                tag == 3 || tag == 4 || tag == 7 || tag == 8);
    }

    public boolean isUpright() {
        return !transposed && !mirrorsX && !mirrorsY;
    }

    public int tag() {
        return (transposed ? 5 : 1) + (mirrorsY ? (mirrorsX ? 2 : 3) : (mirrorsX ? 1 : 0));
    }

    public Mat show(MatScope mats, Mat stored) {
        Mat shown = transposed ? mats.own(stored.t()) : stored;
        if (!mirrorsX && !mirrorsY) {
            return shown;
        }
        Mat mirrored = mats.empty();
        Core.flip(shown, mirrored, mirrorsX && mirrorsY ? -1 : mirrorsX ? 1 : 0);
        return mirrored;
    }

    public NormalizedPoint show(NormalizedPoint stored) {
        double x = transposed ? stored.y() : stored.x();
        double y = transposed ? stored.x() : stored.y();
        return new NormalizedPoint(mirrorsX ? 1 - x : x, mirrorsY ? 1 - y : y);
    }

    public NormalizedRect show(NormalizedRect stored) {
        return new NormalizedRect(
                show(stored.centre()),
                transposed ? stored.height() : stored.width(),
                transposed ? stored.width() : stored.height());
    }
}
