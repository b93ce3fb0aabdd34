package dev.lensfx.io;

import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.system.Internal;

/** How pictures and depth maps are read. Immutable; start from {@link #DEFAULT}. */
public final class ReadOptions {

    /** A limit of 268 megapixels, and everything else judged from the file. */
    public static final ReadOptions DEFAULT = new ReadOptions(ReadSettings.DEFAULT);

    private final ReadSettings rules;

    private ReadOptions(ReadSettings rules) {
        this.rules = rules;
    }

    /** A file whose header states more pixels than this, in millions, is refused before it is decoded. */
    public ReadOptions maxMegapixels(double limit) {
        return new ReadOptions(new ReadSettings(
                ReadSettings.MAX_MEGAPIXELS.check(limit), rules.depthChannel(), rules.depthOrientation(), rules.hdr()));
    }

    /** Picks the depth by name: a channel of an EXR file, an array of an .npz file, or R, G, B or A. */
    public ReadOptions depthChannel(String name) {
        return new ReadOptions(new ReadSettings(rules.maxMegapixels(), name, rules.depthOrientation(), rules.hdr()));
    }

    /** Says how a depth map lies when its photo has an EXIF orientation. */
    public ReadOptions depthOrientation(DepthOrientation orientation) {
        return new ReadOptions(new ReadSettings(rules.maxMegapixels(), rules.depthChannel(), orientation, rules.hdr()));
    }

    /** Says whether a photo's gain map is read. The picture's own samples are the same either way. */
    public ReadOptions hdr(Hdr hdr) {
        return new ReadOptions(
                new ReadSettings(rules.maxMegapixels(), rules.depthChannel(), rules.depthOrientation(), hdr));
    }

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public ReadSettings rules() {
        return rules;
    }

    @Override
    public String toString() {
        return "ReadOptions[depthChannel=" + rules.depthChannel() + ", depthOrientation=" + rules.depthOrientation()
                + (rules.hdr() == Hdr.OFF ? ", hdr=OFF" : "") + "]";
    }
}
