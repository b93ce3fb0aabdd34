package dev.lensfx.internal.pixels;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a file carries besides its pixels and their colours, on its way from the reader to the writer. The table in
 * docs/files.md says what becomes of each kind.
 *
 * @param onLoss is told, in one sentence, of all that a file which is being written cannot hold
 */
public record AncillaryData(
        List<MetadataBlock> blocks,
        @Nullable Resolution resolution,
        Projection projection,
        @Nullable ExrSource exr,
        @Nullable Overscan overscan,
        @Nullable Consumer<String> onLoss) {
    public static final AncillaryData NONE = new AncillaryData(List.of(), null, Projection.FLAT, null, null, null);

    public AncillaryData and(MetadataBlock block) {
        List<MetadataBlock> all = new ArrayList<>(blocks);
        all.add(block);
        return new AncillaryData(List.copyOf(all), resolution, projection, exr, overscan, onLoss);
    }

    public AncillaryData with(Projection other) {
        return new AncillaryData(blocks, resolution, other, exr, overscan, onLoss);
    }

    public AncillaryData withExr(@Nullable ExrSource source, @Nullable Overscan around) {
        return new AncillaryData(blocks, resolution, projection, source, around, onLoss);
    }

    public AncillaryData reportingTo(Consumer<String> listener) {
        return new AncillaryData(blocks, resolution, projection, exr, overscan, listener);
    }
}
