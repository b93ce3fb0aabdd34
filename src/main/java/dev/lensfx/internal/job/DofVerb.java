package dev.lensfx.internal.job;

import dev.lensfx.effect.Light;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.lens.PendingLights;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Overscan;
import dev.lensfx.internal.render.ColourPipeline;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import java.util.function.Function;

/** {@code lensfx dof}. */
final class DofVerb implements VerbDefinition {

    @Override
    public VerbHelp help() {
        return VerbHelp.of(
                "Depth of field for any photo, or from a depth map, a matte or a mask.",
                "dof photo.jpg -o out.jpg",
                "dof photo.jpg --depth depth.png --focus-at 50%,40% --radius 24 -o out.jpg",
                "dof render.exr --focal-length 50 --f-number 1.8 --focus 2.5 --blades 6 -o out.exr",
                "dof photos/ --depth depths/ -o out/",
                "dof clip.mp4 --subject-at '0s:50%,60% 1s:15%,20%' --look anamorphic -o out.mp4");
    }

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(CocOptions.ALL, BlurMethods.settings());
    }

    @Override
    public boolean needsDepth(SettingValues values) {
        return CocOptions.needsDepth(values);
    }

    @Override
    public ImageOperation operation(SettingValues values) {
        CocOptions cocOptions = new CocOptions(values);
        Function<CocMap, Passes> method = BlurMethods.passes(values);
        Function<CocMap, Passes> forPhotos = BlurMethods.passes(BlurMethods.forPhotos(values));
        Light light = values.getOr(FileOptions.LIGHT, Light.LINEAR);
        Function<RenderContext, Rendering> prepare = context -> {
            SettingValues own = BlurMethods.forScene(values, context.scene());
            boolean isPhoto = own.get(Highlights.AMOUNT).isAuto();
            try (PendingLights lights = PendingLights.start(context.picture(), own)) {
                CocMap coc = Overscan.extend(
                        cocOptions.coc(
                                context,
                                context.target().lastUse() && context.frame().origin() != Frame.Origin.STILL),
                        context.picture());
                Passes passes = (isPhoto ? forPhotos : method).apply(coc);
                if (passes instanceof LensPasses lens) {
                    passes = lens.forFrame(context.scene().seed(), context.scale())
                            .forPixelAspect(context.frame().pixelAspect())
                            .with(lights);
                }
                return ColourPipeline.of(context, passes, light);
            }
        };
        return new ImageOperation(prepare, forPhotos.apply(ImageOperation.warmUpCoc()));
    }
}
