package dev.lensfx.io;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.MatScope;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.imgproc.Imgproc;

/** Labelled pictures side by side, as one 8-bit sRGB picture. Immutable. Labels are drawn in ASCII. */
public final class Sheet {

    private static final int DEFAULT_WIDTH = 1600;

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
        int cellWidth = Math.max(1, (width - Drawing.GAP * (across - 1)) / across);
        int cellHeight = (int) Math.max(1, Math.min(2L * cellWidth, (long) cellWidth * first.height() / first.width()));
        int strip = Math.max(24, width / 50);
        try (MatScope mats = new MatScope()) {
            Mat sheet = mats.own(new Mat(
                    down * (strip + cellHeight),
                    across * (cellWidth + Drawing.GAP) - Drawing.GAP,
                    CvType.CV_8UC3,
                    Drawing.PAPER));
            for (int index = 0; index < panels.size(); index++) {
                int left = index % across * (cellWidth + Drawing.GAP);
                int top = index / across * (strip + cellHeight);
                Mat caption = mats.own(sheet.submat(new Rect(left, top, cellWidth, strip)));
                Imgproc.putText(
                        caption,
                        panels.get(index).label(),
                        new Point(Drawing.GAP, 0.7 * strip),
                        Imgproc.FONT_HERSHEY_DUPLEX,
                        strip / 48.0,
                        Drawing.INK,
                        1 + strip / 64,
                        Imgproc.LINE_AA);
                Mat picture = Drawing.fitted(mats, panels.get(index).picture(), cellWidth, cellHeight);
                picture.copyTo(mats.own(sheet.submat(new Rect(left, top + strip, picture.cols(), picture.rows()))));
            }
            return MatScope.toImage(sheet);
        }
    }
}
