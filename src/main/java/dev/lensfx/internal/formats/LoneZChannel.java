package dev.lensfx.internal.formats;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.depth.reading.DepthKindDetector;
import dev.lensfx.internal.depth.reading.DepthMetadata;
import dev.lensfx.internal.depth.reading.MinMax;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.opencv.MatScope;

/**
 * An EXR whose only channel is Z. Beside a render's colours, Z is a distance, as OpenEXR defines it. But video depth
 * networks save inverse depth in a Z of its own, so the values have to show which it is.
 */
public final class LoneZChannel {
    private LoneZChannel() {}

    /** Withdraws the statement that such a file holds distances, which leaves the kind to be detected. */
    public static Container.EmbeddedDepth reconsider(ByteSlice file, Container.EmbeddedDepth depth) {
        DepthMetadata origin = depth.origin();
        if (origin.kind() != DepthKind.DISTANCE
                || ImageFormat.of(file) != ImageFormat.EXR
                || ExrPart.all(file).stream()
                                .mapToInt(part -> part.channels().size())
                                .sum()
                        > 1) {
            return depth;
        }
        DepthMetadata open = origin.stating(DepthKind.AUTO, origin.metresPerUnit(), origin.holes());
        DepthKindDetector detector = new DepthKindDetector(MatScope.toImage(depth.values()), open);
        boolean clearlyInverse =
                detector.reading(DepthKind.AUTO, null, Holes.AUTO).kind() == DepthKind.NEAR_WHITE
                        && detector.doubt() == null;
        // Other maps from 0 to 1 are usually near-white, but a Z that was normalised is not.
        return clearlyInverse || MinMax.of(depth.values()).max() > 1
                ? new Container.EmbeddedDepth(depth.values(), open)
                : depth;
    }
}
