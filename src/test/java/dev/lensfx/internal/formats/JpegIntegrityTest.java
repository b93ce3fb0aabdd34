package dev.lensfx.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.job.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.imgcodecs.Imgcodecs;

class JpegIntegrityTest {
    private static boolean isIntact(byte[] file) {
        return new JpegIntegrity(new ByteSlice(file)).isIntact();
    }

    private static byte[] encoded(int width, int channels, int progressive, int interval) {
        try (MatScope mats = new MatScope()) {
            return OpenCvCodec.encode(
                    mats,
                    "jpg",
                    mats.of(Pictures.noise(width, 75, channels, SampleType.UINT8)),
                    Imgcodecs.IMWRITE_JPEG_PROGRESSIVE,
                    progressive,
                    Imgcodecs.IMWRITE_JPEG_RST_INTERVAL,
                    interval);
        }
    }

    @ParameterizedTest
    @CsvSource({"101,3,0,0", "96,1,0,0", "101,3,0,3", "101,3,1,0", "97,1,1,5", "101,3,1,2"})
    void aWholeFilePassesAndOneWithAGapDoesNot(int width, int channels, int progressive, int interval) {
        byte[] whole = encoded(width, channels, progressive, interval);
        assertThat(isIntact(whole)).isTrue();
        assertThat(isIntact(
                        SyntheticFiles.join(Arrays.copyOf(whole, whole.length - 2), new byte[40], "\u00ff\u00d9 more")))
                .isTrue();
        assertThat(isIntact(SyntheticFiles.join(Arrays.copyOf(whole, whole.length / 2), "\u00ff\u00d9")))
                .isFalse();
        int gap = whole.length / 6;
        assertThat(isIntact(SyntheticFiles.join(
                        Arrays.copyOf(whole, gap), Arrays.copyOfRange(whole, gap + 512, whole.length))))
                .isFalse();
        Arrays.fill(whole, gap, gap + 512, (byte) 0);
        assertThat(isIntact(whole)).isFalse();
    }

    @Test
    void aJobWarnsOfTheDamage(@TempDir Path folder) throws IOException {
        byte[] whole = encoded(101, 3, 0, 0);
        Path half = Files.write(
                folder.resolve("a.jpg"), SyntheticFiles.join(Arrays.copyOf(whole, whole.length / 2), "\u00ff\u00d9"));
        assertThat(Job.of("blur")
                        .with("box", "1")
                        .run(half, folder.resolve("b.jpg"))
                        .warnings())
                .singleElement()
                .asString()
                .contains("damaged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mask", "matte", "focus-mask", "depth"})
    void aDamagedMapIsNamedOnce(String option, @TempDir Path folder) throws IOException {
        byte[] whole = encoded(101, 1, 0, 0);
        Path picture = Files.write(folder.resolve("a.jpg"), whole);
        Path half = Files.write(
                folder.resolve("half.jpg"),
                SyntheticFiles.join(Arrays.copyOf(whole, whole.length / 2), "\u00ff\u00d9"));
        Job job = Job.of("dof").with("radius", "2");
        job = option.equals("mask") ? job : job.with("depth", picture.toString());
        assertThat(job.with(option, half.toString())
                        .run(picture, folder.resolve("b.jpg"))
                        .warnings())
                .filteredOn(warning -> warning.contains("damaged"))
                .singleElement()
                .asString()
                .contains("half.jpg");
    }
}
