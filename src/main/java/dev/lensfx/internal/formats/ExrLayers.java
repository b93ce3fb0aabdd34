package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.metadata.XmpFilter;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.Emission;
import dev.lensfx.internal.pixels.ExrLayer;
import dev.lensfx.internal.pixels.ExrSource;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Overscan;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.ByteSlice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Reads the layers of an EXR that are filtered with its picture: its other eyes, and the passes that are asked for. */
public final class ExrLayers {
    public static final Setting<String> LAYERS =
            Setting.text("layers", "NAMES", "an EXR's other passes to blur too: all, or names with commas");

    /** Passes whose values are no light and no coverage, so that a mean of them means nothing. */
    private static final Pattern DATA =
            Pattern.compile("(?i)depth|mist|normal|position|vector|motion|velocity|forward|backward"
                    + "|disparity|crypto|index|denois|sample ?count"
                    + "|(^|[._ ])(n|ng|p|pref|pw|uv|st|z|\\w*id)([._ ]|$)|\\.[xuvw]$");

    private static final List<String> COMPONENTS = List.of("R", "G", "B", "A");

    private final Image picture;
    private final ExrSource source;
    private final List<ExrPart> parts;
    private final List<ExrChannel> channels;

    private ExrLayers(Image picture, ExrSource source) {
        this.picture = picture;
        this.source = source;
        this.parts = ExrPart.all(new ByteSlice(source.file()));
        this.channels = ExrChannel.all(parts);
    }

    /** Each is like the picture in size, overscan and alpha. {@code wanted} is the value of {@link #LAYERS}. */
    public static List<ExrLayer> read(Image picture, @Nullable String wanted) {
        ExrSource source = picture.metadata().ancillary().exr();
        return source == null ? List.of() : new ExrLayers(picture, source).read(wanted);
    }

    /** Reads the same file, with this view's depth in place of the picture's; null if the view has none. */
    public static @Nullable ReadSettings depthOf(String view, ExrSource source, ReadSettings settings) {
        ByteSlice file = new ByteSlice(source.file());
        ExrChannel own = new Exr(file, settings).depthChannel();
        return ExrChannel.all(ExrPart.all(file)).stream()
                .filter(channel -> own != null && channel.view().equals(view) && channel.mirrors(own))
                .findFirst()
                .map(channel -> new ReadSettings(
                        settings.maxMegapixels(), channel.fullName(), settings.depthOrientation(), settings.hdr()))
                .orElse(null);
    }

    private boolean isPicture(ExrChannel channel) {
        return channel.part().equals(parts.get(source.part()))
                && source.channels().containsKey(channel.name());
    }

    private List<ExrLayer> read(@Nullable String wanted) {
        List<ExrChannel> own = channels.stream().filter(this::isPicture).toList();
        List<String> names = Stream.of(Objects.requireNonNullElse(wanted, "").split("[,;]"))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
        for (String name : names) {
            if (!name.equalsIgnoreCase("all") && channels.stream().noneMatch(channel -> channel.isIn(name))) {
                String known = channels.stream()
                        .map(channel -> channel.fullName().replaceFirst("\\.[^.]*$", ""))
                        .map(XmpFilter::printable)
                        .distinct()
                        .collect(Collectors.joining(", "));
                throw new LensFxException("it has no layer " + name + ", only " + known);
            }
        }
        Predicate<ExrChannel> isEye =
                channel -> !channel.view().isEmpty() && own.stream().anyMatch(channel::mirrors);
        Predicate<ExrChannel> isWanted = channel -> names.stream()
                .anyMatch(name -> name.equalsIgnoreCase("all")
                        ? !DATA.matcher(channel.fullName()).find()
                        : channel.isIn(name));
        List<ExrLayer> layers = new ArrayList<>();
        for (ExrPart part : parts) {
            List<ExrChannel> chosen = channels.stream()
                    .filter(channel -> channel.part().equals(part) && !isPicture(channel))
                    .filter(channel -> part.typeOf(channel.name()) != ExrPixelType.UINT)
                    .filter(isEye.or(isWanted))
                    .toList();
            layers.addAll(chosen.isEmpty() ? List.of() : decode(part, chosen, isEye));
        }
        return layers;
    }

    /** A layer's colours and alpha stay together, since a lens treats each colour in its own way. */
    private static List<List<ExrChannel>> grouped(List<ExrChannel> channels) {
        List<List<ExrChannel>> groups = new ArrayList<>();
        List<ExrChannel> left = new ArrayList<>(channels);
        for (String layer : channels.stream().map(ExrChannel::layer).distinct().toList()) {
            List<ExrChannel> colours = COMPONENTS.stream()
                    .map(component -> left.stream()
                            .filter(channel -> channel.layer().equals(layer)
                                    && channel.component().equals(component))
                            .findFirst())
                    .takeWhile(Optional::isPresent)
                    .flatMap(Optional::stream)
                    .toList();
            if (colours.size() >= 3) {
                groups.add(colours);
                left.removeAll(colours);
            }
        }
        left.forEach(channel -> groups.add(List.of(channel)));
        return groups;
    }

    private List<ExrLayer> decode(ExrPart part, List<ExrChannel> wanted, Predicate<ExrChannel> isEye) {

        // The writer names those that cannot be read.
        ExrPasses passes =
                new ExrPasses(part, wanted.stream().map(ExrChannel::name).toList(), lost -> {});
        List<List<ExrChannel>> groups = grouped(wanted.stream()
                .filter(channel -> passes.names().contains(channel.name()))
                .toList());
        ExrWindow canvas = canvasOf(picture, parts);
        List<Image> floats = groups.stream()
                .map(group -> Pixels.blank((int) canvas.width(), (int) canvas.height(), group.size(), SampleType.FLOAT))
                .toList();
        part.window("dataWindow").intersection(canvas).bands().parallelStream().forEach(rows -> {
            ExrPasses.Band band = passes.band(rows);
            for (int group = 0; group < groups.size(); group++) {
                copy(band, rows, groups.get(group), floats.get(group), canvas);
            }
        });
        List<ExrLayer> layers = new ArrayList<>();
        for (List<ExrChannel> group : groups) {
            List<String> names = group.stream().map(ExrChannel::name).toList();
            Image layer = likePicture(floats.get(layers.size()), part);
            layers.add(new ExrLayer(parts.indexOf(part), names, group.get(0).view(), isEye.test(group.get(0)), layer));
        }
        return layers;
    }

    /** Where the picture lies with its overscan. */
    static ExrWindow canvasOf(Image picture, List<ExrPart> parts) {
        ExrWindow display = ExrPart.displayWindow(parts);
        Overscan overscan = Overscan.of(picture);
        return overscan == null
                ? display
                : new ExrWindow(
                        display.x() - overscan.left(),
                        display.y() - overscan.top(),
                        overscan.canvas().width(),
                        overscan.canvas().height());
    }

    private static void copy(
            ExrPasses.Band band, ExrWindow rows, List<ExrChannel> group, Image into, ExrWindow canvas) {
        float[] values = (float[]) Pixels.array(into);
        ExrPart part = group.get(0).part();
        ExrWindow data = part.window("dataWindow");
        for (int channel = 0; channel < group.size(); channel++) {
            String name = group.get(channel).name();
            ByteBuffer plane = ByteBuffer.wrap(
                            Objects.requireNonNull(band.planes().get(name)))
                    .order(ByteOrder.LITTLE_ENDIAN);
            boolean half = part.typeOf(name) == ExrPixelType.HALF;
            for (long y = rows.y(); y < rows.bottom(); y++) {
                int from = (int) ((y - band.top()) * data.width() + rows.x() - data.x());
                int to = (int) ((y - canvas.y()) * canvas.width() + rows.x() - canvas.x());
                for (int x = 0; x < rows.width(); x++) {
                    values[(to + x) * group.size() + channel] =
                            half ? HalfFloat.toFloat(plane.getShort(2 * (from + x))) : plane.getFloat(4 * (from + x));
                }
            }
        }
    }

    private Image likePicture(Image stored, ExrPart part) {
        Image canvas = stored;
        ToneCurve curve =
                stored.channels() < 3 ? null : ExrColours.of(part, parts.get(0)).curve();
        if (stored.hasAlpha() || curve != null) {
            try (MatScope mats = new MatScope()) {
                Mat pixels = stored.hasAlpha() ? Alpha.straighten(mats, mats.of(stored)) : mats.of(stored);
                if (curve != null) {
                    ColourConversion.linearise(pixels, curve);
                }
                canvas = MatScope.toImage(pixels);
            }
        }
        Metadata metadata = Metadata.NONE.withAncillary(picture.metadata().ancillary());
        canvas = canvas.withMetadata(
                canvas.hasAlpha() && Emission.brightest(canvas) > 0 ? metadata.withEmission() : metadata);
        Overscan overscan = Overscan.of(picture);
        return overscan == null ? canvas : overscan.frameOf(canvas);
    }

    /** A layer's samples as a file holds them: premultiplied, and with their overscan. */
    static Image stored(ExrLayer layer) {
        Overscan overscan = Overscan.of(layer.picture());
        Image canvas = overscan == null ? layer.picture() : overscan.canvas();
        try (MatScope mats = new MatScope()) {
            return canvas.hasAlpha()
                    ? MatScope.toImage(Alpha.premultiply(
                            mats, mats.of(canvas), layer.picture().metadata().hasEmission()))
                    : canvas;
        }
    }
}
