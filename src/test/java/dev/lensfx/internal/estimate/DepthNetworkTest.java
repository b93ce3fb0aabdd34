package dev.lensfx.internal.estimate;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.LensFxException;
import dev.lensfx.TinyModel;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.DepthModel;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.Message;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DepthNetworkTest {
    private static final double[] MEAN = {0.485, 0.456, 0.406};
    private static final double[] DEVIATION = {0.229, 0.224, 0.225};
    private static final long FREE = TinyModel.FREE;

    @TempDir
    Path folder;

    private static Image run(Path model, Image photo) {
        try (DepthNetwork network = NetworkLoader.open(model)) {
            return network.run(photo);
        }
    }

    /** The sRGB value that the network was given in the middle of one channel. */
    private double seen(Image photo, int channel) {
        Image output = run(TinyModel.channel(folder.resolve("m.onnx"), channel), photo);
        return output.sample(output.width() / 2, output.height() / 2, 0) * DEVIATION[channel] + MEAN[channel];
    }

    @Test
    void itSeesRgbInSrgbWhateverThePhotosTypeAndProfile() {
        double[] colour = {0.8, 0.4, 0.2};
        Image bytes = paint(30, 20, 3, SampleType.UINT8, (x, y, channel) -> colour[channel]);
        Image floats = paint(30, 20, 4, (x, y, channel) -> channel == 3 ? 1 : ToneCurve.SRGB.toLinear(colour[channel]));
        // Its profile has red and green swapped, and a gamma of 1.8.
        Image profiled = Images.read(SyntheticFiles.withProfile(SyntheticFiles.encode(bytes, "jpg")));
        for (int channel = 0; channel < 3; channel++) {
            assertThat(seen(bytes, channel)).isCloseTo(colour[channel], within(1e-4));
            assertThat(seen(floats, channel)).isCloseTo(colour[channel], within(1e-3));
            assertThat(seen(paint(9, 9, 1, SampleType.UINT16, (x, y, grey) -> 0.4), channel))
                    .isCloseTo(0.4, within(1e-4));
            assertThat(seen(profiled, channel))
                    .isCloseTo(
                            ToneCurve.SRGB.toStored(Math.pow(colour[channel == 2 ? 2 : 1 - channel], 1.8)),
                            within(0.01));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "400, 300, -1, -1, 686, 518",
        "90, 160, -1, -1, 518, 924",
        "1000, 100, -1, -1, 2310, 238",
        "400, 300, 56, 28, 56, 28",
        "400, 300, -1, 42, 56, 42"
    })
    void itsSidesAreFixedOrMultiplesOf14(
            int width, int height, long fixedWidth, long fixedHeight, int seenWidth, int seenHeight) {
        Path model = TinyModel.channel(folder.resolve("m.onnx"), 0, TinyModel.FLOAT, 1, 3, fixedHeight, fixedWidth);
        assertThat(run(model, noise(width, height, 3, SampleType.UINT8)).toString())
                .contains(seenWidth + "x" + seenHeight);
    }

    @Test
    void aStretchedEstimateInHalfFloatsLiesLikeTheUprightPhoto() {
        // Stored with red at its left, and shown with that at the top.
        Image photo = Images.read(SyntheticFiles.orientedJpeg(
                paint(96, 48, 3, SampleType.UINT8, (x, y, channel) -> x < 32 && channel == 0 ? 1 : 0.2), 6));
        try (DepthModel model =
                DepthModel.open(TinyModel.channel(folder.resolve("m.onnx"), 0, TinyModel.FLOAT16, FREE, 3, 70, 70))) {
            DepthMap depth = model.estimate(photo);
            assertThat(depth.warnings()).isEmpty();
            assertThat(depth.focusAt(24, 10).value()).isCloseTo(1, within(0.15));
            assertThat(depth.focusAt(24, 80).value()).isCloseTo(0, within(0.15));
        }
    }

    @Test
    void aModelThatDoesNotFitSaysWhatWasExpected() throws IOException {
        Image photo = noise(20, 20, 3);
        for (Path model : List.of(
                TinyModel.channel(folder.resolve("last.onnx"), 0, TinyModel.FLOAT, 1, 28, 28, 3),
                TinyModel.channel(folder.resolve("text.onnx"), 0, TinyModel.INT64, FREE, FREE),
                TinyModel.identity(folder.resolve("colour.onnx"), 1, 3, FREE, FREE))) {
            assertThatThrownBy(() -> run(model, photo))
                    .isInstanceOf(LensFxException.class)
                    .hasMessageContainingAll(model + " is no depth model", "[1, 3, height, width]");
        }
        Path words = Files.writeString(folder.resolve("words.onnx"), "words");
        assertThatThrownBy(() -> run(words, photo)).hasMessageContaining("no ONNX model");
        assertThatThrownBy(() -> run(folder.resolve("gone.onnx"), photo)).hasMessageContaining("no such file");
    }

    @Test
    void oneFileIsLoadedOnce() {
        Path model = TinyModel.channel(folder.resolve("m.onnx"), 0);
        assertThat(NetworkLoader.shared(model))
                .isSameAs(NetworkLoader.shared(model))
                .isNotSameAs(NetworkLoader.shared(TinyModel.channel(folder.resolve("other.onnx"), 1)));
    }

    @Test
    void theRealModelPutsTheChessPiecesBeforeTheWall() {
        Path file;
        try {
            file = DepthEstimator.defaultModel(
                    System.getenv("CI") == null ? DownloadListener.FORBIDDEN : DownloadListener.SILENT);
        } catch (LensFxException missing) {
            // A hub that cannot be reached is no fault of ours, but a wrong hash or size is.
            assertThat(missing)
                    .hasMessageNotContaining(DownloadException.anotherFile().getMessage());
            file = Assumptions.abort(missing.getMessage());
        }
        try (DepthModel model = DepthModel.open(file)) {
            DepthMap depth = model.estimate(Images.read(Fixtures.CHESS));
            assertThat(depth.focusAt(985, 540).value())
                    .isStrictlyBetween(
                            depth.focusAt(600, 60).value(),
                            depth.focusAt(960, 1060).value());
        }
    }

    @Test
    void aRuntimeThatDoesNotLoadNamesTheCauseAndTheWayOut() {
        LinkageError failure =
                new ExceptionInInitializerError(new UnsatisfiedLinkError("initialization routine failed"));
        Map.of("Windows 11", "msvcp140.dll", "Mac OS X", "macOS 13.3", "Linux", "glibc")
                .forEach((system, advice) -> assertThat(Message.from(NetworkLoader.cannotLoad(system, "amd64", failure))
                                .commandLine())
                        .contains("initialization routine failed", advice, "--depth"));
    }
}
