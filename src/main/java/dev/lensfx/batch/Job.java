package dev.lensfx.batch;

import dev.lensfx.effect.Chain;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.Internal;
import dev.lensfx.io.Format;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What to make of each picture: more than a {@link Recipe} can say, for the verbs that are not one effect. */
@Internal
@FunctionalInterface
public interface Job {
    /** What a job may draw on. {@code format} is the output's, and {@code type} is null unless one was asked for. */
    record Means(
            Devices devices,
            Supplier<Shot> firstShot,
            Format format,
            @Nullable SampleType type) {
        /** The output's sample type, for a result that would have this one. */
        public SampleType typeFor(SampleType own) {
            return format.nearest(type == null ? own : type);
        }
    }

    /** The side of the picture on which a job rehearses. */
    int REHEARSAL_SIDE = 2;

    Image render(Shot shot, Means means);

    /** Has the device load the job's kernels, which it can do while the first picture is still being decoded. */
    default void rehearse(LensFx fx) {}

    /** This job, rehearsing with an effect that needs the same kernels. Most pictures are opaque, so that one is. */
    default Job rehearsing(Effect effect) {
        Job job = this;
        return new Job() {
            @Override
            public Image render(Shot shot, Means means) {
                return job.render(shot, means);
            }

            @Override
            public void rehearse(LensFx fx) {
                fx.apply(Image.blank(REHEARSAL_SIDE, REHEARSAL_SIDE, 3, SampleType.UINT8), effect);
            }
        };
    }

    /** For a rehearsal: a blur on either side of the focus. */
    static BlurMap rehearsalBlur() {
        return BlurMap.of(REHEARSAL_SIDE, REHEARSAL_SIDE, new float[] {-1, 0, 0, 1});
    }

    /** The shot's picture through one effect, in the given light or else in the effect's own. */
    static Image filter(Shot shot, Means means, Effect effect, @Nullable Light light) {
        Image picture = shot.picture();
        if (means.typeFor(picture.type()) != SampleType.FLOAT && isMostlyAboveWhite(picture)) {
            shot.warn("nearly all of it is above 1, which is white in a float file, and is clipped;"
                    + " write .exr, .pfm or .tif to keep its values");
        }
        Function<LensFx, Image> work = fx -> {
            Chain chain =
                    light == null ? fx.filter(picture) : fx.filter(picture).light(light);
            return chain.then(effect).toImage(means.typeFor(picture.type()));
        };
        return means.devices().run(shot, work);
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
