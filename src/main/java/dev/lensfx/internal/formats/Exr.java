package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.Emission;
import dev.lensfx.internal.pixels.ExrCodecSwitch;
import dev.lensfx.internal.pixels.ExrSource;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Overscan;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;

/** An OpenEXR file: which of its channels are the picture and the depth, and how they lie in its display window. */
final class Exr implements Container {

    private static final int LISTED_CHANNELS = 24;

    private final List<ExrChannel> channels;
    private final ReadSettings settings;
    private final ByteSlice file;
    private final List<ExrPart> parts;
    private final ExrWindow display;

    Exr(ByteSlice file, ReadSettings settings) {
        this.file = file;
        this.parts = ExrPart.all(file);
        this.channels = ExrChannel.all(parts);
        if (channels.isEmpty()) {
            throw new MalformedFileException(
                    "deep EXR files are not supported; flatten it first, for example with oiiotool --flatten");
        }
        this.settings = settings;
        this.display = ExrPart.displayWindow(parts);
    }

    @Override
    public ImageHeader header() {
        return ImageHeader.sized(display.width(), display.height());
    }

    @Override
    public Mat decode(MatScope mats) {
        return linear(mats, display);
    }

    private Mat linear(MatScope mats, ExrWindow window) {
        Mat pixels = stored(mats, window);
        ToneCurve curve = colours().curve();
        if (curve != null) {
            ColourConversion.linearise(pixels, curve);
        }
        return pixels;
    }

    private ExrColours colours() {
        return ExrColours.of(
                colour().orElse(channels.get(0)).part(), channels.get(0).part());
    }

    @Override
    public Metadata described(Image picture, Metadata common) {
        ExrColours colours = colours();
        Metadata named = common.withSpace(common.curve(), colours.space());
        named = colours.warning().isEmpty() ? named : named.warning(colours.warning());
        ExrChannel lead = lead();
        Map<String, String> own = new HashMap<>(pictureChannels(lead));
        own.values().removeIf(component -> component.equals("A") && !picture.hasAlpha());
        Overscan overscan = overscan(lead.part(), picture);
        double aspect = ExrContents.pixelAspect(lead.part());
        ExrSource source =
                new ExrSource(file.toBuffer(), parts.indexOf(lead.part()), Map.copyOf(own), aspect, true, List.of());
        named = named.withAncillary(
                ExrContents.listed(parts, source, common.ancillary()).withExr(source, overscan));
        return picture.hasAlpha() && Emission.brightest(overscan == null ? picture : overscan.canvas()) > 0
                ? named.withEmission()
                : named;
    }

    @Override
    public void collect(MetadataCollector into) {
        ExrPart part = lead().part();
        double stated = part.number("xDensity");
        // Other formats state a ratio in whole numbers.
        double across = stated > 0 ? stated : 1000;
        into.resolution(across, across * ExrContents.pixelAspect(part), stated > 0);
        // An environment map of type 0 is laid out by latitude and longitude.
        ByteSlice environment = part.find("envmap");
        if (environment != null && environment.has(0, "\0")) {
            into.wrapsAround();
        }
    }

    /**
     * Null if there is none, or if the data lies so far from the frame that a picture of both would be mostly empty.
     */
    private @Nullable Overscan overscan(ExrPart part, Image picture) {
        ExrWindow data = part.window("dataWindow");
        ExrWindow both = data.union(display);
        double pixels = (double) both.width() * both.height();
        if (display.contains(data)
                || pixels > 4.0 * (data.width() * data.height() + display.width() * display.height())
                || pixels > 1e6 * settings.maxMegapixels()) {
            return null;
        }
        try (MatScope mats = new MatScope()) {
            Mat canvas = linear(mats, both);
            // The frame has no alpha if that is 0 all over it.
            canvas = canvas.channels() > picture.channels() ? Alpha.drop(mats, canvas) : canvas;
            Rect frame = display.in(both);
            return new Overscan(MatScope.toImage(canvas), frame.x, frame.y, frame.width, frame.height);
        }
    }

    @Override
    public Mat decodeData(MatScope mats) {
        return stored(mats, display);
    }

    private Mat stored(MatScope mats, ExrWindow window) {
        ExrChannel lead = lead();
        Mat pixels = Alpha.dropIfEmpty(mats, read(mats, lead.part(), pictureChannels(lead), 0, window));
        return pixels.channels() == 4 ? Alpha.straighten(mats, pixels) : pixels;
    }

    /** The picture's red channel, or its luminance, or the file's only channel. */
    private ExrChannel lead() {
        return colour().or(() -> channels.size() == 1 ? Optional.of(channels.get(0)) : Optional.empty())
                .orElseThrow(() -> new MalformedFileException("it has no colour channels, only " + names()));
    }

    private Map<String, String> pictureChannels(ExrChannel lead) {
        if (channels.size() == 1) {
            return Map.of(lead.name(), "Y");
        }
        return lead.name().equals("Y") ? namesOf(lead, "BY", "RY", "Y") : namesOf(lead, "A", "B", "G", "R");
    }

    private Optional<ExrChannel> colour() {
        return best(channel -> {
            boolean rgb = channel.component().equals("R")
                    && namesOf(channel, "B", "G", "R").size() == 3;
            return rgb ? 2 * layerRank(channel) : channel.name().equals("Y") ? 3 : 0;
        });
    }

    /** How likely a channel's layer is the finished picture. */
    private static int layerRank(ExrChannel channel) {
        String name = channel.fullName().toLowerCase(Locale.ROOT);
        if (name.contains("depth")) {
            return 1;
        }
        if (channel.layer().isEmpty()) {
            return 5;
        }
        return name.contains("composite") ? 4 : name.matches(".*(combined|beauty|rgba?|image)\\..*") ? 3 : 2;
    }

    /** Maps the channels of the lead's layer to the wanted names that OpenCV knows. */
    private static Map<String, String> namesOf(ExrChannel lead, String... wanted) {
        Map<String, String> names = new HashMap<>();
        for (String name : lead.part().channels()) {
            ExrChannel channel = new ExrChannel(lead.part(), name, lead.view());
            String component = channel.component();
            if (channel.layer().equals(lead.layer())
                    && List.of(wanted).contains(component)
                    && !names.containsValue(component)) {
                names.put(name, component);
            }
        }
        return names;
    }

    @Nullable
    ExrChannel depthChannel() {
        String wanted = settings.depthChannel();
        if (wanted != null) {
            return best(candidate -> nameRank(candidate, wanted))
                    .orElseThrow(() -> new MalformedFileException("it has no channel " + wanted + ", only " + names()));
        }
        Optional<ExrChannel> picture = colour();
        return best(each -> depthRank(each) == 0 ? 0 : 4 * depthRank(each) + kinship(each, picture))
                .orElse(null);
    }

    @Override
    public @Nullable EmbeddedDepth depth(MatScope mats, DepthMetadata origin) {
        ExrChannel channel = depthChannel();
        if (channel == null) {
            return null;
        }
        DepthMetadata named = origin.renamed(origin.name() + " (" + channel.fullName() + ")");
        boolean mist = channel.fullName().toLowerCase(Locale.ROOT).contains("mist");
        if (mist || !channel.component().equals("Z")) {
            return new EmbeddedDepth(single(mats, channel, mist ? 1 : 0), named);
        }

        return new EmbeddedDepth(
                single(mats, channel, ExrPart.SKY),
                named.asZ(channels.size() == 1 ? DepthMetadata.ZPass.ALONE : DepthMetadata.ZPass.BESIDE_COLOURS));
    }

    /** How likely a channel is the depth; 0 if it is not. Z also names the third axis of normals and positions. */
    private static int depthRank(ExrChannel channel) {
        String name = channel.fullName().toLowerCase(Locale.ROOT);
        if (channel.name().equalsIgnoreCase("Z") && !name.matches("(n|p|.*(normal|position|vector).*)\\.z")) {
            return 4;
        }
        if (name.matches(".*(depth[^.]*|(^|\\.)z\\.[a-z]+)") || name.matches(".*depth[^.]*\\.[^.]+")) {
            return channel.component().matches("A|G|B") ? 0 : name.contains("denois") ? 2 : 3;
        }
        return name.matches("(.*\\.)?(mist|left|right)\\.z") ? 1 : 0;
    }

    /** Prefers, among several views or view layers, the depth that belongs to the picture. */
    private static int kinship(ExrChannel depth, Optional<ExrChannel> picture) {
        return picture.map(colour -> (depth.view().equals(colour.view()) ? 2 : 0)
                        + (depth.name().split("\\.", 2)[0].equals(colour.name().split("\\.", 2)[0]) ? 1 : 0))
                .orElse(0);
    }

    private static int nameRank(ExrChannel channel, String wanted) {
        if (channel.name().equals(wanted) || channel.fullName().equals(wanted)) {
            return 100;
        }
        return channel.isIn(wanted) ? 1 + depthRank(channel) : 0;
    }

    /** The first with the highest rank above 0. */
    private Optional<ExrChannel> best(ToIntFunction<ExrChannel> rank) {
        return channels.stream()
                .filter(channel -> rank.applyAsInt(channel) > 0)
                .min(Comparator.comparingInt(channel -> -rank.applyAsInt(channel)));
    }

    /** DWA compression packs R, G and B together, so one of those is read with the others. */
    private Mat single(MatScope mats, ExrChannel channel, double outside) {
        Map<String, String> rgb = namesOf(channel, "B", "G", "R");
        if (rgb.size() == 3 && rgb.containsKey(channel.name())) {
            return mats.channel(
                    read(mats, channel.part(), rgb, outside, display),
                    "RGB".indexOf(channel.component().charAt(0)));
        }
        return read(mats, channel.part(), Map.of(channel.name(), "Y"), outside, display);
    }

    private Mat read(MatScope mats, ExrPart part, Map<String, String> names, double outside, ExrWindow window) {
        ExrWindow data = part.window("dataWindow");
        settings.checkSize(data.width(), data.height());
        ExrCodecSwitch.beforeUse();
        Mat pixels = OpenCvCodec.decode(mats, part.repacked(names, false));
        if (data.contains(window) && window.contains(data)) {
            return pixels;
        }
        Mat shown = mats.own(new Mat((int) window.height(), (int) window.width(), pixels.type(), Scalar.all(outside)));
        ExrWindow both = data.intersection(window);
        if (!both.isEmpty()) {
            mats.own(pixels.submat(both.in(data))).copyTo(mats.own(shown.submat(both.in(window))));
        }
        return shown;
    }

    private String names() {
        List<String> names = channels.stream()
                .limit(LISTED_CHANNELS)
                .map(ExrChannel::fullName)
                .toList();
        return String.join(", ", names) + (channels.size() > names.size() ? " and more" : "");
    }
}
