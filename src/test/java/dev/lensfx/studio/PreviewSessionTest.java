package dev.lensfx.studio;

import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Exhaustive;
import dev.lensfx.Fixtures;
import dev.lensfx.effect.Look;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.CocOptions;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.FileOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.MaskOptions;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.lens.Grain;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticPhotos;
import dev.lensfx.io.WriteOptions;
import dev.lensfx.job.Length;
import dev.lensfx.job.Spot;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PreviewSessionTest {
    /** Smaller than a pixel of the preview. */
    private static final Image LAMP =
            paint(256, 128, 1, SampleType.UINT8, (x, y, channel) -> x / 2 == 64 && y / 2 == 16 ? 1 : 0);

    @TempDir
    Path folder;

    private static PreviewSession open(Path photo, JobSpec job) {
        return PreviewSession.of(
                photo, job, DownloadListener.FORBIDDEN, DevicePool.of(List.of(TestDevice.fastestEngine())));
    }

    private static PreviewResult render(
            PreviewSession session, PreviewRequest.View view, JobSpec job, List<BrushStroke> strokes, int side) {
        return session.render(new PreviewRequest(view, job, strokes, side, side, false, null), done -> {});
    }

    private static Image picture(
            PreviewSession session, PreviewRequest.View view, JobSpec job, List<BrushStroke> strokes, int side) {
        return Images.read(render(session, view, job, strokes, side).bytes());
    }

    private static Image detail(PreviewSession session, JobSpec job, int x, int y, int width, int height) {
        PreviewRequest.Crop part = new PreviewRequest.Crop(x, y, width, height);
        return Images.read(session.render(
                        new PreviewRequest(PreviewRequest.View.RESULT, job, List.of(), width, height, false, part),
                        done -> {})
                .bytes());
    }

    private Path write(String name, Image picture) {
        Images.write(picture, folder.resolve(name));
        return folder.resolve(name);
    }

    /** A square at 2 m before a wall at 6 m, with a strip of floor at 1 m. */
    private JobSpec squareJob(int width, int height) {
        Image depth = paint(width, height, 1, SampleType.UINT16, (x, y, channel) -> {
            boolean square = Math.abs(x - width / 2) < width / 6 && Math.abs(y - height / 2) < height / 4;
            return (square ? 2000 : y > 0.95 * height ? 1000 : 6000) / 65535.0;
        });
        return JobSpec.of(Verb.DOF)
                .with(DepthOptions.DEPTH, write("z.png", depth).toString())
                .with(CocOptions.BACKGROUND_RADIUS, Length.pixels(5));
    }

    private static BrushStroke dab(BrushStroke.BrushMode mode, double radius, double x, double y) {
        NormalizedPoint picked = mode == BrushStroke.BrushMode.DEPTH ? new NormalizedPoint(0.5, 0.99) : null;
        return new BrushStroke(mode, radius, 0.5, picked, List.of(new NormalizedPoint(x, y)));
    }

    @Test
    void aDetailHasTheSavedPixels() {
        Path photo = write("noise.png", noise(900, 500, 3, SampleType.UINT8));
        // The cat's eye, the grain and the dither all depend on where a pixel lies in the whole picture.
        JobSpec job = squareJob(900, 500).with(LensSettings.LOOK, Look.SWIRL);
        PreviewSession session = open(photo, job);
        Image saved = picture(session, PreviewRequest.View.FILE, job, List.of(), 900);
        for (int[] part : new int[][] {{570, 333, 90, 70}, {601, 333, 90, 70}, {0, 0, 5, 3}, {850, 431, 50, 69}}) {
            assertThat(difference(
                            detail(session, job, part[0], part[1], part[2], part[3]),
                            crop(saved, part[0], part[1], part[2], part[3])))
                    .isZero();
        }
    }

    @Test
    void everyViewTakesLightFromTheOverscan() throws IOException {
        byte[] canvas =
                Images.encode(paint(160, 80, 3, (x, y, channel) -> x < 16 ? 1 : 0), "exr", WriteOptions.DEFAULT);
        String window = "displayWindow\0box2i\0";
        ByteBuffer.wrap(canvas)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(new String(canvas, StandardCharsets.ISO_8859_1).indexOf(window) + window.length() + 4)
                .asIntBuffer()
                .put(new int[] {16, 8, 143, 71});
        Path photo = Files.write(folder.resolve("overscan.exr"), canvas);
        JobSpec job = JobSpec.of(Verb.DOF)
                .with(
                        MaskOptions.MASK,
                        write("all.png", paint(128, 64, 1, (x, y, channel) -> 1))
                                .toString())
                .with(CocOptions.RADIUS, Length.pixels(12));
        PreviewSession session = open(photo, job);

        // 4.5 pixels from the edge, 27% of a disc of this radius lies beyond it, which is 0.55 in sRGB.
        assertThat(detail(session, job, 0, 0, 32, 64).sample(4, 32, 0)).isCloseTo(0.55f, within(0.03f));
        assertThat(picture(session, PreviewRequest.View.RESULT, job, List.of(), 64)
                        .sample(2, 16, 0))
                .isCloseTo(0.53f, within(0.04f));
    }

    @Test
    void noStrokeMovesTheAutomaticFocus() {
        Path photo = write("noise.png", noise(180, 120, 3, SampleType.UINT8));
        JobSpec job = squareJob(180, 120);
        PreviewSession session = open(photo, job);
        PreviewResult plain = render(session, PreviewRequest.View.RESULT, job, List.of(), 180);
        Image before = picture(session, PreviewRequest.View.FILE, job, List.of(), 180);
        for (BrushStroke.BrushMode mode : BrushStroke.BrushMode.values()) {
            // It covers the middle of the subject, where the focus has fallen.
            List<BrushStroke> strokes = List.of(dab(mode, 0.14, 0.5, 0.5));
            PreviewResult painted = render(session, PreviewRequest.View.RESULT, job, strokes, 180);
            assertThat(painted.focusPoint()).isNotNull().isEqualTo(plain.focusPoint());
            assertThat(Objects.requireNonNull(painted.histogram()).from())
                    .isCloseTo(Objects.requireNonNull(plain.histogram()).from(), within(1e-3));
            Image after = picture(session, PreviewRequest.View.FILE, job, strokes, 180);
            assertThat(difference(crop(after, 0, 0, 40, 100), crop(before, 0, 0, 40, 100)))
                    .isLessThan(0.005);
            assertThat(difference(after, before) > 0.1)
                    .as("%s changes the subject", mode)
                    .isEqualTo(mode == BrushStroke.BrushMode.BLUR || mode == BrushStroke.BrushMode.DEPTH);
        }
    }

    @Test
    void theEraserTakesAwayEveryKindOfPaint() {
        Path photo = write("noise.png", noise(180, 120, 3, SampleType.UINT8));
        JobSpec job = squareJob(180, 120);
        PreviewSession session = open(photo, job);
        List<BrushStroke> strokes = List.of(
                dab(BrushStroke.BrushMode.FOCUS, 0.05, 0.15, 0.3),
                dab(BrushStroke.BrushMode.BLUR, 0.05, 0.5, 0.5),
                dab(BrushStroke.BrushMode.DEPTH, 0.05, 0.85, 0.3),
                dab(BrushStroke.BrushMode.ERASE, 1, 0.5, 0.5));
        Image mask = picture(session, PreviewRequest.View.FOCUS_MASK, job, strokes.subList(0, 3), 180);
        // The middles of the first two, three quarters of the way out into the first's feather, and no paint.
        assertThat(new float[] {
                    mask.sample(27, 36, 0), mask.sample(90, 60, 0), mask.sample(33, 36, 0), mask.sample(153, 36, 0)
                })
                .containsExactly(new float[] {0, 1, 0.21f, 0.5f}, within(0.02f));
        assertThat(picture(session, PreviewRequest.View.DEPTH_MAP, job, strokes.subList(0, 3), 180)
                        .sample(153, 36, 0))
                .isCloseTo(1, within(1e-5f));
        for (PreviewRequest.View map : List.of(PreviewRequest.View.FOCUS_MASK, PreviewRequest.View.DEPTH_MAP)) {
            assertThat(render(session, map, job, strokes, 180).bytes())
                    .isEqualTo(render(session, map, job, List.of(), 180).bytes());
        }
    }

    @Test
    void strokesGoOverAFocusMaskThatWasGiven() {
        Path photo = write("noise.png", noise(180, 120, 3, SampleType.UINT8));
        Image given = paint(90, 60, 4, SampleType.UINT8, (x, y, channel) -> channel < 3 || x < 45 ? 1 : 0);
        JobSpec job = squareJob(180, 120)
                .with(CocOptions.FOCUS_MASK, write("given.png", given).toString());
        List<BrushStroke> strokes = List.of(dab(BrushStroke.BrushMode.ERASE, 0.1, 0.25, 0.5));
        Image mask = picture(open(photo, job), PreviewRequest.View.FOCUS_MASK, job, strokes, 180);
        assertThat(new float[] {mask.sample(5, 5, 0), mask.sample(45, 60, 0), mask.sample(170, 5, 0)})
                .containsExactly(1, 128 / 255f, 128 / 255f);
    }

    @Test
    void aSmallerExportKeepsItsLightAndItsGainMap() throws IOException {
        Image stripes = paint(256, 128, 3, SampleType.UINT8, (x, y, channel) -> x % 2);
        Path photo = Files.write(
                folder.resolve("hdr.jpg"),
                SyntheticPhotos.pair(
                        SyntheticFiles.encode(stripes, "jpg"),
                        SyntheticPhotos.isoMap(LAMP, SyntheticPhotos.isoTerms(4, 1))));
        JobSpec job = squareJob(256, 128);
        Image small = picture(open(photo, job), PreviewRequest.View.FILE, job, List.of(), 64);
        assertThat(List.of(small.width(), small.height())).containsExactly(64, 32);
        // Half of white's light is 0.735 in sRGB.
        assertThat(small.sample(32, 18, 1)).isCloseTo(0.735f, within(0.02f));
        assertThat(small.metadata().gainMap()).isNotNull();
        assertThat(render(
                                open(photo, job),
                                PreviewRequest.View.FILE,
                                job.with(FileOptions.FORMAT, "png"),
                                List.of(),
                                64)
                        .warnings())
                .anyMatch(warning -> warning.toString().contains("gain map"));
    }

    @Test
    void aRenderIsPreviewedInspectedAndSavedSmaller() {
        JobSpec job = JobSpec.of(Verb.DOF);
        PreviewSession session = open(Fixtures.CHESS_EXR, job);
        Image saved = picture(session, PreviewRequest.View.FILE, job, List.of(), 100);
        assertThat(saved.type()).isEqualTo(SampleType.FLOAT);
        assertThat(psnr(picture(session, PreviewRequest.View.RESULT, job, List.of(), 100), Drawing.toSrgb(saved)))
                .isGreaterThan(28);
        Image png = picture(
                session,
                PreviewRequest.View.FILE,
                job.with(FileOptions.FORMAT, "png").with(FileOptions.BITS, SampleType.UINT8),
                List.of(),
                9999);
        assertThat(difference(detail(session, job, 50, 60, 70, 40), crop(png, 50, 60, 70, 40)))
                .isZero();
    }

    @Test
    void aMatteAloneNeedsNoDepthUntilAFocusIsChosen() {
        Path photo = write("noise.png", noise(64, 48, 3, SampleType.UINT8));
        Path matte = write("cut.png", paint(64, 48, 1, SampleType.UINT8, (x, y, channel) -> x < 32 ? 1 : 0));
        JobSpec job = JobSpec.of(Verb.DOF)
                .with(DepthOptions.MATTE, matte.toString())
                .with(DepthOptions.MODEL, "testdata/formats/red-channel.onnx");
        PreviewSession session = open(photo, job);
        PreviewResult first = render(session, PreviewRequest.View.FILE, job, List.of(), 64);
        JobSpec clicked = job.with(FocusOptions.AT, new Spot(Length.pixels(50), Length.pixels(9)));
        assertThat(render(session, PreviewRequest.View.FILE, clicked, List.of(), 64)
                        .job()
                        .words())
                .contains("--depth=estimate");
        PreviewResult again = render(session, PreviewRequest.View.FILE, job, List.of(), 64);
        assertThat(again.job().words()).contains("--depth=none");
        assertThat(again.bytes()).isEqualTo(first.bytes());
    }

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
        PreviewSession session = open(photo, job);
        Image saved = picture(session, PreviewRequest.View.FILE, job, List.of(), 256);
        Image preview = picture(session, PreviewRequest.View.RESULT, job, List.of(), 64);
        assertThat(difference(
                        detail(session, job, 100, 10, 70, 50),
                        crop(
                                picture(
                                        session,
                                        PreviewRequest.View.FILE,
                                        job.with(FileOptions.FORMAT, "png").with(FileOptions.BITS, SampleType.UINT8),
                                        List.of(),
                                        256),
                                100,
                                10,
                                70,
                                50)))
                .as("the detail")
                .isLessThan(1e-6);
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
        assertThat(previewOf("night.jpg", file).metadata().gainMap()).isNotNull();
    }

    @Test
    void aPreviewKeepsTheDiscOfALightSmallerThanItsPixels() {
        // A clipped core of 4 pixels across, in the glow that a lens puts around it.
        Image night = paint(
                512,
                256,
                3,
                SampleType.UINT8,
                (x, y, channel) -> Math.min(1, 0.05 + 2.5 / (1 + Math.pow(Math.hypot(x - 60.5, y - 60.5) / 2, 3))));
        JobSpec job = squareJob(512, 256)
                .with(CocOptions.BACKGROUND_RADIUS, Length.pixels(32))
                .with(FileOptions.FORMAT, "png");
        PreviewSession session = open(write("night.png", night), job);
        List<Float> discs = new ArrayList<>();
        for (AutoOrNumber amount : List.of(AutoOrNumber.OFF, AutoOrNumber.AUTO)) {
            JobSpec lit = job.with(Highlights.AMOUNT, amount);
            discs.add(picture(session, PreviewRequest.View.FILE, lit, List.of(), 64)
                    .sample(8, 8, 1));
            assertThat(picture(session, PreviewRequest.View.RESULT, lit, List.of(), 64)
                            .sample(8, 8, 1))
                    .isCloseTo(discs.get(discs.size() - 1), within(0.02f));
        }
        assertThat(discs.get(1)).isGreaterThan(discs.get(0) + 0.05f);
    }

    @Test
    void aPreviewDoesNotTakeFineTextureForNoise() {
        // Flat squares of random brightness, each of which becomes one pixel of the preview.
        Image squares = noise(64, 32, 3, SampleType.UINT8);
        Path photo = write(
                "tiles.png",
                paint(512, 256, 3, SampleType.UINT8, (x, y, channel) -> 0.4 + 0.2 * squares.sample(x / 8, y / 8, 0)));
        JobSpec job = squareJob(512, 256).with(CocOptions.BACKGROUND_RADIUS, Length.pixels(32));
        PreviewSession session = open(photo, job);
        JobSpec grainy = job.with(Grain.AMOUNT, AutoOrNumber.AUTO);
        for (PreviewRequest.View view : List.of(PreviewRequest.View.FILE, PreviewRequest.View.RESULT)) {
            assertThat(psnr(picture(session, view, grainy, List.of(), 64), picture(session, view, job, List.of(), 64)))
                    .as("%s", view)
                    .isGreaterThan(50);
        }
    }

    @Exhaustive
    @ParameterizedTest
    @ValueSource(strings = {"night", "lake"})
    void aNightPhotosPreviewIsTheSavedPictureReduced(String name) {
        Path photo = Fixtures.sample("photos/subjects/" + name + "/photo.jpg");
        JobSpec job = JobSpec.of(Verb.DOF)
                .with(DepthOptions.DEPTH, photo.resolveSibling("depth.png").toString())
                .with(CocOptions.BACKGROUND_RADIUS, Length.percent(1.25))
                .with(Highlights.AMOUNT, AutoOrNumber.AUTO)
                .with(FileOptions.FORMAT, "png");
        PreviewSession session = open(photo, job);
        Image saved = picture(session, PreviewRequest.View.FILE, job, List.of(), 500);
        Image preview = picture(session, PreviewRequest.View.RESULT, job, List.of(), 500);
        assertThat(psnr(preview, saved)).isGreaterThan(38);
        Image whole = picture(session, PreviewRequest.View.FILE, job, List.of(), 9999);
        assertThat(difference(detail(session, job, 500, 200, 500, 400), crop(whole, 500, 200, 500, 400)))
                .isZero();
    }

    @Test
    void aPreviewHasTheLightOfPq() throws IOException {
        Image night =
                paint(256, 128, 3, SampleType.UINT16, (x, y, channel) -> Math.max(0.2, 0.9 * LAMP.sample(x, y, 0)));
        assertThat(previewOf("night.png", SyntheticPhotos.coded(night, 9, 16)).width())
                .isEqualTo(64);
    }
}
