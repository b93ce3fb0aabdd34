package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.Cicp;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.GainMapConversion;
import dev.lensfx.internal.pixels.IccProfile;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.Primaries;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import dev.lensfx.io.Hdr;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** From a file's container to the picture as it is shown, with its colour space and its metadata. */
public final class PictureReader {
    private PictureReader() {}

    /** Pixels that another library has decoded, read as if they lay in a file with this ICC profile and EXIF data. */
    public static Image read(Image stored, byte @Nullable [] profile, byte @Nullable [] exif) {
        ByteSlice icc = profile == null ? null : new ByteSlice(profile);
        ByteSlice tags = exif == null ? null : new ByteSlice(exif);
        Container decoded = new Container() {
            @Override
            public ImageHeader header() {
                return ImageHeader.of(stored.width(), stored.height(), icc, tags);
            }

            @Override
            public Mat decode(MatScope mats) {
                return mats.of(stored);
            }
        };
        return MalformedFileException.naming("the picture", () -> read(decoded, decoded, ReadSettings.DEFAULT));
    }

    /** {@code outer} supplies the orientation and the metadata. It is another file if the picture lies inside that. */
    static Image read(Container container, Container outer, ReadSettings settings) {
        if (settings.hdr() == Hdr.OFF || !(outer instanceof Jpeg || outer instanceof Heif)) {
            return withoutGainMap(container, outer);
        }
        try (MatScope mats = new MatScope()) {
            BackgroundTask<Optional<EmbeddedGainMap>> gain =
                    BackgroundTask.start("lensfx-gain-map", () -> findGainMap(mats, container, outer));
            try {
                Image picture = withoutGainMap(container, outer);
                return picture.metadata().isHdr()
                        ? picture
                        : withGainMap(mats, picture, gain, outer.header().orientation());
            } finally {
                gain.finish();
            }
        }
    }

    private static Image withoutGainMap(Container container, Container outer) {
        BackgroundTask<String> damage = BackgroundTask.start("lensfx-check", container::damage);
        ImageHeader header = outer.header();
        Image picture = pixels(container, header);
        MetadataCollector found = new MetadataCollector(outer.metadataOrientation(), picture.width(), picture.height());
        found.exif(header.exif());
        found.reading("metadata", () -> outer.collect(found));
        Metadata metadata = new Metadata(
                header.curve(), null, found.exif(), header.orientation().tag(), outer.subject());
        if (picture.type() != SampleType.FLOAT) {
            metadata = withColourSpace(metadata, profileOf(header), outer.code(), picture.channels());
        }
        Image plain = picture.withMetadata(metadata.withAncillary(found.finish()));
        metadata = outer.described(plain, plain.metadata());
        for (String warning : List.of(damage.await(), outer.unreadDepth())) {
            metadata = warning.isEmpty() ? metadata : metadata.warning(warning);
        }
        return plain.withMetadata(metadata);
    }

    /** A portrait's sharp original may share the gain map of the blurred photo. */
    private static Optional<EmbeddedGainMap> findGainMap(MatScope mats, Container container, Container outer) {
        EmbeddedGainMap own = container.gain(mats);
        return Optional.ofNullable(own != null || outer.equals(container) ? own : outer.gain(mats))
                .filter(gain -> gain.parameters().headroom() > 0);
    }

    private static Image withGainMap(
            MatScope mats, Image picture, BackgroundTask<Optional<EmbeddedGainMap>> gain, Orientation orientation) {
        try {
            return gain.await()
                    .map(found -> gainMap(mats, picture, found, orientation).attachTo(picture))
                    .orElse(picture);
        } catch (MalformedFileException damaged) {
            return picture.withMetadata(
                    picture.metadata().warning("its gain map is left out: " + damaged.getMessage()));
        }
    }

    private static GainMap gainMap(MatScope mats, Image picture, EmbeddedGainMap gain, Orientation orientation) {
        GainMap map = gain.parameters().map(mats, orientation.show(mats, gain.levels()));
        double across = (double) picture.width() / map.levels().width();
        double down = (double) picture.height() / map.levels().height();
        // A small map's sides are rounded to whole blocks.
        double slack = 0.05 + 2.0 / Math.min(map.levels().width(), map.levels().height());
        if (Math.abs(Math.log(across / down)) > slack) {
            throw new MalformedFileException("it has another shape, so the picture has been cropped or turned since");
        }
        Metadata space = gain.space();
        if (gain.parameters().inOwnSpace() || map.isGrey() || space == null) {
            return map;
        }
        double[] matrix = Primaries.times(Primaries.inverse(toSrgb(space)), toSrgb(picture.metadata()));
        if (!Arrays.stream(matrix).allMatch(entry -> Math.abs(entry) < 100)
                || !Arrays.stream(Primaries.inverse(matrix)).allMatch(entry -> Math.abs(entry) < 100)) {
            throw new MalformedFileException("its colour profile is damaged");
        }
        GainMapConversion gains = new GainMapConversion(picture, map);
        return gains.between(picture, gains.light(matrix), false, SampleType.UINT16);
    }

    private static double[] toSrgb(Metadata space) {
        double[] matrix = ColourConversion.toSrgb(space);
        return matrix != null ? matrix : new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1};
    }

    private static @Nullable IccProfile profileOf(ImageHeader header) {
        ByteSlice bytes = header.profile();
        return bytes == null ? null : new IccProfile(bytes);
    }

    /** Upright, and without metadata. Floats get the primaries of sRGB. */
    private static Image pixels(Container container, ImageHeader header) {
        // The photos of phones and cameras are nearly all 8-bit RGB.
        Supplier<Image> expected = container instanceof Jpeg || container instanceof Heif
                ? blankFor(container.header(), header.orientation())
                : null;
        ParallelJpegDecoder strips =
                container instanceof Jpeg jpeg && header.orientation().isUpright()
                        ? ParallelJpegDecoder.of(jpeg.segments())
                        : null;
        if (strips != null && expected != null) {
            return strips.decodeInto(expected);
        }
        try (MatScope mats = new MatScope()) {
            Mat pixels = header.orientation().show(mats, ofKnownType(mats, container.decode(mats)));
            IccProfile profile = pixels.depth() == CvType.CV_32F ? profileOf(header) : null;
            if (profile != null) {
                pixels = ColourConversion.toSrgbPrimaries(mats, pixels, profile);
            }
            Image blank = expected != null && pixels.type() == CvType.CV_8UC3 ? expected.get() : null;
            return blank != null && blank.width() == pixels.cols() && blank.height() == pixels.rows()
                    ? MatScope.copyInto(pixels, blank)
                    : MatScope.toImage(pixels);
        }
    }

    private static Supplier<Image> blankFor(ImageHeader stored, Orientation turn) {
        int width = (int) (turn.transposed() ? stored.height() : stored.width());
        int height = (int) (turn.transposed() ? stored.width() : stored.height());
        return Pixels.blankSoon(width, height, 3, SampleType.UINT8);
    }

    /** For a picture of integers. A profile says as much as a code does, unless that is PQ or HLG. */
    private static Metadata withColourSpace(
            Metadata bare, @Nullable IccProfile profile, @Nullable Cicp own, int channels) {
        Cicp code = own != null || profile == null ? own : profile.code();
        if (code != null && (profile == null || code.isHdr())) {
            return bare.withSpace(code.curve(), code.space());
        }
        if (profile == null) {
            return bare;
        }
        byte[] kept = profile.suits(channels) ? profile.bytes().toArray() : null;
        return new Metadata(profile.curve(), kept, bare.exif(), bare.orientation(), bare.subject());
    }

    public static Mat ofKnownType(MatScope mats, Mat pixels) {
        if (pixels.channels() == 2 || pixels.channels() > 4) {
            throw new MalformedFileException(
                    "it has " + pixels.channels() + " channels; convert it to grey, RGB or RGBA");
        }
        return switch (pixels.depth()) {
            case CvType.CV_8U, CvType.CV_16U, CvType.CV_32F -> pixels;
            case CvType.CV_64F, CvType.CV_16F -> mats.floats(pixels, 1, 0);
            default ->
                throw new MalformedFileException(
                        "its samples are signed or 32-bit integers; convert it to 16 bits or float");
        };
    }
}
