package dev.lensfx.internal.depth;

import dev.lensfx.depth.Holes;
import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.Container;
import dev.lensfx.internal.formats.EmbeddedDepth;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.Numpy;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import dev.lensfx.internal.system.Message;
import dev.lensfx.io.DepthOrientation;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** Reads a depth map: reduces it to one channel, and turns it so that it lies as its picture is shown. */
public final class DepthReader {
    /** Channels that differ by less than this share of their mean are grey with a codec's noise. */
    private static final double GREY_NOISE = 0.02;

    /** As a share of white. OpenCV's VideoWriter, which depth scripts use, tints grey by up to 4 levels of 255. */
    private static final double MOST_TINT = 8 / 255.0;

    private DepthReader() {}

    /** The depth map that is embedded in the file, or else the file's own pixels as a map. */
    public static StoredDepth read(ByteSlice file, String name, ReadSettings rules, @Nullable Supplier<Image> picture) {
        try (MatScope mats = new MatScope()) {
            DepthMetadata origin = DepthMetadata.named(name);
            if (ImageFormat.of(file) == ImageFormat.NUMPY) {
                EmbeddedDepth array = Numpy.read(mats, file, origin, rules);
                return toMap(
                        mats,
                        BitOrderRepair.repair(mats, oneChannel(mats, array, null)),
                        Orientation.UPRIGHT,
                        rules,
                        picture);
            }
            Container container = PictureFiles.open(file, rules);
            EmbeddedDepth inside = container.depth(mats, origin);
            if (inside != null) {
                return inside(mats, container, inside, rules);
            }
            if (!container.unreadDepth().isEmpty()) {
                throw new MalformedFileException(container.unreadDepth());
            }
            Mat values = container.decodeData(mats);
            String damage = container.damage();
            EmbeddedDepth whole =
                    new EmbeddedDepth(values, damage.isEmpty() ? origin : origin.warning(name + ": " + damage));
            return fromPicture(mats, whole, container.header().orientation(), rules, picture);
        }
    }

    /** For a map that is decoded already, such as a frame of a video. */
    public static StoredDepth read(Image map, String name, ReadSettings rules, Supplier<Image> picture) {
        try (MatScope mats = new MatScope()) {
            EmbeddedDepth whole = new EmbeddedDepth(mats.of(map), DepthMetadata.named(name));
            return fromPicture(mats, whole, Orientation.UPRIGHT, rules, picture);
        }
    }

    /** A decoded mask, turned upright if it lies like the picture's stored pixels. */
    public static Image turnedLike(Image picture, Image mask, ReadSettings rules) {
        Orientation turn = orientationFor(picture, mask.width(), mask.height(), Orientation.UPRIGHT, rules);
        if (turn.isUpright()) {
            return mask;
        }
        try (MatScope mats = new MatScope()) {
            return MatScope.toImage(turn.show(mats, mats.of(mask)));
        }
    }

    private static StoredDepth fromPicture(
            MatScope mats,
            EmbeddedDepth whole,
            Orientation own,
            ReadSettings rules,
            @Nullable Supplier<Image> picture) {
        boolean mayShowPhoto =
                whole.values().depth() == CvType.CV_8U || whole.values().depth() == CvType.CV_16U;
        EmbeddedDepth map = picture != null && mayShowPhoto ? SideBySide.cut(mats, whole, picture.get()) : whole;
        Mat blank = mats.empty();
        if (map.values().channels() == 4 && !"A".equalsIgnoreCase(rules.depthChannel())) {
            Mat transparent = mats.where(mats.channel(map.values(), 3), Core.CMP_EQ, 0);
            // An alpha that is 0 everywhere only pads the pixels.
            if (Core.countNonZero(transparent) < transparent.total()) {
                blank = transparent;
                map.values().setTo(Scalar.all(0), blank);
            }
        }
        EmbeddedDepth grey = BitOrderRepair.repair(mats, oneChannel(mats, map, rules.depthChannel()));
        return toMap(mats, blank.empty() ? grey : marking(mats, grey, blank), own, rules, picture);
    }

    /** With a marker where the mask is set: NaN in floats, and else 0. */
    private static EmbeddedDepth marking(MatScope mats, EmbeddedDepth map, Mat blank) {
        if (Core.countNonZero(blank) == 0) {
            return map;
        }
        boolean floats = map.values().depth() == CvType.CV_32F;
        // In 8 bits, 0 is a reading that has to make room. In 16 bits it is rare, or a sensor's own marker.
        Mat values = map.values().depth() == CvType.CV_8U ? mats.clamp(map.values(), 1, 255) : map.values();
        DepthMetadata origin = map.origin();

        values.setTo(Scalar.all(floats ? Double.NaN : 0), blank);
        return new EmbeddedDepth(
                values, floats ? origin : origin.stating(origin.kind(), origin.metresPerUnit(), Holes.ZERO));
    }

    static Optional<StoredDepth> findInside(ByteSlice file, String name, ReadSettings rules) {
        try (MatScope mats = new MatScope()) {
            Container container = PictureFiles.open(file, rules);
            EmbeddedDepth inside = container.depth(mats, DepthMetadata.named(name));
            return Optional.ofNullable(inside).map(found -> inside(mats, container, found, rules));
        }
    }

    private static StoredDepth inside(MatScope mats, Container container, EmbeddedDepth found, ReadSettings rules) {
        boolean shown = rules.depthOrientation() == DepthOrientation.SHOWN;
        return toMap(
                mats, found, shown ? Orientation.UPRIGHT : container.header().orientation(), rules, null);
    }

    private static StoredDepth toMap(
            MatScope mats,
            EmbeddedDepth found,
            Orientation own,
            ReadSettings rules,
            @Nullable Supplier<Image> picture) {
        Mat values = found.values();
        if (values.depth() != CvType.CV_8U && values.depth() != CvType.CV_16U) {
            values = mats.floats(values, 1, 0);
        }
        Orientation turn =
                picture == null ? own : orientationFor(picture.get(), values.cols(), values.rows(), own, rules);
        Mat matte = found.matte();
        NormalizedPoint focus = found.origin().focus();
        return new StoredDepth(
                MatScope.toImage(turn.show(mats, values)),
                found.origin().focusedAt(focus == null ? null : turn.show(focus)),
                matte == null ? null : MatScope.toImage(turn.show(mats, matte)));
    }

    /**
     * How to turn a separate map of this stored size so that it fits the picture. Many tools ignore a picture's
     * rotation tag, so a map whose shape fits only the stored pixels is turned like them. {@code own} is the map's own
     * tag.
     */
    static Orientation orientationFor(Image picture, int width, int height, Orientation own, ReadSettings rules) {
        Orientation photo = Orientation.ofTag(picture.metadata().orientation());
        if (rules.depthOrientation() != DepthOrientation.AUTO) {
            return rules.depthOrientation() == DepthOrientation.STORED ? photo : own;
        }
        double wanted = Math.log((double) picture.width() / picture.height());
        double shape = Math.log((double) width / height);
        boolean onlyStoredFits = photo.transposed() && Math.abs(shape + wanted) + 0.02 < Math.abs(shape - wanted);
        return onlyStoredFits && own.isUpright() ? photo : own;
    }

    private static EmbeddedDepth oneChannel(MatScope mats, EmbeddedDepth found, @Nullable String channel) {
        Mat values = found.values();
        if (channel != null) {
            int index = channel.length() == 1 ? "RGBA".indexOf(channel.toUpperCase(Locale.ROOT)) : -1;
            if (index < 0 || (index == 3 && values.channels() != 4)) {
                throw new MalformedFileException(
                        "it has no channel " + channel + ", only R, G, B" + (values.channels() == 4 ? " and A" : ""));
            }
            return new EmbeddedDepth(mats.channel(values, Math.min(index, values.channels() - 1)), found.origin());
        }
        if (values.channels() == 1) {
            return found;
        }
        if (values.channels() == 2) {
            return new EmbeddedDepth(mats.channel(values, 0), found.origin());
        }
        Mat red = finite(mats, mats.channel(values, 0));
        Mat green = finite(mats, mats.channel(values, 1));
        Mat blue = finite(mats, mats.channel(values, 2));
        double noise = GREY_NOISE * Core.norm(green, Core.NORM_L1);
        if (Core.norm(red, green, Core.NORM_L1) <= noise && Core.norm(blue, green, Core.NORM_L1) <= noise) {
            return new EmbeddedDepth(mats.channel(values, 1), found.origin());
        }
        if (Core.countNonZero(green) + Core.countNonZero(blue) == 0) {
            return new EmbeddedDepth(mats.channel(values, 0), found.origin());
        }
        if (isTintedGrey(mats, values, red, green) && isTintedGrey(mats, values, blue, green)) {
            return new EmbeddedDepth(mats.channel(values, 1), found.origin());
        }
        return fromPreview(mats, values.channels() == 4 ? Alpha.drop(mats, values) : values, found.origin());
    }

    /** Whether two channels of an integer picture differ by no more than a tint, apart from a few pixels of ringing. */
    private static boolean isTintedGrey(MatScope mats, Mat values, Mat one, Mat other) {
        if (values.depth() != CvType.CV_8U && values.depth() != CvType.CV_16U) {
            return false;
        }
        double most = MOST_TINT * MatScope.typeOf(values).white();
        Mat coloured = mats.where(mats.abs(mats.sum(one, 1, other, -1)), Core.CMP_GT, most);
        return Core.countNonZero(coloured) <= 0.002 * values.total();
    }

    /** As floats, with 0 for huge values. A sky of 1e10 would hide the differences between the channels. */
    private static Mat finite(MatScope mats, Mat channel) {
        Mat values = mats.floats(channel, 1, 0);
        if (channel.depth() != CvType.CV_8U && channel.depth() != CvType.CV_16U) {
            values.setTo(Scalar.all(0), mats.not(mats.within(values, -1e6, 1e6)));
        }
        return values;
    }

    private static EmbeddedDepth fromPreview(MatScope mats, Mat colours, DepthMetadata origin) {
        Mat preview = mats.convert(
                colours,
                CvType.CV_8U,
                colours.depth() == CvType.CV_8U ? 1 : colours.depth() == CvType.CV_16U ? 1 / 257.0 : 255,
                0);
        ColourMaps.Recognised found = ColourMaps.recognise(mats, preview);
        if (found == null) {
            throw new MalformedFileException(Message.of(
                    "it is in colour, but neither in a known colour map (magma, inferno, viridis,"
                            + " plasma, turbo, jet, Spectral) nor a photo with depth inside. Give a grey map, or pick a"
                            + " channel with ",
                    ReadSettings.PICK_CHANNEL,
                    "."));
        }
        String warning = origin.name() + " is a preview in the colour map "
                + found.map().name() + "; the network's raw output (16-bit PNG, .npy or .pfm) gives cleaner depth";
        EmbeddedDepth levels = new EmbeddedDepth(found.map().levelsOf(mats, preview), origin.warning(warning));
        Scalar marker = found.marker();
        return marker == null ? levels : marking(mats, levels, ColourMaps.near(mats, preview, marker));
    }
}
