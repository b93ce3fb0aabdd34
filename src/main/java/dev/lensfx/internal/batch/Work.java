package dev.lensfx.internal.batch;

import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.pixels.Pixels;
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
                Filtering.rendering(fx, tiny, effect, null, tiny.type()).run();
            }
        };
    }

    /** For a rehearsal: a blur on either side of the focus. */
    static BlurMap rehearsalBlur() {
        return BlurMap.of(REHEARSAL_SIDE, REHEARSAL_SIDE, new float[] {-1, 0, 0, 1});
    }

    /** The take's picture through one effect, in the given light or else in the effect's own. */
    static Image filter(Take take, Means means, Passes effect, @Nullable Light light) {
        return new Filtering(take, means, effect, light).run();
    }
}
