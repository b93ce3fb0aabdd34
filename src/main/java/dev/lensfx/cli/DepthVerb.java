package dev.lensfx.cli;

import dev.lensfx.batch.Job;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.DepthMaps;
import java.util.List;

/** {@code lensfx depth}. */
final class DepthVerb implements Verb {
    @Override
    public Help help() {
        return new Help(
                "depth",
                "Extracts the depth that a photo or a render carries.",
                List.of(
                        "depth portrait.heic -o depth.png",
                        "depth render.exr --depth-channel ViewLayer.Depth.Z -o z.tif"));
    }

    @Override
    public void declare(Options options) {
        DepthOptions.declareSource(options);
    }

    @Override
    public boolean usesDevice() {
        return false;
    }

    @Override
    public String format(Arguments arguments) {
        return "png";
    }

    @Override
    public Job job(Arguments arguments) {
        return (shot, means) -> {
            DepthMap depth = DepthMaps.readInside(shot.file(), shot.options());
            SampleType type = means.typeFor(SampleType.FLOAT);
            shot.note("depth", depth.describe());
            shot.note("written as", type == SampleType.FLOAT ? "those values" : "near-white");
            return type == SampleType.FLOAT ? depth.toImage() : depth.toNearWhite(type);
        };
    }
}
