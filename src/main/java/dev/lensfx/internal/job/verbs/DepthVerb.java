package dev.lensfx.internal.job.verbs;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;

/** {@code lensfx depth}. */
final class DepthVerb implements Verb.Rules {

    @Override
    public List<Setting<?>> settings() {
        return List.of(ReadRules.DEPTH_CHANNEL, ReadRules.DEPTH_ORIENTATION);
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
    public Work work(Values values) {
        return (take, means) -> {
            DepthMap depth = take.depthInside();
            SampleType type = means.typeFor(SampleType.FLOAT);
            take.note("depth", depth.describe());
            take.note("written as", type == SampleType.FLOAT ? "those values" : "near-white");
            return type == SampleType.FLOAT ? depth.toImage() : depth.toNearWhite(type);
        };
    }
}
