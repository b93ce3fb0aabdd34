package dev.lensfx.internal.pixels;

import org.jspecify.annotations.Nullable;

/** A colour space by the numbers of ITU-T H.273, as AVIF, HEIC and PNG name it. */
public record Cicp(int primaries, int transfer) {
    /** A photo with one of video's curves is shown with sRGB's. */
    public ToneCurve curve() {
        return switch (transfer) {
            case 4 -> ToneCurve.ofGamma(2.2);
            case 5 -> ToneCurve.ofGamma(2.8);
            case 8 -> ToneCurve.ofGamma(1);
            case 16 -> HdrCurve.PQ;
            case 17 -> ToneCurve.ofGamma(2.6);
            case 18 -> HdrCurve.HLG;
            default -> ToneCurve.SRGB;
        };
    }

    public boolean isHdr() {
        return curve().peak() > 1;
    }

    /** Null if it is sRGB. Its tags are the content of a cICP chunk. */
    public @Nullable NamedColourSpace space() {
        double[] matrix = Primaries.ofCode(primaries).toSrgb();
        return matrix == null && curve().equals(ToneCurve.SRGB)
                ? null
                : new NamedColourSpace(matrix, "", new byte[] {(byte) primaries, (byte) transfer, 0, 1});
    }
}
