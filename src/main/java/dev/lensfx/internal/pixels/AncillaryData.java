package dev.lensfx.internal.pixels;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file carries besides its pixels and their colours, on its way from the reader to the writer. The table in
 * docs/files.md says what becomes of each kind.
 *
 */
public record AncillaryData(
        List<MetadataBlock> blocks,
        @Nullable Resolution resolution,
        Projection projection,
        @Nullable ExrSource exr,
        @Nullable Overscan overscan) {
    public static final AncillaryData NONE = new AncillaryData(List.of(), null, Projection.FLAT, null, null);

    public AncillaryData and(MetadataBlock block) {
        List<MetadataBlock> all = new ArrayList<>(blocks);
        all.add(block);
        return new AncillaryData(List.copyOf(all), resolution, projection, exr, overscan);
    }

    public AncillaryData with(Projection other) {
        return new AncillaryData(blocks, resolution, other, exr, overscan);
    }

    public AncillaryData withExr(@Nullable ExrSource source, @Nullable Overscan around) {
        return new AncillaryData(blocks, resolution, projection, source, around);
    }
}
