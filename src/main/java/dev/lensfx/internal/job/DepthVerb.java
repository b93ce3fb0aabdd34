package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;

/** {@code lensfx depth}. */
final class DepthVerb implements VerbDefinition {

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
    public ImageOperation operation(SettingValues values) {
        DepthOptions.check(values);
        return new ImageOperation(context -> Rendering.whole(progress -> mapOf(context)), () -> null);
    }

    private static Image mapOf(RenderContext context) {
        DepthPipeline depth = context.scene().depth();
        DisparityMap used = depth.disparity();
        // A map that needed no repair is written as it was stored: in its own size, and with its own values.
        boolean untouched = used.repairedError() == null && used.layers() == null;
        SampleType type = context.target().typeFor(SampleType.FLOAT);
        DepthOptions.note(context);
        context.note("written as", type == SampleType.FLOAT ? "those values" : "near-white");
        if (type == SampleType.FLOAT) {
            return untouched ? depth.stored().values() : used.toValues();
        }
        return (untouched ? depth.unfitted() : depth).toNearWhite(type);
    }
}
