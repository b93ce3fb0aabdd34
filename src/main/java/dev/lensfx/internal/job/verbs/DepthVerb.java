package dev.lensfx.internal.job.verbs;

import dev.lensfx.LensFxException;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.text.Message;
import java.util.List;

/** {@code lensfx depth}. */
final class DepthVerb implements Verb.Definition {

    @Override
    public VerbHelp help() {
        return VerbHelp.of(
                "Saves the depth that dof would use: estimated, extracted or repaired.",
                "depth photo.jpg -o photo_depth.png",
                "depth portrait.heic -o depth.png",
                "depth render.exr --depth-channel ViewLayer.Depth.Z -o z.tif");
    }

    @Override
    public List<Setting<?>> settings() {
        return DepthOptions.ALL;
    }

    @Override
    public List<Setting<?>> tolerated() {
        return List.of(FileOptions.LIGHT);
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
    public ImageOperation operation(SettingValues values, DownloadListener downloads) {
        DepthOptions options = DepthOptions.of(values, downloads);
        return (context, target) -> {
            DepthPipeline stored = options.stored(context);
            DepthPipeline depth = hasPicture(context) ? options.of(context) : stored;
            DisparityMap used = depth.disparity();
            boolean untouched = used.repairedError() == null && used.layers() == null;
            SampleType type = target.typeFor(SampleType.FLOAT);
            // A map that needed no repair is written as it was stored: in its own size, and with its own values.
            DepthPipeline written = untouched ? stored : depth;
            DepthOptions.note(context, depth);
            context.note("written as", type == SampleType.FLOAT ? "those values" : "near-white");
            return type != SampleType.FLOAT
                    ? written.toNearWhite(type)
                    : untouched ? written.stored().values() : used.toValues();
        };
    }

    /** An EXR may hold a depth pass and no colour. Its depth can be extracted, but not repaired against a picture. */
    private static boolean hasPicture(RenderContext context) {
        try {
            context.picture();
            return true;
        } catch (LensFxException noPicture) {
            context.warn("the depth is not repaired: ", Message.from(noPicture));
            return false;
        }
    }
}
