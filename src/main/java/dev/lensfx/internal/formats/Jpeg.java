package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.MatScope;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** A JPEG file, with what phones put inside it. */
record Jpeg(JpegSegments segments, ReadSettings settings) implements Container {
    @Override
    public ImageHeader header() {
        return segments.header();
    }

    @Override
    public Mat decode(MatScope mats) {
        return JpegDecoder.decode(mats, segments);
    }

    @Override
    public Xmp xmp(String word) {
        return segments.xmp(word);
    }

    @Override
    public @Nullable EmbeddedDepth depth(MatScope mats, DepthMetadata origin) {
        return new JpegPortrait(segments, settings).depth(mats, origin);
    }

    @Override
    public String damage() {
        return new JpegIntegrity(segments.file()).isIntact()
                ? ""
                : "its image data is damaged or cut short, so a part of it may be grey, shifted or discoloured";
    }

    @Override
    public String unreadDepth() {
        return JpegPortrait.unread(segments);
    }

    @Override
    public @Nullable EmbeddedGainMap gain(MatScope mats) {
        return UltraHdr.find(mats, segments, settings);
    }

    @Override
    public void collect(MetadataCollector into) {
        JpegMetadata.collect(segments, into);
    }
}
