package dev.lensfx.studio;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.Pairing;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.job.BlurMethods;
import dev.lensfx.internal.job.Clip;
import dev.lensfx.internal.job.CocOptions;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.MaskOptions;
import dev.lensfx.internal.job.RealLens;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.job.BlurMethod;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The studio's options that can do nothing now, each with the reason. The page keeps their values, and they are left
 * out of the job, where the command would refuse most of them.
 */
final class InertOptions {
    private final Map<String, String> disabled = new LinkedHashMap<>();
    private final Map<String, String> waiting = new LinkedHashMap<>();
    private JobSpec job;

    InertOptions(JobSpec given, Path photo) {
        this.job = given;
        if (has(FocusOptions.LINE)) {
            disable("Tilt-shift uses no map.", List.of(DepthOptions.DEPTH, DepthOptions.MATTE, MaskOptions.MASK));
        }
        if (!job.needsDepth()) {
            String reason =
                    has(MaskOptions.MASK) ? "A blur mask takes the place of depth." : "Tilt-shift uses no depth.";
            disable(
                    reason,
                    Setting.join(
                            DepthOptions.READING,
                            RealLens.SETTINGS,
                            CocOptions.MIX_DISTANCES,
                            has(MaskOptions.MASK) ? FocusOptions.IN_DEPTH : List.of()));
        }
        if (!has(MaskOptions.MASK)) {
            disable("Needs a file whose role is Blur mask.", List.of(MaskOptions.INVERT, MaskOptions.CHANNEL));
        }
        ofStrength();
        ofShape();
        if (!Clip.isClip(photo) && !outputName(LocalFiles.entry(photo), job).matches("(?i).*\\.(jpe?g|webp)")) {
            disable("Only JPEG and WebP have one.", List.of(PictureWriter.QUALITY));
        }
    }

    private void ofStrength() {
        if (!has(LensTable.LENS)) {
            waitsFor(
                    DepthSettings.FOCAL_LENGTH,
                    DepthSettings.F_NUMBER,
                    "Give the F-number too. Until then, Amount holds.");
            waitsFor(
                    DepthSettings.F_NUMBER,
                    DepthSettings.FOCAL_LENGTH,
                    "Give the focal length too, or choose a real lens.");
        }
        if (has(DepthSettings.FOCAL_LENGTH)) {
            disable("The focal length sets the size.", List.of(CocOptions.RADIUS, CocOptions.BACKGROUND_RADIUS));
        }
        if (!RealLens.isIn(job.values())) {
            disable(
                    "Needs a focal length and an F-number.",
                    has(LensTable.LENS)
                            ? List.of(DepthSettings.SUBJECT_DISTANCE)
                            : List.of(DepthSettings.SENSOR_WIDTH, DepthSettings.SUBJECT_DISTANCE));
        }
        waitsFor(FocusOptions.SHARP_WITHIN, CocOptions.BLURRED_BEYOND, "Give Blurred beyond too.");
        waitsFor(CocOptions.BLURRED_BEYOND, FocusOptions.SHARP_WITHIN, "Give Sharp within too.");
        if (has(FocusOptions.SHARP_WITHIN)) {
            disable("The two distances of Mix set the blur.", List.of(DepthSettings.NEAR_BLUR, DepthSettings.FAR_BLUR));
        }
    }

    private void ofShape() {
        if (job.values().get(BlurMethods.METHOD) != BlurMethod.LENS) {
            disable("Only the lens method has a shape.", List.of(Aperture.PICTURE));
        } else if (has(Aperture.PICTURE)) {
            disable("The bokeh shape's file takes the place of blades.", List.of(Aperture.BLADES, Aperture.ROUNDNESS));
        } else if (has(LensTable.LENS) && !has(DepthSettings.F_NUMBER)) {
            disable(
                    "Wide open, a real lens shows no blades. Give an F-number.",
                    List.of(Aperture.BLADES, Aperture.ROUNDNESS, CommonSettings.ANGLE));
        } else if (job.values().all(Aperture.BLADES).stream().allMatch(blades -> blades == 0)) {
            disable("A disc has no blades.", List.of(Aperture.ROUNDNESS, CommonSettings.ANGLE));
        }
    }

    private boolean has(Setting<?> setting) {
        return job.values().has(setting);
    }

    private void disable(String reason, List<Setting<?>> settings) {
        for (Setting<?> setting : settings) {
            disabled.putIfAbsent(setting.name(), reason);
            job = job.without(setting);
        }
    }

    private void waitsFor(Setting<?> setting, Setting<?> partner, String hint) {
        if (has(setting) && !has(partner)) {
            waiting.put(setting.name(), hint);
            job = job.without(setting);
        }
    }

    /**
     * As in a folder of outputs. If the photo's own format cannot hold the bits that are asked for, it is one that can.
     */
    static String outputName(FileEntry photo, JobSpec job) {
        String own = Pairing.outputName(photo, job.format());
        SampleType type = job.type();
        return type == null || ImageFormat.toWrite(Path.of(own)).holds(type)
                ? own
                : Pairing.outputName(photo, type == SampleType.FLOAT ? "tif" : "png");
    }

    /** Without the options that do nothing. */
    JobSpec job() {
        return job;
    }

    /** By the options' names. */
    Map<String, String> disabled() {
        return disabled;
    }

    /** Those that do nothing until another is given. */
    Map<String, String> waiting() {
        return waiting;
    }
}
