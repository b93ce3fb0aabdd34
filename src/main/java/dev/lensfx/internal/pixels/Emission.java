package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/**
 * Emission is light where a premultiplied render's alpha is 0, such as a flame: it adds to the background and hides
 * nothing. All methods take float RGBA.
 */
public final class Emission {
    private Emission() {}

    public static float brightest(Image picture) {
        float[] values = (float[]) Pixels.array(picture);
        float brightest = 0;
        for (int at = 0; at < values.length; at += 4) {
            if (values[at + 3] == 0) {
                float light = Math.max(values[at], Math.max(values[at + 1], values[at + 2]));
                brightest = light > brightest ? light : brightest;
            }
        }
        return brightest;
    }

    /** The picture over black. */
    public static Image flattened(Image picture) {
        try (MatScope mats = new MatScope()) {
            return like(picture, Alpha.drop(mats, Alpha.premultiply(mats, mats.of(picture), true)));
        }
    }

    /** The emission alone, over black. */
    public static Image of(Image picture) {
        try (MatScope mats = new MatScope()) {
            return like(picture, Alpha.drop(mats, clearedWhereAlpha(mats, picture, Core.CMP_NE)));
        }
    }

    public static Image without(Image picture) {
        try (MatScope mats = new MatScope()) {
            return like(picture, clearedWhereAlpha(mats, picture, Core.CMP_EQ));
        }
    }

    /** Undoes {@link #of} and {@link #without}. */
    public static Image joined(Image rest, Image glow) {
        float[] light = (float[]) Pixels.array(glow);
        float[] own = (float[]) Pixels.array(rest);
        Image all = Pixels.blank(rest.width(), rest.height(), 4, SampleType.FLOAT);
        float[] values = (float[]) Pixels.array(all);
        for (int at = 0; at < values.length; at++) {
            float alpha = own[at | 3];
            values[at] = at % 4 == 3 ? alpha : own[at] + light[at / 4 * 3 + at % 4] / (alpha > 0 ? alpha : 1);
        }
        return all.withMetadata(rest.metadata());
    }

    private static Mat clearedWhereAlpha(MatScope mats, Image picture, int toZero) {
        Mat pixels = mats.own(mats.of(picture).clone());
        pixels.setTo(Scalar.all(0), mats.where(mats.channel(pixels, 3), toZero, 0));
        return pixels;
    }

    private static Image like(Image picture, Mat pixels) {
        return MatScope.toImage(pixels).withMetadata(picture.metadata());
    }
}
