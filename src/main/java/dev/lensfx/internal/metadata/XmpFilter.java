package dev.lensfx.internal.metadata;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Removes from XMP what is no longer true of the written picture, and updates what turning it upright has changed. */
public final class XmpFilter {
    private static final int LONGEST_NAME = 40;

    private static final String GOOGLE = "http://ns.google.com/photos/";
    private static final String GOOGLE_CAMERA = GOOGLE + "1.0/camera/";
    private static final String APPLE = "http://ns.apple.com/";
    private static final String BASIC = "http://ns.adobe.com/xap/1.0/";
    private static final String TIFF = "http://ns.adobe.com/tiff/1.0/";
    private static final String EXIF = "http://ns.adobe.com/exif/1.0/";
    private static final String DIMENSIONS = "http://ns.adobe.com/xap/1.0/sType/Dimensions#";

    /** The starts of the namespaces that describe depth, mattes, gain maps and other files inside the photo. */
    private static final List<String> EMBEDDED = List.of(
            GOOGLE + "1.0/depthmap",
            GOOGLE + "1.0/image",
            GOOGLE + "1.0/focus",
            GOOGLE + "1.0/container",
            GOOGLE + "dd/",
            "http://ns.xdm.org/photos/",
            "http://ns.adobe.com/hdr-gain-map/",
            APPLE + "HDRGainMap",
            APPLE + "pixeldatainfo",
            APPLE + "depthData",
            APPLE + "depthBlurEffect",
            APPLE + "portrait",
            APPLE + "semanticSegmentationMatte");

    /** By namespace, the single properties that describe the old file, its coding or its previews. */
    private static final Map<String, String> OUTDATED = Map.of(
            GOOGLE_CAMERA,
            "MotionPhoto.*|MicroVideo.*|Portrait.*|Relit.*|SpecialTypeID",
            BASIC,
            "PageInfo",
            "http://ns.adobe.com/xap/1.0/mm/",
            "InstanceID",
            "http://ns.adobe.com/xmp/note/",
            "HasExtendedXMP",
            "http://purl.org/dc/elements/1.1/",
            "format",
            TIFF,
            "BitsPerSample|Compression|PhotometricInterpretation|SamplesPerPixel"
                    + "|PlanarConfiguration|YCbCr.*|NativeDigest",
            EXIF,
            "NativeDigest|CompressedBitsPerPixel");

    private XmpFilter() {}

    /** Whether the packet announces a motion photo, whose video follows the picture in its file. */
    static boolean announcesVideo(XmpPacket packet) {
        return packet.properties().stream()
                .anyMatch(property -> property.text.strip().equals("1")
                        && (property.is(GOOGLE_CAMERA, "MotionPhoto") || property.is(GOOGLE_CAMERA, "MicroVideo")));
    }

    /** {@code turn} has been applied to the pixels, which now have this width and height. */
    static void apply(XmpPacket packet, Orientation turn, int width, int height) {
        packet.properties().removeIf(XmpFilter::isOutdated);
        for (XmpNode property : packet.properties()) {
            if (property.is(TIFF, "Orientation")) {
                property.text = "1";
            } else if (property.is(TIFF, "ImageWidth") || property.is(EXIF, "PixelXDimension")) {
                property.text = Integer.toString(width);
            } else if (property.is(TIFF, "ImageLength") || property.is(EXIF, "PixelYDimension")) {
                property.text = Integer.toString(height);
            } else if (!turn.isUpright() && property.name.getNamespaceURI().contains(SubjectAreas.REGIONS)) {
                property.all().forEach(node -> turnRegion(node, turn));
            }
        }
        if (!turn.isUpright()) {
            // EXIF's own copies of these are turned.
            packet.properties()
                    .removeIf(property -> property.is(EXIF, "SubjectArea") || property.is(EXIF, "SubjectLocation"));
        }
    }

    /** Removes the thumbnails, and each other property that may hold a picture, which it names. */
    public static void removePictures(XmpPacket packet, Consumer<String> onPicture) {
        for (XmpNode property : List.copyOf(packet.properties())) {
            if (property.is(BASIC, "Thumbnails")) {
                packet.properties().remove(property);
            } else if (property.all().anyMatch(node -> EmbeddedPictures.mayBeIn(node.text))) {
                packet.properties().remove(property);
                onPicture.accept("XMP property " + printable(property.name.getLocalPart()));
            }
        }
    }

    private static boolean isOutdated(XmpNode property) {
        String namespace = property.name.getNamespaceURI();
        String names = OUTDATED.get(namespace);
        return (names != null && property.name.getLocalPart().matches(names))
                || EMBEDDED.stream().anyMatch(namespace::startsWith);
    }

    /** The Metadata Working Group's regions lie in the stored pixels, by their centres, in fractions of the sides. */
    private static void turnRegion(XmpNode node, Orientation turn) {
        if (turn.transposed()) {
            swap(node, SubjectAreas.AREA, "x", "y");
            swap(node, SubjectAreas.AREA, "w", "h");
            swap(node, DIMENSIONS, "w", "h");
        }
        if (turn.mirrorsX()) {
            mirror(node.child(SubjectAreas.AREA, "x"));
        }
        if (turn.mirrorsY()) {
            mirror(node.child(SubjectAreas.AREA, "y"));
        }
    }

    private static void swap(XmpNode node, String namespace, String one, String other) {
        XmpNode first = node.child(namespace, one);
        XmpNode second = node.child(namespace, other);
        if (first != null && second != null) {
            String text = first.text;
            first.text = second.text;
            second.text = text;
        }
    }

    private static void mirror(@Nullable XmpNode fraction) {
        if (fraction != null && fraction.text.strip().matches("[-+]?\\d{0,9}\\.?\\d{1,30}([eE][-+]?\\d{1,2})?")) {
            fraction.text = BigDecimal.ONE
                    .subtract(new BigDecimal(fraction.text.strip()))
                    .toPlainString();
        }
    }

    /** A name from a file, made short and printable for a warning. */
    public static String printable(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_NAME)).replaceAll("\\p{C}", "?");
    }
}
