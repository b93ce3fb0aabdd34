package dev.lensfx.studio;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.AncillaryData;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.GainMapConversion;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Overscan;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.RowBands;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Makes pictures smaller by averaging in linear light. An average of gamma-encoded values would dim small lights, which
 * the bokeh is made of. Each method returns a picture that fits already as it is.
 */
final class Downscale {
    private Downscale() {}

    /** For an export: with the picture's own sample type, colour space and gain map. */
    static Image keepingType(Image picture, int mostWidth, int mostHeight) {
        if (fits(picture, mostWidth, mostHeight)) {
            return picture;
        }
        Image small = toLinear(picture, mostWidth, mostHeight);
        small = small.type() == picture.type() ? small : ColourConversion.toType(small, picture.type());
        GainMap map = picture.metadata().gainMap();
        return map == null || !map.describes(picture)
                ? small
                : new GainMap(
                                Drawing.reduced(map.levels(), small.width(), small.height()),
                                map.scales(),
                                map.headroom())
                        .attachTo(small);
    }

    /** For a picture that is yet to be blurred: it keeps all its light, also what an HDR photo has above white. */
    static Image keepingLight(Image picture, int mostWidth, int mostHeight) {
        if (fits(picture, mostWidth, mostHeight)) {
            return picture;
        }
        Metadata metadata = picture.metadata();
        GainMap map = metadata.gainMap();
        if (map == null) {
            boolean encodedHdr = metadata.isHdr() && picture.type() != SampleType.FLOAT;
            Image small =
                    toLinear(encodedHdr ? ColourConversion.toLinearSrgb(picture) : picture, mostWidth, mostHeight);
            Overscan overscan = Overscan.of(picture);
            return overscan == null ? small : withOverscan(small, overscan);
        }
        GainMapConversion gains = new GainMapConversion(picture, map);
        Image light = toLinear(gains.light(), mostWidth, mostHeight);
        Image gain = toLinear(gains.gain(), mostWidth, mostHeight);
        Image ordinary = ColourConversion.toType(gains.ordinary(light, gain), picture.type());
        return gains.between(ordinary, light, map.isGrey(), SampleType.UINT16).attachTo(ordinary);
    }

    /** The overscan shrinks with its frame, to the nearest pixel. */
    private static Image withOverscan(Image small, Overscan overscan) {
        double scale = (double) small.width() / overscan.width();
        Image canvas = overscan.canvas();
        int left = (int) Math.round(scale * overscan.left());
        int top = (int) Math.round(scale * overscan.top());
        Size size = new Size(
                left + small.width() + Math.rint(scale * (canvas.width() - overscan.width() - overscan.left())),
                top + small.height() + Math.rint(scale * (canvas.height() - overscan.height() - overscan.top())));
        try (MatScope mats = new MatScope()) {
            Image shrunk = MatScope.toImage(mats.resize(mats.of(canvas), size, Imgproc.INTER_AREA));
            Overscan around = new Overscan(shrunk, left, top, small.width(), small.height());
            AncillaryData data = small.metadata().ancillary();
            return small.withMetadata(small.metadata().withAncillary(data.withExr(data.exr(), around)));
        }
    }

    static boolean fits(Image picture, int mostWidth, int mostHeight) {
        return picture.width() <= mostWidth && picture.height() <= mostHeight;
    }

    /** The box filter is separable. Strips are narrowed first, so the whole picture never exists as floats. */
    private static Image toLinear(Image picture, int mostWidth, int mostHeight) {
        double scale = Math.min((double) mostWidth / picture.width(), (double) mostHeight / picture.height());
        int width = (int) Math.max(1, Math.round(scale * picture.width()));
        int height = (int) Math.max(1, Math.round(scale * picture.height()));
        Metadata metadata = picture.metadata();
        // Colour under an alpha of 0 must not bleed in, unless it is a render's emission.
        boolean weighted = picture.hasAlpha() && !metadata.hasEmission();
        Image narrow = Pixels.blank(width, picture.height(), picture.channels(), SampleType.FLOAT);
        RowBands.fill(narrow, picture, (mats, band) -> {
            Mat stored = mats.rowsOf(picture, band.start, band.end);
            Mat linear = ColourConversion.convert(mats, stored, metadata, true, SampleType.FLOAT);
            return mats.resize(
                    weighted ? Alpha.premultiply(mats, linear) : linear,
                    new Size(width, stored.rows()),
                    Imgproc.INTER_AREA);
        });
        try (MatScope mats = new MatScope()) {
            Mat small = mats.resize(mats.of(narrow), new Size(width, height), Imgproc.INTER_AREA);
            return MatScope.toImage(weighted ? Alpha.straighten(mats, small) : small)
                    .withMetadata(metadata);
        }
    }
}
