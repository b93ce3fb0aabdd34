package dev.lensfx.internal.batch;

import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.EffectAccess;
import dev.lensfx.internal.colour.Colours;
import dev.lensfx.internal.colour.GainMaps;
import dev.lensfx.internal.colour.Glows;
import dev.lensfx.internal.effects.lens.LensSettings;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Rendering;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One picture through one effect, in the light that its file states, and into what its output can hold. */
final class Filtering {
    /** Fainter light under an alpha of 0 is a lossy codec's noise. */
    private static final double VISIBLE_GLOW = 0.05;

    /** Changes nothing, and has 8 bits dithered as the effect would have. */
    private record Dithering(Passes effect) implements Passes {
        @Override
        public Frame render(Workspace work, Frame input) {
            return input;
        }

        @Override
        public int reach(Region whole) {
            return 0;
        }

        @Override
        public boolean smooths() {
            return effect.smooths();
        }

        @Override
        public @Nullable BlurMap blur() {
            return effect.blur();
        }
    }

    private final Take take;
    private final Work.Means means;
    private final Passes effect;
    private final @Nullable Light light;
    private final SampleType type;

    Filtering(Take take, Work.Means means, Passes effect, @Nullable Light light) {
        this.take = take;
        this.means = means;
        Metadata metadata = Pixels.metadata(take.picture());
        boolean known = metadata.gainMap() != null || (metadata.isHdr() && effect.highlights() < 0);
        if (known && effect.highlights() > 0) {
            take.warn(
                    "its gain map says how bright its lights are, so ",
                    LensSettings.HIGHLIGHTS,
                    " adds nothing; set ",
                    ReadRules.HDR,
                    " to off to guess them instead");
        }
        this.effect = known ? effect.withoutHighlights() : effect;
        this.light = light;
        this.type = means.typeFor(take.picture().type());
    }

    static Rendering rendering(LensFx fx, Image picture, Passes effect, @Nullable Light light, SampleType type) {
        Rendering.Step step =
                Rendering.Step.on(picture, effect, light == null ? effect.prefersLinear() : light == Light.LINEAR);
        return new Rendering(EffectAccess.DOOR.open().engineOf(fx), picture, List.of(step), type);
    }

    Image run() {
        Image picture = take.picture();
        Metadata metadata = Pixels.metadata(picture);
        metadata.warnings().forEach(take::warn);
        GainMap map = metadata.gainMap();
        if (map != null) {
            return withGainMap(picture, map);
        }
        boolean leavesSpace = !means.format().keepsSpace(metadata, type);
        if (leavesSpace && metadata.isHdr()) {
            Image result = filtered(Colours.toLinearSrgb(picture), SampleType.FLOAT);
            return type == SampleType.FLOAT ? result : stored(Colours.rolledOff(result));
        }
        // Integers would clip a render's lights before its primaries were changed.
        if (leavesSpace && picture.type() == SampleType.FLOAT && Colours.toSrgb(metadata) != null) {
            picture = Colours.toLinearSrgb(picture);
        }
        if (type != SampleType.FLOAT && isMostlyAboveWhite(picture)) {
            take.warn("nearly all of it is above 1, which is white in a float file, and is clipped;"
                    + " write .exr, .pfm or .tif to keep its values");
        }
        return metadata.glows() ? withGlow(picture) : filtered(picture, type);
    }

    private Image withGlow(Image picture) {
        Format format = means.format();
        if (!format.holdsAlpha()) {
            take.warn(format + " has no alpha, so it is laid over black; use EXR to keep it");
            return filtered(Glows.flattened(picture), type);
        }
        if (format != Format.EXR && Glows.brightest(picture) > VISIBLE_GLOW) {
            take.warn("it has light where its alpha is 0, which " + format + " does not show; use EXR to keep it");
        }
        if (effect.keepsGlow() || type != SampleType.FLOAT) {
            return filtered(picture, type);
        }
        return Glows.joined(
                filtered(Glows.without(picture), effect, type, Filtering::firstHalf),
                filtered(Glows.of(picture), effect.withoutGrain(), type, Filtering::secondHalf));
    }

    private Image withGainMap(Image picture, GainMap map) {
        boolean weighted = effect.smooths() && light != Light.STORED;
        boolean mapped = means.format() == Format.JPEG;
        if (type != SampleType.FLOAT && !weighted && !mapped) {
            return filtered(picture, type);
        }
        GainMaps gains = new GainMaps(picture, map);
        if (type == SampleType.FLOAT) {
            return filtered(gains.light(), type);
        }
        Image real = filtered(gains.light(), effect, SampleType.FLOAT, Filtering::firstHalf);

        Image ordinary = weighted
                ? stored(gains.ordinary(
                        real, filtered(gains.gain(), effect.withoutGrain(), SampleType.FLOAT, Filtering::secondHalf)))
                : filtered(picture, effect, type, Filtering::secondHalf);
        return mapped
                ? gains.between(ordinary, real, weighted && map.isGrey(), SampleType.UINT8)
                        .attachTo(ordinary)
                : ordinary;
    }

    private Image filtered(Image picture, SampleType resultType) {
        return filtered(picture, effect, resultType, share -> share);
    }

    /** {@code overall} turns the progress of this rendering into that of the take. */
    private Image filtered(Image picture, Passes passes, SampleType resultType, DoubleUnaryOperator overall) {
        return means.devices()
                .run(
                        take,
                        fx -> rendering(fx, picture, passes, light, resultType)
                                .run(share -> take.progress().accept(overall.applyAsDouble(share))));
    }

    private static double firstHalf(double share) {
        return share / 2;
    }

    private static double secondHalf(double share) {
        return (1 + share) / 2;
    }

    /** Filtered floats in the output's type. */
    private Image stored(Image floats) {
        List<Rendering.Step> steps = List.of(new Rendering.Step(new Dithering(effect), true));
        return means.devices()
                .run(take, fx -> new Rendering(EffectAccess.DOOR.open().engineOf(fx), floats, steps, type).run());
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
