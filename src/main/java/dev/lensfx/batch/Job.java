package dev.lensfx.batch;

import dev.lensfx.effect.Chain;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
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

    Image render(Shot shot, Means means);

    /** The shot's picture through one effect, in the given light or else in the effect's own. */
    static Image filter(Shot shot, Means means, Effect effect, @Nullable Light light) {
        Image picture = shot.picture();
        Function<LensFx, Image> work = fx -> {
            Chain chain =
                    light == null ? fx.filter(picture) : fx.filter(picture).light(light);
            return chain.then(effect).toImage(means.typeFor(picture.type()));
        };
        return means.devices().run(shot, work);
    }
}
