package dev.lensfx.studio;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthPreview;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.job.BlurMethods;
import dev.lensfx.internal.job.CocVerb;
import dev.lensfx.internal.job.FileOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobInputs;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Pipeline;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.render.PreviewScaler;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One photo, kept open while its job changes. It renders previews, zoomed-in details and the finished file. The answer
 * depends on the request alone; earlier requests only fill caches. One thread at a time may use it.
 */
final class PreviewSession {
    private static final WriteOptions FOR_SCREEN =
            WriteOptions.DEFAULT.quality(93).strip();

    /** Gives a scene its place in a clip, and the focus that it has there. */
    interface ClipPlace {
        Scene of(Scene scene, JobSpec job, DoubleConsumer progress);
    }

    private final ClipPlace timing;
    private final InputSet files;
    private final Function<ReadSettings, Sources> open;
    private final DownloadListener downloads;
    private final DevicePool devices;
    private ReadSettings reading;
    private PreviewInput input;
    private @Nullable PreviewScalers scalers;
    private @Nullable Rendering detail;
    private List<Object> detailKey = List.of();

    PreviewSession(
            InputSet files,
            Function<ReadSettings, Sources> open,
            JobSpec job,
            DownloadListener downloads,
            DevicePool devices,
            ClipPlace timing) {
        this.files = files;
        this.open = open;
        this.reading = job.reading();
        this.input = new PreviewInput(files, open.apply(reading), downloads);
        this.downloads = downloads;
        this.devices = devices;
        this.timing = timing;
    }

    /** Finds the photo's maps as {@code lensfx dof} does with this job, and decodes nothing yet. */
    static PreviewSession of(Path photo, JobSpec job, DownloadListener downloads, DevicePool devices) {
        if (Files.isDirectory(photo)) {
            throw new IllegalArgumentException(photo + " is a folder, and the studio takes one photo");
        }
        JobInputs inputs = new JobInputs(job.without(FocusOptions.LINE), InputSpec.of(photo));
        InputSet files = inputs.find();
        Function<ReadSettings, Sources> open = reading -> Sources.of(
                files,
                file -> reading.equals(job.reading())
                        ? inputs.open(file)
                        : new FileSource(Path.of(file.location()), reading));
        return new PreviewSession(files, open, job, downloads, devices, (scene, now, progress) -> {
            now.checkWithoutClip();
            return scene;
        });
    }

    /** Lets the next request estimate the depth again, if that has failed. */
    void retryEstimate() {
        input.retryEstimate();
    }

    /** Frees the full-size picture that zooming in has filled. */
    void releaseDetail() {
        detail = null;
    }

    /** {@code progress} hears the fraction that is rendered, and may throw to cancel. */
    PreviewResult render(PreviewRequest request, DoubleConsumer progress) {
        JobSpec job = request.job();
        if (request.view() == PreviewRequest.View.ORIGINAL) {
            return original(request);
        }
        // Options that do not go together fail here, before anything is decoded or downloaded.
        job.operation();
        if (!job.reading().equals(reading)) {
            reading = job.reading();
            input = new PreviewInput(files, open.apply(reading), downloads);
        }
        if (request.view() == PreviewRequest.View.CODE) {
            return PreviewResult.plain(new byte[0], outputName(job), input.jobFor(job, request.strokes()), 0, 0);
        }
        PreviewInput.Edited untimed = input.edited(job, request.strokes());
        Scene timed = timing.of(untimed.scene(), untimed.job(), progress);
        PreviewInput.Edited edited = new PreviewInput.Edited(timed, untimed.job(), untimed.paintedMask());
        PreviewRequest.Crop crop = request.crop();
        if (!request.view().isForScreen()) {
            return file(request, edited, progress);
        }
        return crop == null ? preview(request, edited, progress) : detail(request, edited, crop, progress);
    }

    /** As {@code lensfx dof} would name it in a folder, with a suffix so that it does not replace the photo. */
    String outputName(JobSpec job) {
        return InertOptions.outputName(files.picture(), job).replaceFirst("(\\.[^.]*)$", "-dof$1");
    }

    private PreviewResult original(PreviewRequest request) {
        Image photo = input.original();
        PreviewRequest.Crop crop = request.crop();
        Image part = crop == null ? photo : Drawing.cropped(photo, crop.in(photo));
        byte[] bytes = encoded(Downscale.keepingType(part, request.width(), request.height()), crop != null);
        return PreviewResult.plain(bytes, "", request.job(), photo.width(), photo.height());
    }

    private PreviewResult preview(PreviewRequest request, PreviewInput.Edited edited, DoubleConsumer progress) {
        PreviewScalers.Choices choices = PreviewScalers.Choices.of(request, edited.scene());
        PreviewScalers small =
                scalers != null && scalers.isFor(choices) ? scalers : new PreviewScalers(choices, devices);
        scalers = small;
        PreviewScaler scaler = small.scaler(request.draft());
        Image mask = edited.paintedMask();
        Scene scene = edited.scene();
        scene = mask == null ? scene : scene.with(scene.maps().withFocusMask(small.reducedMask(mask)));
        JobSpec job = small.jobFor(edited.job(), scene.picture(), request.draft());
        // With its gain map, a preview on an HDR screen is as bright as the saved JPEG.
        boolean jpeg = ImageFormat.toWrite(Path.of(outputName(request.job()))) == ImageFormat.JPEG;
        RenderTarget target =
                new RenderTarget(devices, jpeg ? ImageFormat.JPEG : ImageFormat.PNG, SampleType.UINT8, scaler, false);
        scaler.takeFocus();
        Result result = forScreen(request, job).render(scene, target, progress);
        return result(encoded(result.image(), false), request, edited, result.remarks(), scaler.takeFocus());
    }

    /** The zones are what {@code lensfx coc --preview} makes of the same options. */
    private Pipeline forScreen(PreviewRequest request, JobSpec job) {
        SettingValues values = job.values().without(FileOptions.BITS);
        return new Pipeline(
                request.view() == PreviewRequest.View.ZONES
                        ? new JobSpec(Verb.COC, values.with(CocVerb.PREVIEW, true), Map.of())
                        : new JobSpec(Verb.DOF, values, Map.of()),
                downloads);
    }

    private PreviewResult detail(
            PreviewRequest request, PreviewInput.Edited edited, PreviewRequest.Crop crop, DoubleConsumer progress) {
        List<Object> key = List.of(request.job().words(), request.strokes(), request.view());
        if (detail == null || !key.equals(detailKey)) {
            // Frees the last one's pixels first.
            detail = null;
            RenderTarget target = new RenderTarget(devices, ImageFormat.PNG, SampleType.UINT8);
            detail = forScreen(request, edited.job()).prepare(edited.scene(), target, new Remarks());
            detailKey = key;
        }
        Image shown = detail.render(crop.in(edited.scene().picture()), progress);
        byte[] bytes = encoded(Downscale.keepingType(shown, request.width(), request.height()), true);
        return result(bytes, request, edited, new Remarks(), null);
    }

    private PreviewResult file(PreviewRequest request, PreviewInput.Edited edited, DoubleConsumer progress) {
        JobSpec job = edited.job();
        String name = fileName(request);
        if (request.view() != PreviewRequest.View.FILE) {
            byte[] bytes = Images.encode(map(request, edited), ImageFormat.extensionOf(name), WriteOptions.DEFAULT);
            return result(bytes, request, edited, new Remarks(), null);
        }
        RenderTarget target = new RenderTarget(devices, ImageFormat.toWrite(Path.of(name)), job.type());
        Result whole = new Pipeline(job, downloads).render(edited.scene(), target, progress);
        Image small = Downscale.keepingType(whole.image(), request.width(), request.height());
        byte[] exif = small.metadata().exif();
        if (exif != null && small.width() != whole.image().width()) {
            small = small.withMetadata(small.metadata().withExif(Exif.resized(exif, small.width(), small.height())));
        }
        Result sized = new Result(small, whole.remarks());
        return result(sized.save(name, job.writing()), request, edited, sized.remarks(), null);
    }

    private Image map(PreviewRequest request, PreviewInput.Edited edited) {
        if (request.view() == PreviewRequest.View.FOCUS_MASK) {
            return input.focusMask(request.strokes());
        }
        DepthPipeline depth = edited.scene().maps().depth();
        if (depth == null) {
            throw new IllegalArgumentException("there is no depth map to save: this blur does not use one");
        }
        return switch (request.view()) {
            case DEPTH_PAINT -> input.depthPaint(request.strokes());
            case DEPTH_MAP -> depth.disparity().toValues();
            default -> depth.toNearWhite(SampleType.UINT16);
        };
    }

    private String fileName(PreviewRequest request) {
        return switch (request.view()) {
            case FOCUS_MASK -> input.focusMaskName();
            case DEPTH_PAINT -> input.depthPaintName();
            case DEPTH_MAP -> input.nameWith("_depth.tif");
            case DEPTH_PICTURE -> input.nameWith("_disparity.png");
            default -> outputName(request.job());
        };
    }

    private static byte[] encoded(Image shown, boolean lossless) {
        return Images.encode(shown, lossless || shown.hasAlpha() ? "png" : "jpg", FOR_SCREEN);
    }

    private PreviewResult result(
            byte[] bytes,
            PreviewRequest request,
            PreviewInput.Edited edited,
            Remarks remarks,
            @Nullable FocalPlane focus) {
        Image whole = edited.scene().picture();
        return new PreviewResult(
                bytes,
                fileName(request),
                edited.job(),
                whole.width(),
                whole.height(),
                input.depthSource(edited.scene()),
                remarks.notes(),
                Map.of(
                        Highlights.AMOUNT.name(),
                        BlurMethods.forScene(SettingValues.NONE, edited.scene()).text(Highlights.AMOUNT)),
                remarks.warnings(),
                focus == null ? null : PreviewResult.DepthHistogram.of(focus),
                focus == null ? null : DepthPreview.pointOf(focus));
    }
}
