package dev.lensfx.internal.formats;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.depth.reading.Origin;
import dev.lensfx.internal.files.BadFile;
import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.pixels.Place;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** The depth map and the sharp original that phones put inside a JPEG file. Both lie like its stored pixels. */
final class Portrait {
    static final String APPLE_MATTE = "urn:com:apple:photo:2018:aux:portraiteffectsmatte";

    private static final String GOOGLE = "http://ns.google.com/photos/";
    private static final String GDEPTH = GOOGLE + "1.0/depthmap";
    private static final String GIMAGE = GOOGLE + "1.0/image";
    private static final String GFOCUS = GOOGLE + "1.0/focus";
    private static final String DYNAMIC_DEPTH = GOOGLE + "dd/1.0/depthmap";
    private static final String DYNAMIC_IMAGE = GOOGLE + "dd/1.0/image";
    private static final String DYNAMIC_ITEM = GOOGLE + "dd/1.0/item";
    static final String APPLE_PIXELS = "http://ns.apple.com/pixeldatainfo/1.0";
    private static final String CONTAINER_ITEM = GOOGLE + "1.0/container/item";
    private static final String XDM_DEPTH = "http://ns.xdm.org/photos/1.0/depthmap";
    private static final String XDM_IMAGE = "http://ns.xdm.org/photos/1.0/image";
    private static final String APPLE_DEPTH = "http://ns.apple.com/depthData/1.0";

    /** The share of a segmentation's range at each end that counts as that end. */
    private static final double MATTE_MARGIN = 0.05;
    /** With a larger share of its pixels between the ends, it is depth. */
    private static final double MOST_EDGES = 0.15;

    private final Jpeg jpeg;
    private final ReadRules rules;
    private final Xmp xmp;
    /** The files after a portrait that also has a gain map, which Dynamic Depth's own directory may leave out. */
    private final List<Map<String, String>> contained;

    Portrait(Jpeg jpeg, ReadRules rules) {
        this.jpeg = jpeg;
        this.rules = rules;
        this.xmp = jpeg.xmp("1.0/depthmap");
        this.contained = jpeg.xmp("Semantic=\"Depth\"").structures(CONTAINER_ITEM);
    }

    /** The photo before the phone blurred it, if that was kept. */
    @Nullable
    Bytes original() {
        if (contains("Original")) {
            return item(contained, "Semantic", "Original");
        }
        for (Map<String, String> image : xmp.structures(DYNAMIC_IMAGE)) {
            if ("Original".equalsIgnoreCase(image.get("ItemSemantic"))) {
                return item(xmp.structures(DYNAMIC_ITEM), "DataURI", image.getOrDefault("ItemURI", ""));
            }
        }
        for (Map<String, String> image : xmp.structures(XDM_IMAGE)) {
            // Its other pictures, which say how reliable the depth is, are PNGs.
            if ("image/jpeg".equals(image.get("Mime")) && image.containsKey("Data")) {
                return base64(image.get("Data"));
            }
        }
        return xmp.text(GIMAGE, "Data").isEmpty()
                ? new SamsungTrailer(jpeg.file()).original()
                : base64(xmp.text(GIMAGE, "Data"));
    }

    Container.@Nullable Found depth(Mats mats, Origin origin) {
        String uri = xmp.text(DYNAMIC_DEPTH, "DepthURI");
        if (contains("Depth") || !uri.isEmpty()) {
            Bytes file = contains("Depth")
                    ? item(contained, "Semantic", "Depth")
                    : item(xmp.structures(DYNAMIC_ITEM), "DataURI", uri);
            Container.Found depth = google(mats, DYNAMIC_DEPTH, file, origin);
            return xmp.text(DYNAMIC_DEPTH, "ItemSemantic").equalsIgnoreCase("Segmentation")
                    ? depth.with(matteIn(mats, levels(mats, file)))
                    : depth;
        }
        if (!xmp.text(GDEPTH, "Data").isEmpty()) {
            Place focus = new Place(xmp.number(GFOCUS, "FocalPointX"), xmp.number(GFOCUS, "FocalPointY"));
            boolean inside = focus.x() >= 0 && focus.x() <= 1 && focus.y() >= 0 && focus.y() <= 1;
            return google(mats, GDEPTH, base64(xmp.text(GDEPTH, "Data")), origin.focusedAt(inside ? focus : null));
        }
        if (!xmp.text(XDM_DEPTH, "Data").isEmpty()) {
            return google(mats, XDM_DEPTH, base64(xmp.text(XDM_DEPTH, "Data")), origin);
        }
        Container.Found samsung = new SamsungTrailer(jpeg.file()).depth(mats, origin, rules);
        return samsung != null ? samsung : apple(mats, origin);
    }

    private boolean contains(String semantic) {
        return contained.stream().anyMatch(item -> semantic.equals(item.get("Semantic")));
    }

    /** A segmentation is the subject's matte if it has only a near and a far level, and edges between them. */
    private static @Nullable Mat matteIn(Mats mats, Mat levels) {
        Core.MinMaxLocResult ends = Core.minMaxLoc(levels);
        double span = ends.maxVal - ends.minVal;
        if (span == 0) {
            return null;
        }
        // JPEG's ripples lie within the margins.
        double steps = 255 / ((1 - 2 * MATTE_MARGIN) * span);
        Mat coverage = mats.convert(levels, CvType.CV_8U, -steps, steps * (ends.maxVal - MATTE_MARGIN * span));
        return Core.countNonZero(mats.within(coverage, 1, 254)) < MOST_EDGES * coverage.total() ? coverage : null;
    }

    /** The stored value runs from the end called Near to that called Far, evenly in their unit or in its inverse. */
    private Container.Found google(Mats mats, String namespace, Bytes file, Origin origin) {
        double near = xmp.number(namespace, "Near");
        double far = xmp.number(namespace, "Far");
        String units = xmp.text(namespace, "Units");
        boolean inverse = xmp.text(namespace, "Format").equalsIgnoreCase("RangeInverse");
        // Dioptres fall with distance. Numbers of that name which rise are distances without a scale.
        boolean dioptres = units.equalsIgnoreCase("Diopters") && near > far;
        double low = dioptres ? far : near;
        double high = dioptres ? near : far;
        Mat levels = levels(mats, file);
        if (!(low >= 0 && high > low) || (inverse ? low == 0 : Double.isInfinite(high))) {
            return new Container.Found(levels, origin.stating(DepthKind.NEAR_BLACK, 0, Holes.NONE));
        }
        Mat values = between(mats, levels, inverse ? 1 / near : near, inverse ? 1 / far : far);
        boolean metric = dioptres
                || units.matches("(?i)m|meters")
                || xmp.text(namespace, "Metric").matches("(?i)true|1");
        double metres = metric ? 1 : units.equalsIgnoreCase("mm") ? 0.001 : 0;
        if (namespace.equals(XDM_DEPTH) && near == 0) {
            // A sensor's own readings, in which 0 is none.
            return new Container.Found(values, origin.stating(DepthKind.DISTANCE, metres, Holes.ZERO));
        }
        return distances(values, inverse != dioptres, origin.stating(DepthKind.DISTANCE, metres, Holes.NONE));
    }

    /** Further pictures follow the first, and each says in its own XMP what it is. */
    private Container.@Nullable Found apple(Mats mats, Origin origin) {
        Container.Found depth = null;
        Bytes matte = null;
        for (Bytes file : jpeg.furtherPictures()) {
            Xmp own;
            try {
                own = new Jpeg(file, rules).xmp("pixeldatainfo");
            } catch (BadFile damaged) {
                // A damaged picture after the depth costs only itself.
                if (depth == null) {
                    throw damaged;
                }
                break;
            }
            String type = own.text(APPLE_PIXELS, "AuxiliaryImageType");
            if (type.equals(APPLE_MATTE)) {
                matte = file;
            } else if (depth == null && (type.equals("disparity") || type.equals("depth"))) {
                depth = appleDepth(mats, levels(mats, file), own, type.equals("disparity"), origin);
            }
        }
        return depth == null || matte == null ? depth : depth.with(levels(mats, matte));
    }

    static Container.Found appleDepth(Mats mats, Mat levels, Xmp own, boolean disparity, Origin origin) {
        double black = own.number(APPLE_PIXELS, "FloatMinValue");
        double white = own.number(APPLE_PIXELS, "FloatMaxValue");
        // Relative disparity is off by an unknown constant, so it gives no distances.
        if (!own.text(APPLE_DEPTH, "Accuracy").equals("absolute") || !(black >= 0 && white > black)) {
            return new Container.Found(
                    levels, origin.stating(disparity ? DepthKind.NEAR_WHITE : DepthKind.NEAR_BLACK, 0, Holes.NONE));
        }
        return distances(
                between(mats, levels, black, white), disparity, origin.stating(DepthKind.DISTANCE, 1, Holes.NONE));
    }

    private Mat levels(Mats mats, Bytes file) {
        Format format = Format.of(file);
        if (format != Format.JPEG && format != Format.PNG) {
            throw new BadFile("the depth map inside it is neither JPEG nor PNG");
        }
        return mats.channel(Container.of(file, rules).decodeData(mats), 0);
    }

    private static Mat between(Mats mats, Mat levels, double black, double white) {
        return mats.floats(levels, (white - black) / Mats.typeOf(levels).white(), black);
    }

    private static Container.Found distances(Mat values, boolean inverted, Origin origin) {
        // The near end of a range that starts at 0 must not pass for a renderer's sky.
        Core.max(values, Scalar.all(1e-9), values);
        if (inverted) {
            Core.divide(1, values, values);
        }
        return new Container.Found(values, origin);
    }

    /** Google appends its files to the photo, in the order of their directory. */
    private Bytes item(List<Map<String, String>> items, String key, String value) {
        long offset = jpeg.length();
        for (int index = 0; index < items.size(); index++) {
            long length = index == 0 ? 0 : size(items.get(index), "Length");
            if (index > 0 && value.equals(items.get(index).get(key))) {
                long fromEnd = jpeg.file().length();
                for (Map<String, String> later : items.subList(index, items.size())) {
                    fromEnd -= size(later, "Length") + size(later, "Padding");
                }
                // Some writers put other data between the photo and its items, and some after them.
                if (!startsPicture(fromEnd) && !startsPicture(offset)) {
                    throw new BadFile(
                            "the depth and the original that it once held have been cut off, perhaps by an editor");
                }
                return jpeg.file().slice(startsPicture(fromEnd) ? fromEnd : offset, length);
            }
            offset += length + size(items.get(index), "Padding");
        }
        throw new BadFile("its XMP data names a file inside it that its directory lacks");
    }

    private boolean startsPicture(long offset) {
        return offset >= 2
                && (jpeg.file().has(offset, "\u00ff\u00d8\u00ff") || jpeg.file().has(offset, "\u0089PNG"));
    }

    private static long size(Map<String, String> item, String name) {
        String text = item.getOrDefault(name, "0");
        if (!text.matches("\\d{1,10}")) {
            throw new BadFile("its XMP data is damaged: " + name + " is no size");
        }
        return Long.parseLong(text);
    }

    private static Bytes base64(String text) {
        try {
            return new Bytes(Base64.getMimeDecoder().decode(text));
        } catch (IllegalArgumentException damaged) {
            throw new BadFile("the picture inside its XMP data is damaged", damaged);
        }
    }
}
