package dev.lensfx.internal.render;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.GainWeightedPasses;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.pixels.AncillaryData;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.Emission;
import dev.lensfx.internal.pixels.ExrSource;
import dev.lensfx.internal.pixels.GainInAlpha;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.GainMapConversion;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.Overscan;
import dev.lensfx.internal.pixels.Region;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs one effect on one picture, and does the colour work around it: gain maps, PQ and HLG, emission and overscan, as
 * far as the output's format can hold them.
 */
final class ColourPipeline {
    /** Fainter light under an alpha of 0 is a lossy codec's noise. */
    private static final double VISIBLE_GLOW = 0.05;

    /** Real plates are squeezed by 2 at most. */
    private static final double MOST_PIXEL_ASPECT = 4;

    /** Passes that change nothing. They make the engine dither an 8-bit result as it would after the effect. */
    private record Dithering(Passes effect) implements Passes {
        @Override
        public DeviceImage render(Workspace workspace, DeviceImage input) {
            return input;
        }

        @Override
        public int reach(Region whole) {
            return 0;
        }

        @Override
        public boolean dithers() {
            return effect.dithers();
        }

        @Override
        public @Nullable CocMap coc() {
            return effect.coc();
        }
    }

    private final RenderContext context;
    private final RenderTarget target;
    private final Passes effect;
    private final @Nullable Light light;
    private final SampleType type;

    /** With a null {@code light}, the effect chooses between linear light and the stored values. */
    static Rendering of(RenderContext context, Passes effect, @Nullable Light light) {
        return new ColourPipeline(context, effect, light).plan();
    }

    private ColourPipeline(RenderContext context, Passes effect, @Nullable Light light) {
        this.context = context;
        this.target = context.target();
        Metadata metadata = context.picture().metadata();
        this.effect = effect instanceof LensPasses lens
                ? withPixelAspect(withStatedLights(lens, metadata), metadata)
                : effect;
        this.light = light;
        this.type = target.typeFor(context.picture().type());
    }

    /**
     * Turns guessed highlights off if the file says how bright its lights are. With PQ and HLG, an amount that the
     * user has given still applies.
     */
    private LensPasses withStatedLights(LensPasses lens, Metadata metadata) {
        boolean stated = metadata.gainMap() != null
                || (metadata.isHdr() && lens.highlights().isAuto());
        if (stated && lens.highlights().number() > 0) {
            context.warn(
                    "its gain map says how bright its lights are, so ",
                    Highlights.AMOUNT,
                    " adds nothing; set ",
                    ReadSettings.HDR,
                    " to off to guess them instead");
        }
        return stated ? lens.withoutHighlights() : lens;
    }

    /** An anamorphic plate's bokeh has to be round once its pixels are stretched. */
    private static LensPasses withPixelAspect(LensPasses lens, Metadata metadata) {
        ExrSource source = metadata.ancillary().exr();
        return source == null || source.pixelAspect() == 1
                ? lens
                : lens.forPixelAspect(
                        Math.max(1 / MOST_PIXEL_ASPECT, Math.min(MOST_PIXEL_ASPECT, source.pixelAspect())));
    }

    private Passes withoutGrain() {
        return effect instanceof LensPasses lens ? lens.withoutGrain() : effect;
    }

    private Rendering plan() {
        Image picture = withNotesForWriter(context.picture());
        picture.metadata().warnings().forEach(context::warn);
        Overscan overscan = Overscan.of(picture);
        CocMap coc = effect.coc();
        // An effect whose map covers only the frame leaves the overscan as it is.
        if (overscan == null || (coc != null && coc.width() == picture.width() && coc.height() == picture.height())) {
            return plan(picture);
        }
        Rendering canvas = plan(overscan.around(picture));
        return (part, progress) -> part == null
                ? overscan.frameOf(canvas.render(null, progress))
                : canvas.render(part.moved(overscan.left(), overscan.top()), progress);
    }

    private Image withNotesForWriter(Image picture) {
        Metadata metadata = picture.metadata();
        AncillaryData ancillary = metadata.ancillary();
        ExrSource source = ancillary.exr();
        if (source != null && target.type() == SampleType.FLOAT) {
            ancillary = ancillary.withExr(source.withFullFloats(), ancillary.overscan());
        }
        if (metadata.gainMap() != null && type != SampleType.FLOAT && target.format() != ImageFormat.JPEG) {
            ancillary = ancillary.and(MetadataBlock.lost(MetadataBlock.Purpose.CONTENT, "HDR gain map"));
        }
        return picture.withMetadata(metadata.withAncillary(ancillary));
    }

    private Rendering plan(Image given) {
        Image picture = given;
        Metadata metadata = picture.metadata();
        GainMap map = metadata.gainMap();
        if (map != null) {
            return withGainMap(picture, map);
        }
        boolean leavesSpace = target.convertsSpace() && !target.format().keepsSpace(metadata, type);
        if (leavesSpace && metadata.isHdr()) {
            Rendering hdrLight = filtered(ColourConversion.toLinearSrgb(picture), effect, SampleType.FLOAT);
            return type == SampleType.FLOAT
                    ? hdrLight
                    : Rendering.whole(progress -> rolledOff(hdrLight.render(null, progress)));
        }
        // Integers would clip a render's lights before its primaries were changed.
        if (leavesSpace && picture.type() == SampleType.FLOAT && ColourConversion.toSrgb(metadata) != null) {
            picture = ColourConversion.toLinearSrgb(picture);
        }
        if (type != SampleType.FLOAT && isMostlyAboveWhite(picture)) {
            context.warn("nearly all of it is above 1, which is white in a float file, and is clipped;"
                    + " write .exr, .pfm or .tif to keep its values");
        }
        return metadata.hasEmission() ? withGlow(picture) : filtered(picture, effect, type);
    }

    private Image rolledOff(Image hdrLight) {
        Image ordinary = stored(ColourConversion.rolledOff(hdrLight));
        if (target.format() == ImageFormat.JPEG) {
            return GainMapConversion.withMapTo(hdrLight, ordinary);
        }
        context.warn("its HDR is lost, and its highlights are rolled off; a JPEG keeps it as a gain map, and "
                + "a float format as it is");
        return ordinary;
    }

    private Rendering withGlow(Image picture) {
        ImageFormat format = target.format();
        if (!format.holdsAlpha()) {
            context.warn(format + " has no alpha, so it is laid over black; use EXR to keep it");
            return filtered(Emission.flattened(picture), effect, type);
        }
        if (format != ImageFormat.EXR && Emission.brightest(picture) > VISIBLE_GLOW) {
            context.warn("it has light where its alpha is 0, which " + format + " does not show; use EXR to keep it");
        }
        if (effect.keepsEmission() || type != SampleType.FLOAT) {
            return filtered(picture, effect, type);
        }
        return Rendering.whole(progress -> Emission.joined(
                half(0, filtered(Emission.without(picture), effect, type), progress),
                half(1, filtered(Emission.of(picture), withoutGrain(), type), progress)));
    }

    private Rendering withGainMap(Image picture, GainMap map) {
        boolean weighted = effect.dithers() && light != Light.STORED;
        boolean mapped = target.format() == ImageFormat.JPEG;
        if (type != SampleType.FLOAT && !weighted && !mapped) {
            return filtered(picture, effect, type);
        }
        if (type != SampleType.FLOAT && weighted && effect instanceof LensPasses && GainInAlpha.suits(picture, map)) {
            return withGainInAlpha(picture, new GainInAlpha(map), mapped);
        }
        GainMapConversion gains = new GainMapConversion(picture, map);
        if (type == SampleType.FLOAT) {
            return filtered(gains.light(), effect, type);
        }
        return Rendering.whole(progress -> {
            Image real = half(0, filtered(gains.light(), effect, SampleType.FLOAT), progress);
            Image ordinary = weighted
                    ? stored(gains.ordinary(
                            real, half(1, filtered(gains.gain(), withoutGrain(), SampleType.FLOAT), progress)))
                    : half(1, filtered(picture, effect, type), progress);
            return mapped
                    ? gains.between(ordinary, real, weighted && map.isGrey(), SampleType.UINT8)
                            .attachTo(ordinary)
                    : ordinary;
        });
    }

    /** A phone's photo through the lens, which treats alpha like a colour and so can blur light and gain at once. */
    private Rendering withGainInAlpha(Image picture, GainInAlpha packing, boolean mapped) {
        Passes lens = TiledRenderer.Step.on(picture, effect, true).effect();
        Passes weighted = new GainWeightedPasses(lens, (float) packing.span(), (float) packing.stopsPerAlpha());
        List<TiledRenderer.Step> steps = List.of(new TiledRenderer.Step(weighted, true));
        return new TiledRendering(context, new TiledRenderer(packing.pack(picture), steps, type)).then(blurred -> {
            Image photo = GainInAlpha.photoOf(blurred);
            return mapped ? packing.mapOf(blurred).attachTo(photo) : photo;
        });
    }

    private Rendering filtered(Image picture, Passes passes, SampleType resultType) {
        boolean once = target.lastUse()
                && context.frame().count() == 1
                && context.picture().metadata().gainMap() == null;
        return new TiledRendering(
                context, TiledRenderer.of(picture, passes, light, resultType).once(once));
    }

    /** Renders a whole picture as the first or the second half of the work. */
    private static Image half(int index, Rendering rendering, DoubleConsumer progress) {
        return rendering.render(null, share -> progress.accept((index + share) / 2));
    }

    /** Filtered floats in the output's type. */
    private Image stored(Image floats) {
        List<TiledRenderer.Step> steps = List.of(new TiledRenderer.Step(new Dithering(effect), true));
        return context.run(new TiledRenderer(floats, steps, type));
    }

    /** Some programs store floats from 0 to 255. A coarse grid of samples is enough to tell. */
    private static boolean isMostlyAboveWhite(Image picture) {
        int side = 16;
        int above = 0;
        for (int cell = 0; cell < side * side; cell++) {
            int x = (int) ((long) picture.width() * (cell % side) / side);
            int y = (int) ((long) picture.height() * (cell / side) / side);
            above += picture.sample(x, y, 0) > 1 ? 1 : 0;
        }
        return above > 0.9 * side * side;
    }
}
