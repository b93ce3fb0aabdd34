package dev.lensfx.io;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.Internal;
import dev.lensfx.opencv.Mats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Labelled pictures side by side, as one 8-bit sRGB picture. Immutable. Labels are drawn in ASCII. */
public final class Sheet {
    private static final int GAP = 6;
    private static final int DEFAULT_WIDTH = 1600;
    private static final Scalar PAPER = Scalar.all(24);
    private static final Scalar INK = Scalar.all(235);

    private record Panel(String label, Image picture) {}

    private final List<Panel> panels;
    private final int columns;
    private final int width;

    private Sheet(List<Panel> panels, int columns, int width) {
        this.panels = panels;
        this.columns = columns;
        this.width = width;
    }

    /** A sheet with its first picture, whose shape the others are fitted into. */
    public static Sheet of(String label, Image picture) {
        return new Sheet(List.of(new Panel(label, picture)), Integer.MAX_VALUE, DEFAULT_WIDTH);
    }

    /** Adds a picture. */
    public Sheet and(String label, Image picture) {
        List<Panel> more = new ArrayList<>(panels);
        more.add(new Panel(label, picture));
        return new Sheet(List.copyOf(more), columns, width);
    }

    /** Starts a new row after so many pictures. By default all are in one row. */
    public Sheet columns(int count) {
        return new Sheet(panels, positive("columns", count), width);
    }

    /** The sheet's width in pixels, at most; 1600 by default. Pictures that are enlarged show their pixels. */
    public Sheet width(int pixels) {
        return new Sheet(panels, columns, positive("width", pixels));
    }

    private static int positive(String name, int value) {
        if (value < 1) {
            throw new IllegalArgumentException(name + " must be 1 or more, not " + value);
        }
        return value;
    }

    /** Draws the sheet. */
    public Image toImage() {
        int across = Math.min(columns, panels.size());
        int down = (panels.size() + across - 1) / across;
        Image first = panels.get(0).picture();
        int cellWidth = Math.max(1, (width - GAP * (across - 1)) / across);
        int cellHeight = (int) Math.max(1, Math.min(2L * cellWidth, (long) cellWidth * first.height() / first.width()));
        int strip = Math.max(24, width / 50);
        try (Mats mats = new Mats()) {
            Mat sheet = mats.own(
                    new Mat(down * (strip + cellHeight), across * (cellWidth + GAP) - GAP, CvType.CV_8UC3, PAPER));
            for (int index = 0; index < panels.size(); index++) {
                int left = index % across * (cellWidth + GAP);
                int top = index / across * (strip + cellHeight);
                Mat caption = mats.own(sheet.submat(new Rect(left, top, cellWidth, strip)));
                Imgproc.putText(
                        caption,
                        panels.get(index).label(),
                        new Point(GAP, 0.7 * strip),
                        Imgproc.FONT_HERSHEY_DUPLEX,
                        strip / 48.0,
                        INK,
                        1 + strip / 64,
                        Imgproc.LINE_AA);
                Mat picture = fitted(mats, panels.get(index).picture(), cellWidth, cellHeight);
                picture.copyTo(mats.own(sheet.submat(new Rect(left, top + strip, picture.cols(), picture.rows()))));
            }
            return Mats.toImage(sheet);
        }
    }

    /** The picture as a screen without colour management should get it. */
    @Internal
    public static Image toSrgb(Image picture) {
        try (Mats mats = new Mats()) {
            return Mats.toImage(Colours.toSrgb(mats, picture, SampleType.UINT8));
        }
    }

    /** In 8-bit sRGB without alpha, reduced if a side is longer than this. */
    @Internal
    public static Image fitted(Image picture, int side) {
        try (Mats mats = new Mats()) {
            return Mats.toImage(
                    fitted(mats, picture, Math.min(side, picture.width()), Math.min(side, picture.height())));
        }
    }

    /** A map above a bar of its colours, with the values of the bar's ends. */
    @Internal
    public static Image withScale(Image map, Image scale, String left, String right, int width) {
        try (Mats mats = new Mats()) {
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
            return Mats.toImage(sheet);
        }
    }

    private static Mat fitted(Mats mats, Image picture, int cellWidth, int cellHeight) {
        Mat pixels = Colours.toSrgb(mats, picture, SampleType.UINT8);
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
