package dev.lensfx.studio;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.job.BlurMethods;
import dev.lensfx.internal.job.FileOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.lens.Grain;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.NoiseLevel;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.render.PreviewScaler;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.SettingValues;
import org.jspecify.annotations.Nullable;

/**
 * The small copies of one photo that previews are rendered from: one of the screen's size, and a draft of half that.
 */
final class PreviewScalers {
    /** All that the copies depend on, apart from the photo. */
    record Choices(int width, int height, Light light, AutoOrNumber highlights) {
        static Choices of(PreviewRequest request, Scene scene) {
            SettingValues values = BlurMethods.forScene(request.job().values(), scene);
            return new Choices(
                    request.width(),
                    request.height(),
                    values.getOr(FileOptions.LIGHT, Light.LINEAR),
                    values.get(Highlights.AMOUNT));
        }
    }

    private final Choices choices;
    private final PreviewScaler screen;
    private final PreviewScaler draft;
    private final PreviewScaler focusMask;
    private @Nullable Double noiseLevel;

    PreviewScalers(Choices choices, DevicePool devices) {
        this.choices = choices;
        this.screen = new PreviewScaler(whole -> Downscale.fits(whole, choices.width(), choices.height())
                ? whole
                : downscaled(withLights(whole, devices), choices.width(), choices.height()));
        this.draft = new PreviewScaler(whole -> {
            Image larger = screen.of(whole);
            return downscaled(
                    larger.width() == whole.width() ? withLights(whole, devices) : larger,
                    (larger.width() + 1) / 2,
                    (larger.height() + 1) / 2);
        });
        this.focusMask = new PreviewScaler(choices.width(), choices.height());
    }

    boolean isFor(Choices other) {
        return choices.equals(other);
    }

    PreviewScaler scaler(boolean isDraft) {
        return isDraft ? draft : screen;
    }

    Image reducedMask(Image mask) {
        return focusMask.of(mask);
    }

    /** The job for a small copy: it must not repeat what can only be judged at full size. */
    JobSpec jobFor(JobSpec job, Image whole, boolean isDraft) {
        if (!isDraft && Downscale.fits(whole, choices.width(), choices.height())) {
            return job;
        }
        JobSpec small = restoresLights(whole) ? job.with(Highlights.AMOUNT, AutoOrNumber.OFF) : job;
        if (!job.values().get(Grain.AMOUNT).isAuto()) {
            return small;
        }
        // In a small copy, fine texture would be measured as noise.
        if (noiseLevel == null) {
            noiseLevel = NoiseLevel.of(whole);
        }
        return small.with(Grain.AMOUNT, AutoOrNumber.of(noiseLevel));
    }

    /** An HDR photo says itself how bright its lights are. */
    private boolean restoresLights(Image whole) {
        return !choices.highlights().isOff()
                && choices.light() == Light.LINEAR
                && !whole.metadata().isHdr();
    }

    /** A small light is clipped only at full size. Averaged with its dark surroundings, it would not be found. */
    private Image withLights(Image whole, DevicePool devices) {
        if (!restoresLights(whole)) {
            return whole;
        }
        return devices.run(Highlights.restoring(whole, choices.highlights()));
    }

    private Image downscaled(Image picture, int width, int height) {
        // Floats always count as linear light, so a blur of the stored values needs a copy of integers.
        return choices.light() == Light.STORED
                ? Drawing.reduced(picture, width, height)
                : Downscale.keepingLight(picture, width, height);
    }
}
