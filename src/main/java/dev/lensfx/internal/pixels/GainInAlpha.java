package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Packs an opaque photo and its grey gain map into one RGBA picture of integers, and unpacks the blurred result.
 *
 * <p>Alpha falls evenly in stops, from 1 at the smallest gain to 1/255 at the largest. It never reaches 0, where
 * premultiplying would lose the colour.
 */
public final class GainInAlpha {
    /** The share of alpha's range that is used. */
    private static final double USED = 254 / 255.0;

    /** A map of one gain everywhere still needs a range to divide by, in stops. */
    private static final double SMALLEST_SPAN = 0.01;

    private final GainMap map;
    private final GainMap.ChannelParameters scale;
    /** In stops. */
    private final double smallest;

    public GainInAlpha(GainMap map) {
        this.map = map;
        this.scale = map.scales().get(0);
        this.smallest = Math.min(scale.least(), scale.most());
    }

    /** Whether a picture and its map can be packed. */
    public static boolean suits(Image picture, GainMap map) {
        return picture.channels() == 3 && picture.type() != SampleType.FLOAT && map.isGrey();
    }

    /** The stops from the smallest gain to the largest. */
    public double span() {
        return Math.max(SMALLEST_SPAN, Math.abs(scale.most() - scale.least()));
    }

    /** By how many stops the gain rises when alpha falls by 1. */
    public double stopsPerAlpha() {
        return span() / USED;
    }

    public Image pack(Image photo) {
        try (MatScope whole = new MatScope()) {
            Mat alpha = scaled(whole, alphaOfMap(whole, photo.type()), new Size(photo.width(), photo.height()));
            Image packed = RowBands.map(photo, 4, photo.type(), (mats, rows) -> {
                Mat pixels = mats.recolour(mats.rowsOf(photo, rows.start, rows.end), Imgproc.COLOR_RGB2RGBA);
                Core.insertChannel(mats.own(alpha.rowRange(rows)), pixels, 3);
                return pixels;
            });
            return packed.withMetadata(photo.metadata().withGainMap(null));
        }
    }

    /** In the map's own size. */
    private Mat alphaOfMap(MatScope mats, SampleType type) {
        Mat levels =
                mats.floats(mats.of(map.levels()), 1.0 / map.levels().type().white(), 0);
        Core.pow(levels, 1 / scale.gamma(), levels);
        double perStop = -type.white() / stopsPerAlpha();
        return mats.convert(
                levels,
                MatScope.depthOf(type),
                perStop * (scale.most() - scale.least()),
                type.white() + perStop * (scale.least() - smallest));
    }

    private static Mat scaled(MatScope mats, Mat levels, Size size) {
        return mats.resize(levels, size, levels.cols() > size.width ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
    }

    /** The SDR picture of a packed one, without a gain map. */
    public static Image photoOf(Image packed) {
        Image photo = RowBands.map(
                packed, 3, packed.type(), (mats, rows) -> Alpha.drop(mats, mats.rowsOf(packed, rows.start, rows.end)));
        return photo.withMetadata(packed.metadata());
    }

    /** The gain map of a packed picture's alpha, in 8 bits. */
    public GainMap mapOf(Image packed) {
        Image alpha = RowBands.map(
                packed, 1, packed.type(), (mats, rows) -> mats.channel(mats.rowsOf(packed, rows.start, rows.end), 3));
        try (MatScope mats = new MatScope()) {
            Mat reduced = scaled(mats, mats.of(alpha), GainMapConversion.newSize(map, alpha));
            Mat levels = mats.convert(
                    reduced, CvType.CV_8U, -255 / USED / alpha.type().white(), 255 / USED);
            GainMap.ChannelParameters even = new GainMap.ChannelParameters(
                    smallest, smallest + span(), 1, scale.baseOffset(), scale.hdrOffset());
            return new GainMap(MatScope.toImage(levels), List.of(even, even, even), map.headroom());
        }
    }
}
