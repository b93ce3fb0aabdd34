package dev.lensfx.io;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Holes;
import dev.lensfx.depth.Origin;
import dev.lensfx.image.Image;
import dev.lensfx.opencv.Mats;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/** From a file to a depth map of one channel that lies as its picture is shown. */
final class DepthReader {
    /** Channels that differ by less than this share of their mean are grey with a codec's noise. */
    private static final double GREY_NOISE = 0.02;

    private DepthReader() {}

    /** The depth that the file carries, or else its own values. */
    static DepthMap read(Bytes file, String name, ReadOptions options, @Nullable Supplier<Image> picture) {
        try (Mats mats = new Mats()) {
            Origin origin = Origin.named(name);
            if (Format.of(file) == Format.NUMPY) {
                Container.Found array = Numpy.read(mats, file, origin, options);
                return toMap(mats, oneChannel(mats, array, null), Orientation.UPRIGHT, options, picture);
            }
            Container container = Container.of(file, options);
            Container.Found inside = container.depth(mats, origin);
            if (inside != null) {
                return inside(mats, container, inside, options);
            }
            Container.Found own =
                    oneChannel(mats, new Container.Found(container.decodeData(mats), origin), options.depthChannel());
            return toMap(mats, own, container.header().orientation(), options, picture);
        }
    }

    static DepthMap readInside(Bytes file, String name, ReadOptions options) {
        try (Mats mats = new Mats()) {
            Container container = Container.of(file, options);
            Container.Found inside = container.depth(mats, Origin.named(name));
            if (inside == null) {
                throw new BadFile("it carries no depth map; give one with --depth, or use --mask or --band");
            }
            return inside(mats, container, inside, options);
        }
    }

    private static DepthMap inside(Mats mats, Container container, Container.Found found, ReadOptions options) {
        boolean shown = options.depthOrientation() == DepthOrientation.SHOWN;
        return toMap(
                mats, found, shown ? Orientation.UPRIGHT : container.header().orientation(), options, null);
    }

    private static DepthMap toMap(
            Mats mats, Container.Found found, Orientation own, ReadOptions options, @Nullable Supplier<Image> picture) {
        Mat values = found.values();
        if (values.depth() != CvType.CV_8U && values.depth() != CvType.CV_16U) {
            values = mats.floats(values, 1, 0);
        }
        Orientation turn =
                picture == null ? own : orientationFor(picture.get(), values.cols(), values.rows(), own, options);
        Origin.Point focus = found.origin().focus();
        return DepthMap.of(
                Mats.toImage(turn.show(mats, values)),
                found.origin().focusedAt(focus == null ? null : turn.show(focus)));
    }

    /**
     * What to do to a separate map of this stored size, whose own file asks for {@code own}, so that it fits the
     * picture.
     */
    static Orientation orientationFor(Image picture, int width, int height, Orientation own, ReadOptions options) {
        Orientation photo = Orientation.ofTag(picture.metadata().orientation());
        if (options.depthOrientation() != DepthOrientation.AUTO) {
            return options.depthOrientation() == DepthOrientation.STORED ? photo : own;
        }
        double wanted = Math.log((double) picture.width() / picture.height());
        double shape = Math.log((double) width / height);
        boolean onlyStoredFits = photo.transposed() && Math.abs(shape + wanted) + 0.02 < Math.abs(shape - wanted);
        return onlyStoredFits && own.equals(Orientation.UPRIGHT) ? photo : own;
    }

    private static Container.Found oneChannel(Mats mats, Container.Found found, @Nullable String channel) {
        Mat values = found.values();
        if (channel != null) {
            int index = channel.length() == 1 ? "RGBA".indexOf(channel.toUpperCase(Locale.ROOT)) : -1;
            if (index < 0 || (index == 3 && values.channels() != 4)) {
                throw new BadFile(
                        "it has no channel " + channel + ", only R, G, B" + (values.channels() == 4 ? " and A" : ""));
            }
            return new Container.Found(mats.channel(values, Math.min(index, values.channels() - 1)), found.origin());
        }
        if (values.channels() == 1) {
            return found;
        }
        if (values.channels() == 2) {
            return new Container.Found(mats.channel(values, 0), found.origin());
        }
        Mat red = finite(mats, mats.channel(values, 0));
        Mat green = finite(mats, mats.channel(values, 1));
        Mat blue = finite(mats, mats.channel(values, 2));
        double noise = GREY_NOISE * Core.norm(green, Core.NORM_L1);
        if (Core.norm(red, green, Core.NORM_L1) <= noise && Core.norm(blue, green, Core.NORM_L1) <= noise) {
            return new Container.Found(mats.channel(values, 1), found.origin());
        }
        if (Core.countNonZero(green) + Core.countNonZero(blue) == 0) {
            return new Container.Found(mats.channel(values, 0), found.origin());
        }
        return fromPreview(mats, values.channels() == 4 ? Alpha.drop(mats, values) : values, found.origin());
    }

    /** A sky of 1e10 must not drown the differences between the channels. */
    private static Mat finite(Mats mats, Mat channel) {
        Mat values = mats.floats(channel, 1, 0);
        values.setTo(Scalar.all(0), mats.not(mats.within(values, -1e6, 1e6)));
        return values;
    }

    private static Container.Found fromPreview(Mats mats, Mat colours, Origin origin) {
        Mat preview = mats.convert(
                colours,
                CvType.CV_8U,
                colours.depth() == CvType.CV_8U ? 1 : colours.depth() == CvType.CV_16U ? 1 / 257.0 : 255,
                0);
        ColourMaps.ColourMap map = ColourMaps.recognise(mats, preview);
        if (map == null) {
            throw new BadFile("it is in colour, but neither in a known colour map (magma, inferno, viridis,"
                    + " plasma, turbo, jet, Spectral) nor a photo with depth inside. Give a grey map, or pick a"
                    + " channel with --depth-channel.");
        }
        String warning = origin.name() + " is a preview in the colour map " + map.name()
                + "; the network's raw output (16-bit PNG, .npy or .pfm) gives cleaner depth";
        return new Container.Found(
                map.levelsOf(mats, preview),
                origin.stating(DepthKind.AUTO, Double.NaN, Holes.NONE).warning(warning));
    }
}
