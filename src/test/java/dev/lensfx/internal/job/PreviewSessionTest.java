package dev.lensfx.internal.job;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.job.verbs.CocOptions;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.job.verbs.FileOptions;
import dev.lensfx.internal.job.verbs.FocusOptions;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticPhotos;
import dev.lensfx.job.Length;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PreviewSessionTest {
    /** Smaller than a pixel of the preview. */
    private static final Image LAMP =
            paint(256, 128, 1, SampleType.UINT8, (x, y, channel) -> x / 2 == 64 && y / 2 == 16 ? 1 : 0);

    @TempDir
    Path folder;

    /** The preview at a quarter of the size, after its lamp's disc has been compared with the saved file's. */
    private Image previewOf(String name, byte[] file) throws IOException {
        Path photo = Files.write(folder.resolve(name), file);
        Path depth = folder.resolve("disparity.png");
        Images.write(paint(256, 128, 1, SampleType.UINT8, (x, y, channel) -> y < 96 ? 0.1 : 1), depth);
        JobSpec job = JobSpec.of(Verb.DOF)
                .with(DepthOptions.DEPTH, depth.toString())
                .with(FocusOptions.FOCUS, DepthValues.of(1))
                .with(FileOptions.FORMAT, "jpg")
                .with(CocOptions.RADIUS, Length.pixels(16));
        PreviewSession session = new PreviewSession(photo, job, DownloadListener.FORBIDDEN);
        DevicePool devices = DevicePool.of(List.of(TestDevice.fastestEngine()));
        Image saved =
                Images.read(session.renderView(PreviewSession.View.FILE, job, List.of(), 64, 32, devices, share -> {})
                        .bytes());
        Image preview =
                Images.read(session.renderView(PreviewSession.View.RESULT, job, List.of(), 64, 32, devices, share -> {})
                        .bytes());
        assertThat(saved.sample(134, 34, 1)).isGreaterThan(2 * saved.sample(34, 34, 1));
        assertThat(preview.sample(33, 8, 1)).isCloseTo(saved.sample(134, 34, 1), within(0.03f));
        assertThat(preview.sample(8, 8, 1)).isCloseTo(saved.sample(34, 34, 1), within(0.01f));
        return preview;
    }

    @Test
    void aPreviewHasTheLightOfTheGainMap() throws IOException {
        Image night = paint(256, 128, 3, SampleType.UINT8, (x, y, channel) -> Math.max(0.1, LAMP.sample(x, y, 0)));
        byte[] file = SyntheticPhotos.pair(
                SyntheticFiles.encode(night, "jpg"), SyntheticPhotos.isoMap(LAMP, SyntheticPhotos.isoTerms(4, 1)));
        assertThat(Pixels.metadata(previewOf("night.jpg", file)).gainMap()).isNotNull();
    }

    @Test
    void aPreviewHasTheLightOfPq() throws IOException {
        Image night =
                paint(256, 128, 3, SampleType.UINT16, (x, y, channel) -> Math.max(0.2, 0.9 * LAMP.sample(x, y, 0)));
        assertThat(previewOf("night.png", SyntheticPhotos.coded(night, 9, 16)).width())
                .isEqualTo(64);
    }
}
