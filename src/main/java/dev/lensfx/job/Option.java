package dev.lensfx.job;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.depth.MaskChannel;
import dev.lensfx.depth.Repair;
import dev.lensfx.effect.Bloom;
import dev.lensfx.effect.Border;
import dev.lensfx.effect.Dilation;
import dev.lensfx.effect.Light;
import dev.lensfx.effect.Look;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.effects.DiffusionPasses;
import dev.lensfx.internal.effects.DilationPasses;
import dev.lensfx.internal.effects.HexagonPasses;
import dev.lensfx.internal.formats.ExrLayers;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.job.BloomVerb;
import dev.lensfx.internal.job.BlurMethods;
import dev.lensfx.internal.job.BlurVerb;
import dev.lensfx.internal.job.CocOptions;
import dev.lensfx.internal.job.CocVerb;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.FileOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.LengthType;
import dev.lensfx.internal.job.MaskOptions;
import dev.lensfx.internal.job.TimeOptions;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.lens.Grain;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.lens.Optics;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.io.DepthOrientation;
import dev.lensfx.io.Hdr;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * An option of a {@link Job}. Each has the name, the range and the default that it has on the command line:
 * {@code --focus-at} is {@link #FOCUS_AT}.
 *
 * @param <T> its value
 */
public final class Option<T> {
    /** The depth map: a file, or a folder of them. */
    public static final Option<Path> DEPTH = file(DepthOptions.DEPTH);

    /** Estimates the depth even if there is a map beside or inside the photo: {@code --depth estimate}. */
    public static final Option<Boolean> ESTIMATE_DEPTH = new Option<>(
            DepthOptions.DEPTH,
            (spec, on) -> on
                    ? spec.with(DepthOptions.DEPTH, DepthOptions.ESTIMATE)
                    : DepthOptions.forcesEstimate(spec.values()) ? spec.without(DepthOptions.DEPTH) : spec);

    /** The strokes of the studio's depth brush, as it saves them. */
    public static final Option<Path> DEPTH_PAINT = file(DepthOptions.PAINT);

    /** The ONNX network that estimates depth, in place of the default one. */
    public static final Option<Path> DEPTH_MODEL = file(DepthOptions.MODEL);

    /** What the map's values mean. */
    public static final Option<DepthKind> DEPTH_KIND = of(DepthOptions.KIND);

    /** How many metres one stored unit of a distance is. */
    public static final Option<Double> DEPTH_UNIT = of(DepthSettings.UNIT);

    /** Fixes the map's near and far end, in the units of {@link #FOCUS}. */
    public static final Option<Between<Double>> DEPTH_RANGE = ends(DepthOptions.RANGE);

    /** Whether 0 in the map means that the sensor has no measurement there. */
    public static final Option<Holes> HOLES = of(DepthOptions.HOLES);

    /** Whether soft or misplaced edges are moved onto the photo's. */
    public static final Option<Repair> REPAIR = of(DepthOptions.REPAIR);

    /** The subject's alpha matte, alone or with depth: a file, or a folder of them. */
    public static final Option<Path> MATTE = file(DepthOptions.MATTE);

    /** An EXR's other passes to blur with its picture: {@code "all"}, or their names with commas between them. */
    public static final Option<String> LAYERS = of(ExrLayers.LAYERS);

    /** The EXR channel or the array that holds the depth. */
    public static final Option<String> DEPTH_CHANNEL = of(ReadSettings.DEPTH_CHANNEL);

    /** How the map is oriented, if the photo's EXIF data rotates the photo. */
    public static final Option<DepthOrientation> DEPTH_ORIENTATION = of(ReadSettings.DEPTH_ORIENTATION);

    /** In place of depth: white is full blur, and black is sharp. */
    public static final Option<Path> MASK = file(MaskOptions.MASK);

    /** For a mask in which the subject is white. */
    public static final Option<Boolean> INVERT_MASK = of(MaskOptions.INVERT);

    /** The channel of the mask's file that is used. */
    public static final Option<MaskChannel> MASK_CHANNEL = of(MaskOptions.CHANNEL);

    /**
     * Corrects the blur after the focus is chosen: black is sharp, middle grey changes nothing, and white is blurred
     * like the background. A file, or a folder of them.
     */
    public static final Option<Path> FOCUS_MASK = file(CocOptions.FOCUS_MASK);

    /** Focuses on what is at this point. */
    public static final Option<Spot> FOCUS_AT = of(FocusOptions.AT);

    /** Keeps the whole thing at this point sharp. */
    public static final Option<Spot> SUBJECT_AT = of(FocusOptions.SUBJECT_AT);

    /** Focuses at so many metres, or else at this value of the map. */
    public static final Option<Double> FOCUS = of(FocusOptions.FOCUS, DepthValues::of);

    /** Pulls the focus over the frames: {@code --focus A..B}. */
    public static final Option<Between<Double>> FOCUS_PULL = ends(FocusOptions.FOCUS);

    /** Keeps this range sharp. */
    public static final Option<Between<Double>> FOCUS_BAND = ends(FocusOptions.BAND);

    /** Keeps this depth around the focus sharp: {@code --focus-band DEPTH}. */
    public static final Option<Double> FOCUS_BAND_DEPTH = of(FocusOptions.BAND, DepthValues::of);

    /** Scales the blur in front of the focus. */
    public static final Option<Double> NEAR_BLUR = of(DepthSettings.NEAR_BLUR);

    /** Scales the blur behind the focus. */
    public static final Option<Double> FAR_BLUR = of(DepthSettings.FAR_BLUR);

    /** In place of depth: tilt-shift blur about this line. */
    public static final Option<Between<Spot>> BAND = of(FocusOptions.LINE);

    /** In place of {@link #BACKGROUND_RADIUS}: the radius of the most blurred pixel. */
    public static final Option<Length> RADIUS = of(CocOptions.RADIUS);

    /** The radius of the background, and the most for what is in front of the focus; 1.25 % by default. */
    public static final Option<Length> BACKGROUND_RADIUS = of(CocOptions.BACKGROUND_RADIUS);

    /** A real lens in place of a radius, in millimetres. */
    public static final Option<Double> FOCAL_LENGTH = of(DepthSettings.FOCAL_LENGTH);

    /** The real lens's aperture. */
    public static final Option<Double> F_NUMBER = of(DepthSettings.F_NUMBER);

    /** The longer side of its sensor, in millimetres. */
    public static final Option<Double> SENSOR_WIDTH = of(DepthSettings.SENSOR_WIDTH);

    /** How many metres away the focus is, for a real lens on a map without distances. */
    public static final Option<Double> SUBJECT_DISTANCE = of(DepthSettings.SUBJECT_DISTANCE);

    /** A real lens, traced from its glass: a built-in name such as {@code "biotar"}, or the path of a lens table. */
    public static final Option<String> LENS = of(LensTable.LENS, LensTable.LENS::parse);

    /** Keeps the first frame's kind of depth, range and focus for all frames. */
    public static final Option<Boolean> SEQUENCE = of(FocusOptions.SEQUENCE);

    /** How values move between their {@link Keys}. */
    public static final Option<Ease> EASE = of(TimeOptions.EASE);

    /** How long the focus takes to reach what a key of {@link #SUBJECT_AT} or {@link #FOCUS_AT} picks. */
    public static final Option<Time> PULL = of(FocusOptions.PULL);

    /** Renders only these frames of a video or an image sequence, both ends included. */
    public static final Option<Between<Integer>> FRAMES = of(TimeOptions.FRAMES);

    /** The frame rate of an image sequence, or of a pull on a still. */
    public static final Option<Double> FPS = of(TimeOptions.FPS);

    /** How depth of field blurs. */
    public static final Option<BlurMethod> METHOD = of(BlurMethods.METHOD);

    /** 0 for a disc, or 3 to 16 for a polygon. */
    public static final Option<Integer> BLADES = of(Aperture.BLADES);

    /** Turns the aperture or the hexagon counter-clockwise, in degrees. */
    public static final Option<Double> ANGLE = of(CommonSettings.ANGLE);

    /** Bends the blades towards a circle. */
    public static final Option<Double> ROUNDNESS = of(Aperture.ROUNDNESS);

    /** The aperture's height over its width. */
    public static final Option<Double> SQUEEZE = of(Aperture.SQUEEZE);

    /** A brighter edge of the bokeh, or below 0 a softer one. */
    public static final Option<Double> RIM = of(Aperture.RIM);

    /** The dark middle of a mirror lens's bokeh, as a share of its radius. */
    public static final Option<Double> OBSTRUCTION = of(Aperture.OBSTRUCTION);

    /** Narrows the bokeh towards the frame's edge. */
    public static final Option<Double> CAT_EYE = of(Optics.CAT_EYE);

    /** Green rims behind the focus, and magenta ones in front. */
    public static final Option<Double> FRINGE = of(Optics.FRINGE);

    /** Noise for the blur, in levels of 255. */
    public static final Option<Double> GRAIN = of(Grain.AMOUNT, AutoOrNumber::of);

    /** If true, gives the blur the photo's own noise: {@code --grain auto}. */
    public static final Option<Boolean> AUTO_GRAIN = of(Grain.AMOUNT, AutoOrNumber::autoIf);

    /** A preset, which the other options override. */
    public static final Option<Look> LOOK = of(LensSettings.LOOK);

    /** A picture of the aperture, white on black. */
    public static final Option<Path> APERTURE = file(Aperture.PICTURE);

    /** Opens clipped lights into bokeh. */
    public static final Option<Double> HIGHLIGHTS = of(Highlights.AMOUNT, AutoOrNumber::of);

    /** If true, opens only lamps into bokeh: {@code --highlights auto}. */
    public static final Option<Boolean> AUTO_HIGHLIGHTS = of(Highlights.AMOUNT, AutoOrNumber::autoIf);

    /** Steps of diffusion. */
    public static final Option<Integer> STEPS = of(DiffusionPasses.STEPS);

    /** Above 0 the hexagon's lights stand out, and below 0 its shadows. */
    public static final Option<Double> BRIGHTNESS = of(HexagonPasses.BRIGHTNESS);

    /** The hexagon's passes, 2 or 3. */
    public static final Option<Integer> PASSES = of(HexagonPasses.PASSES);

    /** The mix is sharp this close to the focus. */
    public static final Option<Double> SHARP_WITHIN = of(FocusOptions.SHARP_WITHIN);

    /** The mix is fully blurred from this far. */
    public static final Option<Double> BLURRED_BEYOND = of(CocOptions.BLURRED_BEYOND);

    /** Gives the photo tinted by its blur, in place of the radii. */
    public static final Option<Boolean> PREVIEW = of(CocVerb.PREVIEW);

    /** What is brighter glows; white is 1. */
    public static final Option<Double> THRESHOLD = of(BloomPasses.THRESHOLD);

    /** The width of a Gaussian or a glow, or a dilation's taps on each side. */
    public static final Option<Length> SIZE = of(BlurVerb.SIZE);

    /** The standard deviation of a Gaussian or a glow. */
    public static final Option<Length> SIGMA = of(BlurVerb.SIGMA);

    /** The glow fades in over this much on either side of the threshold. */
    public static final Option<Double> KNEE = of(BloomPasses.KNEE);

    /** What is compared with the threshold. */
    public static final Option<Bloom.Key> KEY = of(BloomPasses.KEY);

    /** So many glows of doubling width. */
    public static final Option<Integer> LEVELS = of(BloomPasses.LEVELS);

    /** How a blur or a glow extends the picture beyond its edges. */
    public static final Option<Border> BORDER = of(CommonSettings.BORDER);

    /** Scales the glow. */
    public static final Option<Double> STRENGTH = of(BloomPasses.STRENGTH);

    /** Also writes the four stages of bloom on one sheet. */
    public static final Option<Path> STAGES = file(BloomVerb.STAGES);

    /** A box of this radius in place of the Gaussian. */
    public static final Option<Length> BOX = of(BlurVerb.BOX);

    /** The gap between two taps of a dilation. */
    public static final Option<Length> SEPARATION = of(LengthType.of(DilationPasses.SEPARATION));

    /** The shape into which a point grows. */
    public static final Option<Dilation.Footprint> SHAPE = of(DilationPasses.SHAPE);

    /** What is darker does not grow. */
    public static final Option<Double> MIN_THRESHOLD = of(DilationPasses.MIN_THRESHOLD);

    /** What is brighter grows at full strength. */
    public static final Option<Double> MAX_THRESHOLD = of(DilationPasses.MAX_THRESHOLD);

    /** Whether linear light or the stored values are blurred. */
    public static final Option<Light> LIGHT = of(FileOptions.LIGHT);

    /** Whether a photo's gain map is used. */
    public static final Option<Hdr> HDR = of(ReadSettings.HDR);

    /** The quality of JPEG and WebP. */
    public static final Option<Integer> QUALITY = of(PictureWriter.QUALITY);

    /** The output's sample type. */
    public static final Option<SampleType> BITS = of(FileOptions.BITS);

    /** Leaves out the EXIF data. */
    public static final Option<Boolean> STRIP = of(FileOptions.STRIP);

    /** Larger files are refused. */
    public static final Option<Double> MAX_MEGAPIXELS = of(ReadSettings.MAX_MEGAPIXELS);

    /** The extension of the outputs in a folder, such as {@code "png"}. */
    public static final Option<String> FORMAT = of(FileOptions.FORMAT);

    private final Setting<?> setting;
    private final BiFunction<JobSpec, T, JobSpec> setter;

    private Option(Setting<?> setting, BiFunction<JobSpec, T, JobSpec> setter) {
        this.setting = setting;
        this.setter = setter;
    }

    private static <T> Option<T> of(Setting<T> setting) {
        return of(setting, value -> value);
    }

    private static <T, S> Option<T> of(Setting<S> setting, Function<T, S> stored) {
        return new Option<>(setting, (spec, value) -> spec.with(setting, stored.apply(value)));
    }

    private static Option<Path> file(Setting<String> setting) {
        return of(setting, Path::toString);
    }

    private static Option<Between<Double>> ends(Setting<DepthValues> setting) {
        return of(setting, ends -> DepthValues.of(ends.from(), ends.to()));
    }

    JobSpec set(JobSpec spec, T value) {
        return setter.apply(spec, Objects.requireNonNull(value, setting.name()));
    }

    JobSpec setKeys(JobSpec spec, Keys<T> keys) {
        if (!setting.takesKeys()) {
            throw UsageException.of(setting, " is the same for all frames, and takes no keys");
        }
        return spec.withText(
                setting.name(), keys.text(value -> set(spec, value).values().text(setting)));
    }

    /** The option as it is written on the command line. */
    @Override
    public String toString() {
        return setting.message().commandLine();
    }
}
