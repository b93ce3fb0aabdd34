package dev.lensfx.internal.batch;

import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.EffectAccess;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Rendering;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.pixels.Pixels;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What to make of each picture. */
@FunctionalInterface
public interface Work {
    /** What a work may draw on. {@code format} is the output's, and {@code type} is null unless one was asked for. */
    record Means(
            Devices devices,
            Supplier<Take> firstTake,
            Format format,
            @Nullable SampleType type) {
        /** The output's sample type, for a result that would have this one. */
        public SampleType typeFor(SampleType own) {
            return format.nearest(type == null ? own : type);
        }
    }

    /** The side of the picture on which a work rehearses. */
    int REHEARSAL_SIDE = 2;

    Image render(Take take, Means means);

    /** Has the device load the work's kernels, which it can do while the first picture is still being decoded. */
    default void rehearse(LensFx fx) {}

    /** This work, rehearsing with an effect that needs the same kernels. Most pictures are opaque, so that one is. */
    default Work rehearsing(Passes effect) {
        Work whole = this;
        return new Work() {
            @Override
            public Image render(Take take, Means means) {
                return whole.render(take, means);
            }

            @Override
            public void rehearse(LensFx fx) {
                Image tiny = Pixels.blank(REHEARSAL_SIDE, REHEARSAL_SIDE, 3, SampleType.UINT8);
                rendering(fx, tiny, effect, null, tiny.type()).run();
            }
        };
    }

    /** For a rehearsal: a blur on either side of the focus. */
    static BlurMap rehearsalBlur() {
        return BlurMap.of(REHEARSAL_SIDE, REHEARSAL_SIDE, new float[] {-1, 0, 0, 1});
    }

    /** The take's picture through one effect, in the given light or else in the effect's own. */
    static Image filter(Take take, Means means, Passes effect, @Nullable Light light) {
        Image picture = take.picture();
        if (means.typeFor(picture.type()) != SampleType.FLOAT && isMostlyAboveWhite(picture)) {
            take.warn("nearly all of it is above 1, which is white in a float file, and is clipped;"
                    + " write .exr, .pfm or .tif to keep its values");
        }
        return means.devices()
                .run(
                        take,
                        fx -> rendering(fx, picture, effect, light, means.typeFor(picture.type()))
                                .run(take.progress()));
    }

    private static Rendering rendering(
            LensFx fx, Image picture, Passes effect, @Nullable Light light, SampleType type) {
        Rendering.Step step =
                Rendering.Step.on(picture, effect, light == null ? effect.prefersLinear() : light == Light.LINEAR);
        return new Rendering(EffectAccess.DOOR.open().engineOf(fx), picture, List.of(step), type);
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
