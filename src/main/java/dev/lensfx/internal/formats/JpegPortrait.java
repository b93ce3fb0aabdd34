package dev.lensfx.internal.formats;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/**
 * Finds the depth map and the sharp original that phones put inside a JPEG file. Both have the orientation of its
 * stored pixels.
 */
final class JpegPortrait {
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

    /** The share of a segmentation's range, at each end, that counts as fully subject or fully background. */
    private static final double MATTE_MARGIN = 0.05;
    /** The largest share of pixels between those ends in an alpha matte. With more, the map is depth. */
    private static final double MOST_EDGES = 0.15;

    private final JpegSegments jpeg;
    private final ReadSettings settings;
    private final Xmp xmp;
    /**
     * The items of the GContainer directory. A portrait with a gain map may list its files only there, and not in
     * Dynamic Depth's own.
     */
    private final List<Map<String, String>> contained;

    JpegPortrait(JpegSegments jpeg, ReadSettings settings) {
        this.jpeg = jpeg;
        this.settings = settings;
        this.xmp = jpeg.xmp("1.0/depthmap");
        this.contained = jpeg.xmp("Semantic\\W+Depth\\b").structures(CONTAINER_ITEM);
    }

    /** A warning about depth in a layout that cannot be read; empty if there is none. */
    static String unread(JpegSegments jpeg) {
        ByteSlice file = jpeg.file();
        String samsung = new SamsungTrailer(file).unread();
        // Huawei's and Xiaomi's depth follows the last JPEG in the file.
        if (!samsung.isEmpty() || file.has(file.length() - 2L, "\u00ff\u00d9")) {
            return samsung;
        }
        String trailer = file.latin1(jpeg.length(), (long) file.length() - jpeg.length());
        if (trailer.contains("\0edof\0")) {
            return "it carries Huawei's depth (edof), which cannot be read";
        }
        boolean xiaomi = jpeg.xmpTexts().anyMatch(text -> text.contains("ns.xiaomi.com") && text.contains("depthmap"));
        return xiaomi || trailer.contains("\u00ff\u00d9PMPD")
                ? "it carries Xiaomi's depth (PMPD), which cannot be read"
                : "";
    }

    /** The photo before the phone blurred it, if that was kept. */
    @Nullable
    ByteSlice original() {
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

    @Nullable
    EmbeddedDepth depth(MatScope mats, DepthMetadata origin) {
        String uri = xmp.text(DYNAMIC_DEPTH, "DepthURI");
        if (contains("Depth") || !uri.isEmpty()) {
            ByteSlice file = contains("Depth")
                    ? item(contained, "Semantic", "Depth")
                    : item(xmp.structures(DYNAMIC_ITEM), "DataURI", uri);
            EmbeddedDepth depth = google(mats, DYNAMIC_DEPTH, file, origin);
            return xmp.text(DYNAMIC_DEPTH, "ItemSemantic").equalsIgnoreCase("Segmentation")
                    ? depth.with(matteIn(mats, levels(mats, file)))
                    : depth;
        }
        if (!xmp.text(GDEPTH, "Data").isEmpty()) {
            NormalizedPoint focus =
                    new NormalizedPoint(xmp.number(GFOCUS, "FocalPointX"), xmp.number(GFOCUS, "FocalPointY"));
            boolean inside = focus.x() >= 0 && focus.x() <= 1 && focus.y() >= 0 && focus.y() <= 1;
            return google(mats, GDEPTH, base64(xmp.text(GDEPTH, "Data")), origin.focusedAt(inside ? focus : null));
        }
        if (!xmp.text(XDM_DEPTH, "Data").isEmpty()) {
            return google(mats, XDM_DEPTH, base64(xmp.text(XDM_DEPTH, "Data")), origin);
        }
        EmbeddedDepth samsung = new SamsungTrailer(jpeg.file()).depth(mats, origin, settings);
        return samsung != null ? samsung : apple(mats, origin);
    }

    private boolean contains(String semantic) {
        return contained.stream().anyMatch(item -> semantic.equals(item.get("Semantic")));
    }

    /** A segmentation is the subject's matte if it has only a near and a far level, and edges between them. */
    private static @Nullable Mat matteIn(MatScope mats, Mat levels) {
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

    /**
     * Decodes Google's depth formats. The stored value runs from Near to Far, linearly in their unit (RangeLinear) or
     * in its inverse (RangeInverse).
     */
    private EmbeddedDepth google(MatScope mats, String namespace, ByteSlice file, DepthMetadata origin) {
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
            return new EmbeddedDepth(levels, origin.stating(DepthKind.NEAR_BLACK, 0, Holes.NONE));
        }
        Mat values = between(mats, levels, inverse ? 1 / near : near, inverse ? 1 / far : far);
        boolean metric = dioptres
                || units.matches("(?i)m|meters")
                || xmp.text(namespace, "Metric").matches("(?i)true|1");
        double metres = metric ? 1 : units.equalsIgnoreCase("mm") ? 0.001 : 0;
        if (namespace.equals(XDM_DEPTH) && near == 0) {
            // A sensor's own readings, in which 0 is none.
            return new EmbeddedDepth(values, origin.stating(DepthKind.DISTANCE, metres, Holes.ZERO));
        }
        return distances(values, inverse != dioptres, origin.stating(DepthKind.DISTANCE, metres, Holes.NONE));
    }

    /** Apple appends pictures by MPF, and each says in its own XMP what it is. */
    private @Nullable EmbeddedDepth apple(MatScope mats, DepthMetadata origin) {
        EmbeddedDepth depth = null;
        ByteSlice matte = null;
        for (ByteSlice file : jpeg.furtherPictures()) {
            Xmp own;
            try {
                own = new JpegSegments(file).xmp("pixeldatainfo");
            } catch (MalformedFileException damaged) {
                // A damaged picture after the depth costs only itself.
                if (depth == null) {
                    throw damaged;
                }
                break;
            }
            String type = own.text(APPLE_PIXELS, "AuxiliaryImageType");
            // An iPhone X calls its matte depth, and says what it is in the subtype.
            if (type.equals(APPLE_MATTE)
                    || own.text(APPLE_PIXELS, "AuxiliaryImageSubType").equals("portraiteffectsmatte")) {
                matte = file;
            } else if (depth == null && (type.equals("disparity") || type.equals("depth"))) {
                depth = appleDepth(mats, levels(mats, file), own, type.equals("disparity"), origin);
            }
        }
        return depth == null || matte == null ? depth : depth.with(levels(mats, matte));
    }

    static EmbeddedDepth appleDepth(MatScope mats, Mat levels, Xmp own, boolean disparity, DepthMetadata origin) {
        double black = own.number(APPLE_PIXELS, "FloatMinValue");
        double white = own.number(APPLE_PIXELS, "FloatMaxValue");
        // Relative disparity is off by an unknown constant, so it gives no distances.
        if (!own.text(APPLE_DEPTH, "Accuracy").equals("absolute") || !(black >= 0 && white > black)) {
            return new EmbeddedDepth(
                    levels, origin.stating(disparity ? DepthKind.NEAR_WHITE : DepthKind.NEAR_BLACK, 0, Holes.NONE));
        }
        return distances(
                between(mats, levels, black, white), disparity, origin.stating(DepthKind.DISTANCE, 1, Holes.NONE));
    }

    private Mat levels(MatScope mats, ByteSlice file) {
        ImageFormat format = ImageFormat.of(file);
        if (format != ImageFormat.JPEG && format != ImageFormat.PNG) {
            throw new MalformedFileException("the depth map inside it is neither JPEG nor PNG");
        }
        Png png = format == ImageFormat.PNG ? new Png(file) : null;
        ImageHeader header = png != null ? png.header() : new JpegSegments(file).header();
        settings.checkSize(header.width(), header.height());
        return mats.channel(png != null ? png.decodeData(mats) : JpegDecoder.decode(mats, new JpegSegments(file)), 0);
    }

    private static Mat between(MatScope mats, Mat levels, double black, double white) {
        return mats.floats(levels, (white - black) / MatScope.typeOf(levels).white(), black);
    }

    private static EmbeddedDepth distances(Mat values, boolean inverted, DepthMetadata origin) {
        // The near end of a range that starts at 0 must not pass for a renderer's sky.
        Core.max(values, Scalar.all(1e-9), values);
        if (inverted) {
            Core.divide(1, values, values);
        }
        return new EmbeddedDepth(values, origin);
    }

    /** Google appends its files to the photo, in the order of their directory. */
    private ByteSlice item(List<Map<String, String>> items, String key, String value) {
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
                    throw new MalformedFileException(
                            "the depth and the original that it once held have been cut off, perhaps by an editor");
                }
                return jpeg.file().slice(startsPicture(fromEnd) ? fromEnd : offset, length);
            }
            offset += length + size(items.get(index), "Padding");
        }
        throw new MalformedFileException("its XMP data names a file inside it that its directory lacks");
    }

    private boolean startsPicture(long offset) {
        return offset >= 2
                && (jpeg.file().has(offset, "\u00ff\u00d8\u00ff") || jpeg.file().has(offset, "\u0089PNG"));
    }

    private static long size(Map<String, String> item, String name) {
        String text = item.getOrDefault(name, "0");
        if (!text.matches("\\d{1,10}")) {
            throw new MalformedFileException("its XMP data is damaged: " + name + " is no size");
        }
        return Long.parseLong(text);
    }

    private static ByteSlice base64(String text) {
        try {
            return new ByteSlice(Base64.getMimeDecoder().decode(text));
        } catch (IllegalArgumentException damaged) {
            throw new MalformedFileException("the picture inside its XMP data is damaged", damaged);
        }
    }
}
