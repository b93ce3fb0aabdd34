package dev.lensfx.internal.pixels;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What travels with a picture's pixels from the input file to the output file. Nobody changes the arrays. */
public final class Metadata {
    public static final Metadata NONE = new Metadata(ToneCurve.SRGB, null, null, 1, null);

    private final ToneCurve curve;
    private final byte @Nullable [] profile;
    private final byte @Nullable [] exif;
    private final int orientation;
    private final @Nullable NormalizedRect subject;

    private final @Nullable NamedColourSpace space;
    private final @Nullable GainMap gainMap;
    private final boolean hasEmission;
    private final List<String> warnings;
    private final AncillaryData ancillary;

    public Metadata(
            ToneCurve curve,
            byte @Nullable [] profile,
            byte @Nullable [] exif,
            int orientation,
            @Nullable NormalizedRect subject) {
        this.subject = subject;
        this.orientation = orientation;
        this.curve = curve;
        this.profile = profile;
        this.exif = exif;
        this.space = null;
        this.gainMap = null;
        this.hasEmission = false;
        this.warnings = List.of();
        this.ancillary = AncillaryData.NONE;
    }

    private Metadata(
            Metadata old,
            ToneCurve curve,
            @Nullable NamedColourSpace space,
            @Nullable GainMap gainMap,
            boolean hasEmission,
            List<String> warnings,
            AncillaryData ancillary) {
        this.subject = old.subject;
        this.orientation = old.orientation;
        this.profile = old.profile;
        this.exif = old.exif;
        this.curve = curve;
        this.space = space;
        this.gainMap = gainMap;
        this.hasEmission = hasEmission;
        this.warnings = warnings;
        this.ancillary = ancillary;
    }

    public Metadata withSpace(ToneCurve otherCurve, @Nullable NamedColourSpace other) {
        return new Metadata(this, otherCurve, other, gainMap, hasEmission, warnings, ancillary);
    }

    public Metadata withExif(byte @Nullable [] other) {
        return new Metadata(
                new Metadata(curve, profile, other, orientation, subject),
                curve,
                space,
                gainMap,
                hasEmission,
                warnings,
                ancillary);
    }

    public Metadata withGainMap(@Nullable GainMap other) {
        return new Metadata(this, curve, space, other, hasEmission, warnings, ancillary);
    }

    public Metadata withAncillary(AncillaryData other) {
        return new Metadata(this, curve, space, gainMap, hasEmission, warnings, other);
    }

    /** XMP, IPTC, text, a render's other passes and the like. */
    public AncillaryData ancillary() {
        return ancillary;
    }

    public Metadata withEmission() {
        return new Metadata(this, curve, space, gainMap, true, warnings, ancillary);
    }

    public Metadata warning(String text) {
        List<String> all = new ArrayList<>(warnings);
        all.add(text);
        return new Metadata(this, curve, space, gainMap, hasEmission, List.copyOf(all), ancillary);
    }

    /** The colour space of a picture without a profile, if its file names one. */
    public @Nullable NamedColourSpace space() {
        return space;
    }

    public @Nullable GainMap gainMap() {
        return gainMap;
    }

    /** Whether the file says how bright its lights are, by a gain map, PQ or HLG, so that nothing need be guessed. */
    public boolean isHdr() {
        return gainMap != null || curve.peak() > 1;
    }

    /** Whether a float's colour under an alpha of 0 is light that hides nothing, as a renderer's flames are. */
    public boolean hasEmission() {
        return hasEmission;
    }

    /** What the file holds that could not be used. */
    public List<String> warnings() {
        return warnings;
    }

    /** What the picture's integer samples mean, or would mean if it were stored in integers. */
    public ToneCurve curve() {
        return curve;
    }

    /** The EXIF orientation that was applied to the file's pixels, which a separate depth map may need too. */
    public int orientation() {
        return orientation;
    }

    /** The ICC profile. */
    public byte @Nullable [] profile() {
        return profile;
    }

    /** The EXIF block, from its TIFF header on. */
    public byte @Nullable [] exif() {
        return exif;
    }

    /** Where the file says that a face or the focus is. */
    public @Nullable NormalizedRect subject() {
        return subject;
    }
}
