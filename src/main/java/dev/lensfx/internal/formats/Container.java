package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.metadata.SubjectAreas;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.Cicp;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.NormalizedRect;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * A reader for one picture file. Its constructor checks the structure, and nothing is decoded until it is asked for.
 */
public interface Container {

    ImageHeader header();

    /** The pixels as they lie in the file: grey, RGB, or RGBA with straight alpha. */
    Mat decode(MatScope mats);

    /** Like {@link #decode}, but the numbers are data and keep their stored values, of any type. */
    default Mat decodeData(MatScope mats) {
        return decode(mats);
    }

    /** The embedded depth map, in the orientation of the stored pixels; null if there is none. */
    default @Nullable EmbeddedDepth depth(MatScope mats, DepthMetadata origin) {
        return null;
    }

    /** A warning about embedded depth in a layout that cannot be read; empty if there is none. */
    default String unreadDepth() {
        return "";
    }

    /** A warning about damage that the decoder passes over; empty if there is none. */
    default String damage() {
        return "";
    }

    /** The colour space, if the file names it by the code points of ITU-T H.273. */
    default @Nullable Cicp code() {
        return null;
    }

    default @Nullable EmbeddedGainMap gain(MatScope mats) {
        return null;
    }

    /** Hands over all that it carries besides its pixels, its colour space and the EXIF data of its header. */
    default void collect(MetadataCollector into) {}

    /** The turn from the coordinates in its metadata to those of the decoded and upright picture. */
    default Orientation metadataOrientation() {
        return header().orientation();
    }

    /** Adds what only its format can say of the decoded picture. */
    default Metadata described(Image picture, Metadata common) {
        return common;
    }

    /** The XMP data. To save time it is parsed only if its text contains the given word. */
    default Xmp xmp(String word) {
        return Xmp.of(null, word);
    }

    /** Where the metadata places a face or the focus, in the upright picture. */
    default @Nullable NormalizedRect subject() {
        ImageHeader header = header();
        Orientation turn = metadataOrientation();
        // A decoder that turns the picture itself states the upright size.
        boolean swapped = turn.transposed() != header.orientation().transposed();
        long width = swapped ? header.height() : header.width();
        long height = swapped ? header.width() : header.height();
        NormalizedRect stored = SubjectAreas.find(() -> xmp(SubjectAreas.REGIONS), header.exif(), width, height);
        return stored == null ? null : turn.show(stored);
    }
}
