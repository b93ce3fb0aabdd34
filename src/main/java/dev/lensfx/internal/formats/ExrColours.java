package dev.lensfx.internal.formats;

import dev.lensfx.internal.pixels.HdrCurve;
import dev.lensfx.internal.pixels.NamedColourSpace;
import dev.lensfx.internal.pixels.Primaries;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The colour space that an EXR's header states. Its {@code colorInteropID} counts before its {@code chromaticities}.
 *
 * @param curve null if the values are linear, as they nearly always are
 * @param warning empty unless what is stated cannot be used
 */
record ExrColours(
        @Nullable NamedColourSpace space, @Nullable ToneCurve curve, String warning) {
    private static final String ID = "colorInteropID";
    private static final String CHROMATICITIES = "chromaticities";
    static final List<String> ATTRIBUTES = List.of(CHROMATICITIES, ID);

    /**
     * A Color Interop Forum ID: an optional namespace, the curve, the primaries, and whether it is scene- or display-
     * referred.
     */
    private static final Pattern NAME =
            Pattern.compile("(?:.*:)?(lin|srgb|srgbe|srgbx|pq|g[12]\\d)_([a-z0-9]+)(_scene|_display)?");

    /** An attribute that the part lacks is taken from the first part, since all parts share it. */
    static ExrColours of(ExrPart part, ExrPart first) {
        String id = (part.find(ID) != null ? part : first).text(ID);
        ByteSlice stated = (part.find(CHROMATICITIES) != null ? part : first).find(CHROMATICITIES);
        if (id.isEmpty() && stated == null) {
            return new ExrColours(null, null, "");
        }
        Matcher name = NAME.matcher(id);
        Primaries primaries = name.matches() ? Primaries.named(name.group(2)) : null;
        ToneCurve curve = primaries == null ? null : curve(name.group(1));
        if (primaries == null && stated != null && stated.length() >= 8 * Float.BYTES) {
            primaries = new Primaries(IntStream.range(0, 8)
                    .mapToDouble(index -> Float.intBitsToFloat(stated.s32(4L * index)))
                    .toArray());
        }
        boolean usable = primaries != null && primaries.areUsable();
        ExrDraft tags = new ExrDraft();
        if (stated != null && stated.length() == 8 * Float.BYTES) {
            tags.put(CHROMATICITIES, "chromaticities", stated.toArray());
        }
        if (!id.isEmpty()) {
            String linear = curve == null ? id : "lin_" + name.group(2) + "_scene";
            tags.put(ID, "string", linear.getBytes(StandardCharsets.UTF_8));
        }
        String what =
                id.isEmpty() ? "its chromaticities span no colours" : "its colorInteropID " + id + " is not known";
        double[] toSrgb = primaries != null && usable ? primaries.toSrgb() : null;
        return new ExrColours(
                new NamedColourSpace(toSrgb, ImageFormat.EXR.name(), tags.header()),
                curve,
                usable || id.matches("data|unknown") ? "" : what + ", so it is taken as linear sRGB");
    }

    private static @Nullable ToneCurve curve(String name) {
        return switch (name) {
            case "lin" -> null;
            case "srgb", "srgbe", "srgbx" -> ToneCurve.SRGB;
            case "pq" -> HdrCurve.PQ;
            default -> ToneCurve.ofGamma(Integer.parseInt(name.substring(1)) / 10.0);
        };
    }
}
