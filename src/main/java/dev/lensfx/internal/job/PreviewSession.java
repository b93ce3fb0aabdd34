package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.job.verbs.CocVerb;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.job.verbs.FileOptions;
import dev.lensfx.internal.job.verbs.FocusOptions;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.pairing.Pairing;
import dev.lensfx.internal.preview.DepthPreview;
import dev.lensfx.internal.preview.Downscale;
import dev.lensfx.internal.preview.Drawing;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.PreviewScaler;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderInput;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One photo, kept open while its job changes. It renders previews, zoomed-in details and the finished file. The answer
 * depends on the request alone; earlier requests only fill caches. One thread at a time may use it.
 */
public final class PreviewSession {
    private static final WriteOptions FOR_SCREEN =
            WriteOptions.DEFAULT.quality(93).strip();

    private final InputSet files;
    private final PreviewInput input;
    private final DownloadListener downloads;
    private final DevicePool devices;
    private @Nullable PreviewScalers scalers;
    private @Nullable DetailRenderer detail;
    private List<Object> detailKey = List.of();

    /** Finds the photo's maps as {@code lensfx dof} does with this job, and decodes nothing yet. */
    public PreviewSession(Path photo, JobSpec job, DownloadListener downloads, DevicePool devices) {
        if (Files.isDirectory(photo)) {
            throw new IllegalArgumentException(photo + " is a folder, and the studio takes one photo");
        }
        this.files = JobInputs.find(job.without(FocusOptions.LINE), photo);
        this.input = new PreviewInput(files, job.reading(), downloads);
        this.downloads = downloads;
        this.devices = devices;
    }

    /** Lets the next request estimate the depth again, if that has failed. */
    public void retryEstimate() {
        input.retryEstimate();
    }

    /** Frees the full-size picture that zooming in has filled. */
    public void releaseDetail() {
        detail = null;
    }

    /** {@code progress} hears the fraction that is rendered, and may throw to cancel. */
    public PreviewResult render(PreviewRequest request, DoubleConsumer progress) {
        JobSpec job = request.job();
        if (request.view() == PreviewRequest.View.ORIGINAL) {
            return original(request);
        }
        // Options that do not go together fail here, before anything is decoded or downloaded.
        job.operation(downloads);
        if (request.view() == PreviewRequest.View.CODE) {
            return plainResult(new byte[0], outputName(job), input.jobFor(job, request.strokes()), 0, 0);
        }
        PreviewInput.Edited edited = input.edited(job, request.strokes());
        PreviewRequest.Crop crop = request.crop();
        if (!request.view().isForScreen()) {
            return file(request, edited, progress);
        }
        return crop == null ? preview(request, edited, progress) : detail(request, edited, crop, progress);
    }

    /** As {@code lensfx dof} would name it in a folder, with a suffix so that it does not replace the photo. */
    public String outputName(JobSpec job) {
        return Pairing.outputName(files.picture(), job.format()).replaceFirst("(\\.[^.]*)$", "-dof$1");
    }

    private PreviewResult original(PreviewRequest request) {
        Image photo = input.original();
        PreviewRequest.Crop crop = request.crop();
        Image part = crop == null ? photo : Drawing.cropped(photo, crop.in(photo));
        byte[] bytes = encoded(Downscale.keepingType(part, request.width(), request.height()), crop != null);
        return plainResult(bytes, "", request.job(), photo.width(), photo.height());
    }

    private PreviewResult preview(PreviewRequest request, PreviewInput.Edited edited, DoubleConsumer progress) {
        PreviewScalers.Choices choices = PreviewScalers.Choices.of(request);
        PreviewScalers small =
                scalers != null && scalers.isFor(choices) ? scalers : new PreviewScalers(choices, devices);
        scalers = small;
        PreviewScaler scaler = small.scaler(request.draft());
        Image mask = edited.paintedMask();
        RenderInput own = mask == null ? edited.input() : edited.input().withFocusMask(small.reducedMask(mask));
        RenderContext context = new RenderContext(own).withProgress(progress).reducedFor(scaler);
        SettingValues values = small.jobFor(edited.job(), own.picture(), request.draft())
                .values()
                .without(FileOptions.BITS);
        // With its gain map, a preview on an HDR screen is as bright as the saved JPEG.
        boolean jpeg = ImageFormat.toWrite(Path.of(outputName(request.job()))) == ImageFormat.JPEG;
        RenderTarget target = new RenderTarget(devices, jpeg ? ImageFormat.JPEG : ImageFormat.PNG, SampleType.UINT8);
        ImageOperation operation = request.view() == PreviewRequest.View.ZONES
                ? Verb.COC.definition().operation(values.with(CocVerb.PREVIEW, true), downloads)
                : Verb.DOF.definition().operation(values, downloads);
        scaler.takeFocus();
        byte[] bytes = encoded(operation.render(context, target), false);
        return result(bytes, request, edited, context, scaler.takeFocus());
    }

    private PreviewResult detail(
            PreviewRequest request, PreviewInput.Edited edited, PreviewRequest.Crop crop, DoubleConsumer progress) {
        List<Object> key = List.of(request.job().words(), request.strokes());
        if (detail == null || !key.equals(detailKey)) {
            detail = new DetailRenderer(edited.job(), edited.input(), downloads);
            detailKey = key;
        }
        Region part = crop.in(edited.input().picture());
        Image shown = request.view() == PreviewRequest.View.ZONES
                ? detail.zones(part)
                : detail.result(part, devices, progress);
        byte[] bytes = encoded(Downscale.keepingType(shown, request.width(), request.height()), true);
        return result(bytes, request, edited, new RenderContext(edited.input()), null);
    }

    private PreviewResult file(PreviewRequest request, PreviewInput.Edited edited, DoubleConsumer progress) {
        JobSpec job = edited.job();
        RenderContext context = new RenderContext(edited.input()).withProgress(progress);
        String name = fileName(request);
        Image picture =
                switch (request.view()) {
                    case FOCUS_MASK -> input.focusMask(request.strokes());
                    case DEPTH_MAP -> input.depthValues(request.job(), request.strokes());
                    case DEPTH_PICTURE -> {
                        input.depthValues(request.job(), request.strokes());
                        yield DepthOptions.of(job.values(), downloads)
                                .of(context)
                                .toNearWhite(SampleType.UINT16);
                    }
                    default -> {
                        RenderTarget target = new RenderTarget(devices, ImageFormat.toWrite(Path.of(name)), job.type());
                        Image whole = job.operation(downloads).renderForFile(context, target);
                        yield Downscale.keepingType(whole, request.width(), request.height());
                    }
                };
        WriteOptions writing = request.view() == PreviewRequest.View.FILE ? job.writing() : WriteOptions.DEFAULT;
        return result(Images.encode(picture, ImageFormat.extensionOf(name), writing), request, edited, context, null);
    }

    private String fileName(PreviewRequest request) {
        return switch (request.view()) {
            case FOCUS_MASK -> input.focusMaskName();
            case DEPTH_MAP -> input.depthMapName();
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
            RenderContext context,
            @Nullable FocalPlane focus) {
        FocalPlane chosen = edited.fixedFocus() == null ? focus : edited.fixedFocus();
        Image whole = edited.input().picture();
        return new PreviewResult(
                bytes,
                fileName(request),
                edited.job().without(FileOptions.FORMAT),
                whole.width(),
                whole.height(),
                input.depthSource(request.job()),
                context.notes(),
                context.warnings(),
                focus == null ? null : PreviewResult.DepthHistogram.of(focus),
                chosen == null ? null : DepthPreview.pointOf(chosen));
    }

    private static PreviewResult plainResult(byte[] bytes, String name, JobSpec job, int width, int height) {
        return new PreviewResult(
                bytes, name, job.without(FileOptions.FORMAT), width, height, "", Map.of(), List.of(), null, null);
    }
}
