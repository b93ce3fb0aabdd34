package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.AppleMakerNote;
import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.GainMap.ChannelParameters;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * What a gain map's levels mean, as ISO 21496-1, Adobe's XMP or Apple state it.
 *
 * @param headroom in stops; 0 or less if the map leads down from a picture that is HDR itself
 * @param inOwnSpace whether the gain applies in the picture's primaries, and not in those of its HDR form
 * @param isApple whether the levels are Apple's, which run evenly in gain and not in stops
 */
record GainMapMetadata(List<ChannelParameters> scales, double headroom, boolean inOwnSpace, boolean isApple) {
    static final String ADOBE = "http://ns.adobe.com/hdr-gain-map/1.0/";
    static final String APPLE_TYPE = "urn:com:apple:photo:2020:aux:hdrgainmap";

    private static final String APPLE = "http://ns.apple.com/HDRGainMap/1.0/";
    private static final ToneCurve BT709 = new ToneCurve.Parametric(1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081);
    private static final int THREE_CHANNELS = 0x80;
    private static final int OWN_SPACE = 0x40;

    /** Drafts of the standard had this flag, and phones have written it. */
    private static final int ONE_DENOMINATOR = 0x08;

    private static final int DENOMINATOR = 1_000_000;
    private static final double MOST_STOPS = 32;

    GainMapMetadata {
        for (ChannelParameters scale : scales) {
            if (!(Math.abs(scale.least()) <= MOST_STOPS
                    && Math.abs(scale.most()) <= MOST_STOPS
                    && scale.gamma() > 0
                    && scale.gamma() < 100
                    && Math.abs(scale.baseOffset()) <= 1
                    && Math.abs(scale.hdrOffset()) <= 1
                    && Math.abs(headroom) <= MOST_STOPS)) {
                throw new MalformedFileException("its numbers are missing or out of range");
            }
        }
    }

    /**
     * Reads the binary block of ISO 21496-1: two versions, flags, then fractions. Two are headrooms, and five follow
     * for each channel.
     */
    static GainMapMetadata ofIso(ByteSlice block) {
        if (block.u16(0) != 0) {
            throw new MalformedFileException("it follows a later version of ISO 21496-1");
        }
        int flags = block.u8(4);
        boolean shared = (flags & ONE_DENOMINATOR) != 0;
        int channels = (flags & THREE_CHANNELS) != 0 ? 3 : 1;
        double[] numbers = new double[2 + 5 * channels];
        for (int index = 0; index < numbers.length; index++) {
            long at = shared ? 9 + 4L * index : 5 + 8L * index;
            boolean unsigned = index < 2 || index % 5 == 4;
            numbers[index] = (double) (unsigned ? block.u32(at) : block.s32(at)) / block.u32(shared ? 5 : at + 4);
        }
        List<ChannelParameters> scales = IntStream.range(0, 3)
                .map(colour -> 2 + 5 * (colour % channels))
                .mapToObj(at -> new ChannelParameters(
                        numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4]))
                .toList();
        return new GainMapMetadata(scales, numbers[1] > numbers[0] ? numbers[1] : 0, (flags & OWN_SPACE) != 0, false);
    }

    /** Reads Ultra HDR's XMP; null if that says nothing of a gain map. */
    static @Nullable GainMapMetadata ofAdobe(Xmp xmp) {
        if (xmp.text(ADOBE, "GainMapMax").isEmpty()) {
            return null;
        }
        List<ChannelParameters> scales = IntStream.range(0, 3)
                .mapToObj(colour -> new ChannelParameters(
                        number(xmp, "GainMapMin", colour, 0),
                        number(xmp, "GainMapMax", colour, 0),
                        number(xmp, "Gamma", colour, 1),
                        number(xmp, "OffsetSDR", colour, 1 / 64.0),
                        number(xmp, "OffsetHDR", colour, 1 / 64.0)))
                .toList();
        boolean down = xmp.text(ADOBE, "BaseRenditionIsHDR").equalsIgnoreCase("True");
        return new GainMapMetadata(
                scales,
                down ? 0 : number(xmp, "HDRCapacityMax", 0, scales.get(1).most()),
                true,
                false);
    }

    private static double number(Xmp xmp, String name, int colour, double fallback) {
        List<Double> numbers = xmp.numbers(ADOBE, name);
        return numbers.isEmpty() ? fallback : numbers.get(Math.min(colour, numbers.size() - 1));
    }

    /** Newer iPhones state the headroom in the map's XMP, and older ones only in the photo's maker note. */
    static GainMapMetadata ofApple(Xmp xmp, @Nullable ByteSlice exif) {
        double stated = xmp.number(APPLE, "HDRGainMapHeadroom");
        double stops = Double.isNaN(stated) ? AppleMakerNote.headroom(exif) : Math.log(stated) / Math.log(2);
        if (Double.isNaN(stops)) {
            throw new MalformedFileException("the maker note that gave its strength is gone");
        }
        ChannelParameters scale = new ChannelParameters(0, stops, 1, 0, 0);
        return new GainMapMetadata(List.of(scale, scale, scale), stops, true, true);
    }

    /** The gain map with these levels, which have been turned upright already. */
    GainMap map(MatScope mats, Mat stored) {
        Mat levels = stored.channels() == 4 ? Alpha.drop(mats, stored) : stored;
        if (levels.channels() == 3 && (isApple || isGrey(mats, levels))) {
            levels = mats.channel(levels, 1);
        }
        return new GainMap(MatScope.toImage(isApple ? inStops(mats, levels) : levels), scales, headroom);
    }

    private static boolean isGrey(MatScope mats, Mat levels) {
        Mat green = mats.channel(levels, 1);
        return Core.norm(mats.channel(levels, 0), green, Core.NORM_INF)
                        + Core.norm(mats.channel(levels, 2), green, Core.NORM_INF)
                == 0;
    }

    private Mat inStops(MatScope mats, Mat levels) {
        Mat table = mats.own(new Mat(1, 256, CvType.CV_16U));
        for (int level = 0; level < 256; level++) {
            double gain = 1 + (Math.pow(2, headroom) - 1) * BT709.toLinear(level / 255.0);
            table.put(0, level, 65535 * Math.log(gain) / Math.log(2) / headroom);
        }
        Mat result = mats.empty();
        Core.LUT(
                mats.convert(
                        levels, CvType.CV_8U, 255.0 / MatScope.typeOf(levels).white(), 0),
                table,
                result);
        return result;
    }

    /** The block that {@link #ofIso} reads. */
    static byte[] toIso(GainMap map) {
        List<Double> numbers = new ArrayList<>(List.of(0.0, map.headroom()));
        map.scales().stream().limit(map.isGrey() ? 1 : 3).forEach(scale -> numbers.addAll(numbersOf(scale)));
        ByteSink block = new ByteSink().u32(0).u8(OWN_SPACE | (map.isGrey() ? 0 : THREE_CHANNELS));
        numbers.forEach(number -> block.u32(Math.round(number * DENOMINATOR)).u32(DENOMINATOR));
        return block.toByteArray();
    }

    /**
     * Ultra HDR's XMP as the rest of an open {@code rdf:Description} tag: its attributes, the closing bracket, and its
     * elements.
     */
    static String toAdobe(GainMap map) {
        StringBuilder attributes = new StringBuilder(
                " hdrgm:BaseRenditionIsHDR=\"False\" hdrgm:HDRCapacityMin=\"0\" hdrgm:HDRCapacityMax=\""
                        + decimal(map.headroom()) + '"');
        StringBuilder elements = new StringBuilder();
        List<String> names = List.of("GainMapMin", "GainMapMax", "Gamma", "OffsetSDR", "OffsetHDR");
        for (String field : names) {
            String name = "hdrgm:" + field;
            List<String> values = map.scales().stream()
                    .map(scale -> decimal(numbersOf(scale).get(names.indexOf(field))))
                    .toList();
            if (Set.copyOf(values).size() == 1) {
                attributes.append(" " + name + "=\"" + values.get(0) + '"');
            } else {
                elements.append("<" + name + "><rdf:Seq><rdf:li>" + String.join("</rdf:li><rdf:li>", values)
                        + "</rdf:li></rdf:Seq></" + name + ">");
            }
        }
        return attributes + ">" + elements;
    }

    private static List<Double> numbersOf(ChannelParameters scale) {
        return List.of(scale.least(), scale.most(), scale.gamma(), scale.baseOffset(), scale.hdrOffset());
    }

    private static String decimal(double number) {
        return BigDecimal.valueOf(number).setScale(6, RoundingMode.HALF_UP).toPlainString();
    }
}
