package dev.lensfx.internal.job.verbs;

import dev.lensfx.LensFxException;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Message;
import java.util.List;

/** {@code lensfx depth}. */
final class DepthVerb implements Verb.Rules {

    @Override
    public List<Setting<?>> settings() {
        return DepthChoices.ALL;
    }

    @Override
    public List<Setting<?>> tolerated() {
        return List.of(FileChoices.LIGHT);
    }

    @Override
    public boolean usesDevice() {
        return false;
    }

    @Override
    public String format() {
        return "png";
    }

    @Override
    public Work work(Values values, Downloads downloads) {
        DepthChoices choices = DepthChoices.of(values, downloads);
        return (take, means) -> {
            DepthMap stored = choices.stored(take);
            DepthMap depth = hasPicture(take) ? choices.of(take) : stored;
            Disparity used = DepthAccess.DOOR.open().disparityOf(depth);
            boolean untouched = used.mended() == null && used.layers() == null;
            SampleType type = means.typeFor(SampleType.FLOAT);
            // What needed no repair is extracted: in its own size, and with its own values.
            DepthMap shown = untouched ? stored : depth;
            DepthChoices.note(take, depth);
            take.note("written as", type == SampleType.FLOAT ? "those values" : "near-white");
            return type != SampleType.FLOAT ? shown.toNearWhite(type) : untouched ? shown.toImage() : used.toValues();
        };
    }

    /** A render may hold passes alone, whose depth can be extracted all the same. */
    private static boolean hasPicture(Take take) {
        try {
            take.picture();
            return true;
        } catch (LensFxException none) {
            take.warn("the depth is not repaired: ", Message.from(none));
            return false;
        }
    }
}
