package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.MinMax;
import dev.lensfx.internal.pixels.Strips;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** A matte in its picture's size, as floats that are exactly 1 in the solid subject and exactly 0 beside it. */
public final class AlphaMatte {
    /** Networks and JPEG leave this much noise in a matte's black and white. */
    private static final double NOISE = 0.02;

    private final Image shares;
    private final MinMax ends;

    public AlphaMatte(Image matte) {
        Strips.Mapped<MinMax> cleaned = Strips.map(matte, (mats, strip) -> {
            Imgproc.threshold(strip, strip, NOISE, 0, Imgproc.THRESH_TOZERO);
            strip.setTo(Scalar.all(1), mats.where(strip, Core.CMP_GT, 1 - NOISE));
            return MinMax.of(strip);
        });
        this.shares = cleaned.picture();
        this.ends = MinMax.ofAll(cleaned.findings());
    }

    Image shares() {
        return shares;
    }

    /** Whether it shows both a subject and something else. */
    public boolean hasOutline() {
        return ends.min() < 0.5 && ends.max() > 0.5;
    }

    /** The circle of confusion for a sharp subject in front of a background with this radius, in pixels. */
    public CocMap before(double radius) {
        Image radii = Strips.map(shares, (mats, strip) -> {
                    mats.where(strip, Core.CMP_LT, 1).convertTo(strip, CvType.CV_32F, radius / 255);
                    return 0;
                })
                .picture();
        CocMap blur = CocMap.adopt(radii, ends.max() < 1 ? radius : 0, ends.min() < 1 ? radius : 0, radius);
        return blur.withMatte(shares);
    }
}
