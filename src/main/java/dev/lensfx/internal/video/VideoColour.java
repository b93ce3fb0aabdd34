package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.pixels.Cicp;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.NamedColourSpace;
import dev.lensfx.internal.pixels.ToneCurve;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How a video's codes become RGB and back, and the tags that say so. ffmpeg applies only the matrix and the range. The
 * transfer curve travels with each frame as its {@link Metadata}, and the primaries never change.
 *
 * @param headroom whether the codes above white are in use. They are then read unscaled, as if the range were full
 */
record VideoColour(VideoInfo source, boolean headroom) {
    /** The numbers in ITU-T H.273 of the curves that are not treated like sRGB's. */
    private static final Map<String, Integer> TRANSFERS =
            Map.of("linear", 8, "smpte2084", 16, "smpte428", 17, "arib-std-b67", 18);

    private static final Map<String, Integer> PRIMARIES = Map.of("bt2020", 9, "smpte431", 11, "smpte432", 12);

    /** The names that the {@code setparams} filter of every release takes. */
    private static final String KNOWN_PRIMARIES =
            "bt709|bt470m|bt470bg|smpte(170m|240m|428|431|432)|film|bt2020|jedec-p22|ebu3213";

    private static final String KNOWN_TRANSFERS =
            "bt709|bt470m|bt470bg|smpte(170m|240m|2084|428)|linear|log(100|316)|iec61966-2-[14]|bt1361e|bt2020-1[02]"
                    + "|arib-std-b67";

    private static final String KNOWN_MATRICES =
            "bt709|fcc|bt470bg|smpte(170m|240m|2085)|ycgco|bt2020n?c|chroma-derived-n?c|ictcp";

    /** The versions of libavformat in two releases of ffmpeg. A build from source has no release number. */
    private static final int RELEASE_7_1 = 61 << 16 | 7 << 8;

    private static final int RELEASE_8 = 62 << 16;

    /** For frames that lensfx has rendered. They say themselves whether they use the headroom. */
    static VideoColour ofResult(VideoInfo source, Image result) {
        return new VideoColour(source, result.metadata().curve() instanceof HeadroomCurve);
    }

    private Cicp cicp() {
        return new Cicp(
                PRIMARIES.getOrDefault(source.stream().text("color_primaries"), 1),
                TRANSFERS.getOrDefault(source.stream().text("color_transfer"), 1));
    }

    boolean isHdr() {
        return cicp().isHdr();
    }

    /** For the decoded frames. Their target is PNG, which is said to hold their HDR, so they are not tone-mapped. */
    Metadata metadata() {
        ToneCurve curve = headroom ? HeadroomCurve.of(cicp().curve(), source.bits()) : cicp().curve();
        NamedColourSpace space = isHdr() ? cicp().space() : null;
        return new Metadata(curve, null, null, source.orientation().tag(), null)
                .withSpace(
                        curve,
                        space == null
                                ? null
                                : new NamedColourSpace(space.toSrgb(), ImageFormat.PNG.name(), space.tags()));
    }

    /** As ffmpeg's scaler names it. Without a tag it goes by the size, as players do. */
    private String matrix() {
        String tag = source.stream().text("color_space");
        if (tag.matches("bt709|fcc|smpte240m|bt2020.*")) {
            return tag.startsWith("bt2020") ? "bt2020" : tag;
        }
        return tag.matches("bt470bg|smpte170m") || source.stream().number("height") < 720 ? "bt601" : "bt709";
    }

    /** The range that an output in this pixel format states. */
    String range(String format) {
        return !format.startsWith("yuv") || (source.isYuv() && !source.isLimitedRange()) ? "pc" : "tv";
    }

    /** The range that the scaler is told. */
    private String scaledRange() {
        return headroom || (source.isYuv() && !source.isLimitedRange()) ? "pc" : "tv";
    }

    /** Whether filters carry the chroma location, and {@code setparams} has an option for it. */
    boolean filtersChromaLocation() {
        return source.packets().libavformat() >= RELEASE_7_1;
    }

    /** The filters from decoded frames to a format of RGB, or to grey. */
    String toRgb(String format, boolean interlaced) {
        // Recent scalers act on a frame's tags, and refuse some, so those are removed first.
        String untagged = "setparams=color_primaries=unknown:color_trc=unknown"
                + (source.isYuv() ? ":colorspace=unknown:range=" + scaledRange() : "")
                + (filtersChromaLocation() ? ":chroma_location=unspecified" : "");
        // Chroma is repeated here and averaged in fromRgb, so what is not blurred gets its own colours back.
        return untagged + ",scale=flags=neighbor+accurate_rnd+full_chroma_int:out_range=pc"
                + (source.isYuv() ? ":in_color_matrix=" + matrix() + ":in_range=" + scaledRange() : "")
                + (interlaced ? ":interl=1" : "") + ",format=" + format;
    }

    /** The filters from RGB to the encoder's format. */
    String fromRgb(String format, boolean interlaced) {
        if (!format.startsWith("yuv")) {
            return "format=" + format;
        }
        int bits = VideoInfo.bitsOf(format);
        // From ffmpeg 8 on, the scaler writes full-range white as 1023 of 10 bits, although it reads 1020 as white.
        boolean stretched = scaledRange().equals("pc")
                && source.bits() > 8
                && bits > 8
                && source.packets().libavformat() >= RELEASE_8;
        String shrunk = "val*" + (255 << (bits - 8)) + "/" + ((1 << bits) - 1);
        return (stretched ? "lutrgb=r=" + shrunk + ":g=" + shrunk + ":b=" + shrunk + "," : "")
                + "scale=flags=area+accurate_rnd+full_chroma_inp:out_color_matrix=" + matrix() + ":out_range="
                + scaledRange() + (interlaced ? ":interl=1" : "") + ",format=" + format;
    }

    /**
     * The output's tags, by the option of {@code setparams} that sets each.
     *
     * @param result a rendered frame. A map or a preview of an HDR video is not HDR itself
     */
    Map<String, String> tags(Image result, String format) {
        ProbeSection stream = source.stream();
        Map<String, String> tags = new LinkedHashMap<>();

        tags.put("range", range(format));
        if (format.startsWith("yuv")) {
            // A video that was RGB has no matrix of its own to keep.
            String own = matrix().replace("bt601", "smpte170m");
            tags.put("colorspace", source.isYuv() ? known(stream.text("color_space"), KNOWN_MATRICES) : own);
        }
        boolean toSrgb = !cicp().curve().equals(ToneCurve.SRGB)
                && result.metadata().curve().equals(ToneCurve.SRGB);
        tags.put(
                "color_primaries",
                toSrgb && isHdr() ? "bt709" : known(stream.text("color_primaries"), KNOWN_PRIMARIES));
        tags.put("color_trc", toSrgb ? "bt709" : known(stream.text("color_transfer"), KNOWN_TRANSFERS));
        return tags;
    }

    private static String known(String name, String names) {
        return name.matches(names) ? name : "unknown";
    }
}
