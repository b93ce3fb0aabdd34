package dev.lensfx.internal.job;

import dev.lensfx.effect.Light;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.formats.ExrLayers;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.lens.PendingLights;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.LayeredRendering;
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
                "dof photo.jpg --lens biotar -o out.jpg",
                "dof photos/ --depth depths/ -o out/",
                "dof clip.mp4 --subject-at '0s:50%,60% 1s:15%,20%' --look anamorphic -o out.mp4");
    }

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(CocOptions.ALL, BlurMethods.settings(), List.of(ExrLayers.LAYERS));
    }

    @Override
    public ImageOperation operation(SettingValues values) {
        CocOptions cocOptions = new CocOptions(values);
        BlurMethods.ForBlur method = BlurMethods.method(values);
        Light light = values.getOr(FileOptions.LIGHT, Light.LINEAR);
        Function<RenderContext, Rendering> prepare = context -> {
            SettingValues own = BlurMethods.forScene(values, context.scene());
            try (PendingLights lights = PendingLights.start(context.picture(), own)) {
                CocOptions.Defocus defocus = cocOptions.defocus(
                        context, context.target().lastUse() && context.frame().origin() != Frame.Origin.STILL);
                Function<CocOptions.Defocus, Passes> passesFor = radii -> {
                    Passes passes =
                            method.passes(radii.coc().withOverscanOf(context.picture()), own, radii.focusMetres());
                    return passes instanceof LensPasses lens
                            ? lens.forFrame(context.scene().seed(), context.scale())
                                    .forPixelAspect(context.frame().pixelAspect())
                            : passes;
                };
                Passes passes = passesFor.apply(defocus);
                return LayeredRendering.of(
                        context,
                        passes instanceof LensPasses lens ? lens.with(lights) : passes,
                        light,
                        values.find(ExrLayers.LAYERS),
                        eye -> passesFor.apply(cocOptions.forEye(eye, defocus, context)));
            }
        };
        return new ImageOperation(
                prepare, () -> method.passes(ImageOperation.warmUpCoc(), BlurMethods.forPhotos(values), Double.NaN));
    }
}
