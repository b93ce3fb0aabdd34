package dev.lensfx.internal.formats;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.depth.reading.Origin;
import dev.lensfx.internal.files.BadFile;
import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.pixels.Place;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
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
    private static final String APPLE_PIXELS = "http://ns.apple.com/pixeldatainfo/1.0";
    private static final String APPLE_DEPTH = "http://ns.apple.com/depthData/1.0";
    /** CIPA DC-007: 16 bytes for each picture, with its length at 4 and its offset at 8. */
    private static final int MP_ENTRIES = 0xb002;

    private static final int MOST_PICTURES = 16;

    private final Jpeg jpeg;
    private final ReadRules rules;
    private final Xmp xmp;

    Portrait(Jpeg jpeg, ReadRules rules) {
        this.jpeg = jpeg;
        this.rules = rules;
        this.xmp = jpeg.xmp("1.0/depthmap");
    }

    /** The photo before the phone blurred it, if that was kept. */
    @Nullable
    Bytes original() {
        for (Map<String, String> image : xmp.structures(DYNAMIC_IMAGE)) {
            if ("Original".equalsIgnoreCase(image.get("ItemSemantic"))) {
                return item(image.getOrDefault("ItemURI", ""));
            }
        }
        return xmp.text(GIMAGE, "Data").isEmpty() ? null : base64(xmp.text(GIMAGE, "Data"));
    }

    Container.@Nullable Found depth(Mats mats, Origin origin) {
        if (!xmp.text(DYNAMIC_DEPTH, "DepthURI").isEmpty()) {
            return google(mats, DYNAMIC_DEPTH, item(xmp.text(DYNAMIC_DEPTH, "DepthURI")), origin);
        }
        if (!xmp.text(GDEPTH, "Data").isEmpty()) {
            Place focus = new Place(xmp.number(GFOCUS, "FocalPointX"), xmp.number(GFOCUS, "FocalPointY"));
            boolean inside = focus.x() >= 0 && focus.x() <= 1 && focus.y() >= 0 && focus.y() <= 1;
            return google(mats, GDEPTH, base64(xmp.text(GDEPTH, "Data")), origin.focusedAt(inside ? focus : null));
        }
        return apple(mats, origin);
    }

    /** The stored value runs from near to far, evenly in distance or in its inverse. */
    private Container.Found google(Mats mats, String namespace, Bytes file, Origin origin) {
        double near = xmp.number(namespace, "Near");
        double far = xmp.number(namespace, "Far");
        boolean inverse = xmp.text(namespace, "Format").equalsIgnoreCase("RangeInverse");
        if (!(near >= 0 && far > near) || (inverse ? near == 0 : Double.isInfinite(far))) {
            return new Container.Found(levels(mats, file), origin.stating(DepthKind.NEAR_BLACK, 0, Holes.NONE));
        }
        String units = xmp.text(namespace, "Units");
        boolean dioptres = units.equalsIgnoreCase("Diopters");
        Mat values = between(mats, levels(mats, file), inverse ? 1 / near : near, inverse ? 1 / far : far);
        double metres = dioptres || units.matches("(?i)m|meters") ? 1 : units.equalsIgnoreCase("mm") ? 0.001 : 0;
        return distances(values, inverse != dioptres, origin.stating(DepthKind.DISTANCE, metres, Holes.NONE));
    }

    /** Further pictures follow the first, and each says in its own XMP what it is. */
    private Container.@Nullable Found apple(Mats mats, Origin origin) {
        Container.Found depth = null;
        Bytes matte = null;
        for (Bytes file : furtherPictures()) {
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

    private List<Bytes> furtherPictures() {
        List<Jpeg.Segment> indexes = jpeg.segments(Jpeg.APP2, "MPF\0");
        TiffDirectory.Entry entries = indexes.isEmpty()
                ? null
                : TiffDirectory.of(indexes.get(0).content()).entries.get(MP_ENTRIES);
        List<Bytes> pictures = new ArrayList<>();
        for (int at = 16;
                entries != null && at + 16 <= Math.min(entries.values().length(), 16 * MOST_PICTURES);
                at += 16) {
            long offset = indexes.get(0).offset() + entries.values().u32(at + 8L);
            // Editors drop the pictures and leave the index.
            if (jpeg.file().has(offset, "\u00ff\u00d8\u00ff")) {
                pictures.add(jpeg.file().from(offset));
            }
        }
        return pictures;
    }

    private static Container.Found appleDepth(Mats mats, Mat levels, Xmp own, boolean disparity, Origin origin) {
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

    /** Dynamic Depth appends its files to the photo, in the order of its directory. */
    private Bytes item(String uri) {
        List<Map<String, String>> items = xmp.structures(DYNAMIC_ITEM);
        long offset = jpeg.length();
        for (int index = 0; index < items.size(); index++) {
            long length = index == 0 ? 0 : size(items.get(index), "Length");
            if (index > 0 && uri.equals(items.get(index).get("DataURI"))) {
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
