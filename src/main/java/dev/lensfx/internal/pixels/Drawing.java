package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Converts, resizes, crops and labels pictures for display. */
public final class Drawing {
    /** Pixels between the parts of a sheet. */
    public static final int GAP = 6;

    public static final Scalar PAPER = Scalar.all(24);

    public static final Scalar INK = Scalar.all(235);

    private Drawing() {}

    /** The picture as a screen without colour management should get it. */
    public static Image toSrgb(Image picture) {
        return toSrgb(picture, SampleType.UINT8);
    }

    public static Image toSrgb(Image picture, SampleType type) {
        try (MatScope mats = new MatScope()) {
            return MatScope.toImage(ColourConversion.toSrgb(mats, picture, type));
        }
    }

    /** In 8-bit sRGB without alpha, reduced if a side is longer than this. */
    public static Image fitted(Image picture, int side) {
        try (MatScope mats = new MatScope()) {
            return MatScope.toImage(
                    fitted(mats, picture, Math.min(side, picture.width()), Math.min(side, picture.height())));
        }
    }

    /** A copy of a part, with the picture's metadata. A gain map covers the whole picture, and is left out. */
    public static Image cropped(Image picture, @Nullable Region part) {
        if (part == null) {
            return picture;
        }
        int channels = picture.channels();
        Image copy = Pixels.blank(part.width(), part.height(), channels, picture.type());
        int row = part.width() * channels;
        for (int y = 0; y < part.height(); y++) {
            int start = ((part.y() + y) * picture.width() + part.x()) * channels;
            System.arraycopy(Pixels.array(picture), start, Pixels.array(copy), y * row, row);
        }
        return copy.withMetadata(picture.metadata().withGainMap(null));
    }

    /** No larger than this, by averaging the stored values. It keeps its type and metadata. */
    public static Image reduced(Image picture, int mostWidth, int mostHeight) {
        double scale = Math.min((double) mostWidth / picture.width(), (double) mostHeight / picture.height());
        if (scale >= 1) {
            return picture;
        }
        try (MatScope mats = new MatScope()) {
            Size size = new Size(
                    Math.max(1, Math.round(scale * picture.width())),
                    Math.max(1, Math.round(scale * picture.height())));
            return MatScope.toImage(mats.resize(mats.of(picture), size, Imgproc.INTER_AREA))
                    .withMetadata(picture.metadata());
        }
    }

    /** A grey picture with three channels. */
    public static Image inColour(Image grey) {
        try (MatScope mats = new MatScope()) {
            return MatScope.toImage(mats.recolour(mats.of(grey), Imgproc.COLOR_GRAY2RGB));
        }
    }

    /** A map above a bar of its colours, with the values of the bar's ends. */
    public static Image withScale(Image map, Image scale, String left, String right, int width) {
        try (MatScope mats = new MatScope()) {
            Mat picture = fitted(mats, map, width, width);
            Mat sheet = mats.own(new Mat(picture.rows() + 2 * GAP + 36, width, CvType.CV_8UC3, PAPER));
            picture.copyTo(mats.own(sheet.submat(new Rect(0, 0, picture.cols(), picture.rows()))));
            Rect bar = new Rect(0, picture.rows() + GAP, width, 14);
            mats.resize(fitted(mats, scale, scale.width(), 1), bar.size(), Imgproc.INTER_LINEAR)
                    .copyTo(mats.own(sheet.submat(bar)));
            double rightWidth = Imgproc.getTextSize(right, Imgproc.FONT_HERSHEY_DUPLEX, 0.5, 1, new int[1]).width;
            for (Map.Entry<String, Double> end :
                    List.of(Map.entry(left, 1.0 * GAP), Map.entry(right, width - GAP - rightWidth))) {
                Point place = new Point(end.getValue(), sheet.rows() - 9.0);
                Imgproc.putText(sheet, end.getKey(), place, Imgproc.FONT_HERSHEY_DUPLEX, 0.5, INK, 1, Imgproc.LINE_AA);
            }
            return MatScope.toImage(sheet);
        }
    }

    /** In 8-bit sRGB over black, scaled up or down to fill a cell. */
    public static Mat fitted(MatScope mats, Image picture, int cellWidth, int cellHeight) {
        Mat pixels = ColourConversion.toSrgb(mats, picture, SampleType.UINT8);
        if (pixels.channels() != 3) {
            pixels = pixels.channels() == 1
                    ? mats.recolour(pixels, Imgproc.COLOR_GRAY2RGB)
                    : Alpha.drop(mats, Alpha.premultiply(mats, pixels));
        }
        double scale = Math.min((double) cellWidth / picture.width(), (cellHeight + 1.0) / picture.height());
        Size size = new Size(
                Math.max(1, Math.round(scale * picture.width())),
                Math.max(1, Math.min(cellHeight, Math.round(scale * picture.height()))));
        return mats.resize(pixels, size, scale < 2 ? Imgproc.INTER_AREA : Imgproc.INTER_NEAREST);
    }
}
