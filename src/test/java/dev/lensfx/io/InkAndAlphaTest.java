package dev.lensfx.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.system.ByteSlice;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pixels that a file stores as ink, or multiplied by their alpha. */
class InkAndAlphaTest {
    /** A profile whose paper is white, whose cyan prints Lab 55, -20, -30, and whose other inks are black. */
    private static byte[] cyanPress() {
        byte[] ramp = new byte[256];
        for (int level = 0; level < ramp.length; level++) {
            ramp[level] = (byte) level;
        }
        String black = "\0\u0080\u0080".repeat(7);
        byte[] table = SyntheticFiles.join(
                "mft1",
                0,
                "\4\3\2\0",
                65536,
                0,
                0,
                0,
                65536,
                0,
                0,
                0,
                65536,
                ramp,
                ramp,
                ramp,
                ramp,
                "\u00ff\u0080\u0080" + black + "\u008clb" + black,
                ramp,
                ramp,
                ramp);
        return SyntheticFiles.join(
                144 + table.length,
                0,
                0x02100000,
                "prtrCMYKLab ",
                new byte[12],
                "acsp",
                new byte[28],
                63190,
                65536,
                54061,
                new byte[48],
                1,
                "A2B0",
                144,
                table.length,
                table);
    }

    @ParameterizedTest
    @CsvSource({"8,4,1,true", "16,4,1,true", "8,4,2,true", "16,5,1,true", "8,5,2,true", "16,4,1,false"})
    void inkMeansWhatItsProfileSays(int bits, int samples, int planar, boolean profiled) {
        ByteSink file = ByteSink.littleEndian();
        byte[] pixel = new byte[samples * bits / 8];
        Arrays.fill(pixel, 0, bits / 8, (byte) 255);
        Arrays.fill(pixel, 4 * bits / 8, pixel.length, (byte) 102);
        file.writeBytes(SyntheticFiles.join("II*\0", 0, pixel));
        int strips = planar == 2 ? samples : 1;
        Map<Integer, int[]> tags = new HashMap<>(Map.of(
                256, new int[] {1}, 257, new int[] {1}, 262, new int[] {5}, 277, new int[] {samples}, 284, new int[] {
                    planar
                }));
        tags.put(258, IntStream.range(0, samples).map(sample -> bits).toArray());
        tags.put(
                273,
                IntStream.range(0, strips).map(strip -> 8 + strip * bits / 8).toArray());
        tags.put(
                279,
                IntStream.range(0, strips).map(strip -> pixel.length / strips).toArray());
        tags.put(338, samples == 5 ? new int[] {2} : new int[0]);
        NavigableMap<Integer, TiffDirectory.Field> entries = new TreeMap<>();
        tags.forEach((tag, values) -> {
            ByteBuffer shorts = ByteBuffer.allocate(2 * values.length);
            Arrays.stream(values).forEach(value -> shorts.putShort((short) value));
            if (values.length > 0) {
                entries.put(tag, new TiffDirectory.Field(TiffDirectory.SHORT, 0, new ByteSlice(shorts)));
            }
        });
        if (profiled) {
            entries.put(34675, new TiffDirectory.Field(TiffDirectory.UNDEFINED, 0, new ByteSlice(cyanPress())));
        }
        Image read = PictureFiles.decode(new ByteSlice(TiffDirectory.finish(file, entries)), ReadSettings.DEFAULT);
        double[] right = profiled ? new double[] {33, 143, 183, 102} : new double[] {0, 255, 255};
        assertThat(read.channels()).isEqualTo(samples - 1);
        for (int channel = 0; channel < read.channels(); channel++) {
            assertThat(255.0 * read.sample(0, 0, channel)).isCloseTo(right[channel], within(3.0));
        }
    }

    /** The file stores the colour 100, 50, 20 at an alpha of 128. */
    @Test
    void aPremultipliedAvifIsStraightened() {
        Fixtures.requireLibheif();
        Image read = Images.read(Path.of("testdata/formats/premultiplied.avif"));
        assertThat(Pictures.crop(read, 8, 8, 1, 1).toFloats())
                .containsExactly(new float[] {0.781f, 0.39f, 0.156f, 0.502f}, within(0.015f));
    }
}
