package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.colour.Cicp;
import dev.lensfx.internal.depth.reading.DepthMetadata;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.MalformedFileException;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.metadata.SubjectAreas;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.NormalizedRect;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** A file of one format, with its structure checked. */
public interface Container {
    /** The values of a depth map, and what the file says of them. */
    record EmbeddedDepth(
            Mat values, DepthMetadata origin, @Nullable Mat matte) {
        public EmbeddedDepth(Mat values, DepthMetadata origin) {
            this(values, origin, null);
        }

        /** With the coverage of a portrait's subject, which lies like the values. */
        EmbeddedDepth with(@Nullable Mat coverage) {
            return new EmbeddedDepth(values, origin, coverage);
        }
    }

    /** A gain map's levels, lying like the stored pixels. {@code space} is that of the HDR picture, if it is stated. */
    record EmbeddedGainMap(
            GainMapMetadata terms, Mat levels, @Nullable Metadata space) {}

    static Container of(ByteSlice file, ReadSettings rules) {
        ImageFormat format = ImageFormat.of(file);
        Container container =
                switch (format) {
                    case JPEG -> new Jpeg(file, rules);
                    case PNG -> new Png(file);
                    case TIFF -> new Tiff(file);
                    case WEBP -> new Webp(file);
                    case BMP -> new Bmp(file);
                    case PNM, PFM -> new Netpbm(file);
                    case HDR -> new Radiance(file);
                    case EXR -> new Exr(file, rules);
                    case HEIF -> new Heif(file, rules);
                    case NUMPY ->
                        throw new MalformedFileException(
                                "it is a NumPy array or a zip file, which can be a depth map but not a picture");
                };
        rules.checkSize(container.header().width(), container.header().height());
        return container;
    }

    ImageHeader header();

    /** The pixels as they lie in the file: grey, RGB, or RGBA with straight alpha. */
    Mat decode(MatScope mats);

    /** Like {@link #decode}, but the numbers are data and keep their stored values, of any type. */
    default Mat decodeData(MatScope mats) {
        return decode(mats);
    }

    /** The depth that it carries beside its picture, lying like the stored pixels. */
    default @Nullable EmbeddedDepth depth(MatScope mats, DepthMetadata origin) {
        return null;
    }

    /** In words, the depth that it carries in a layout that is not known; empty if there is none. */
    default String unreadDepth() {
        return "";
    }

    /** Its colour space, if it names that by numbers. */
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

    /** Its XMP data, which is read only if it holds the given word. */
    default Xmp xmp(String word) {
        return Xmp.of(null, word);
    }

    /** Where it says that the subject is, in the picture as that is shown. */
    default @Nullable NormalizedRect subject() {
        ImageHeader header = header();
        NormalizedRect stored =
                SubjectAreas.find(() -> xmp(SubjectAreas.REGIONS), header.exif(), header.width(), header.height());
        return stored == null ? null : header.orientation().show(stored);
    }
}
