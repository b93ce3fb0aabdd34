package dev.lensfx.internal.video;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.io.SyntheticFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The copying of metadata boxes, from sound files and from damaged ones. */
class QuickTimeMetadataTest {
    @TempDir
    Path folder;

    private static byte[] box(String type, Object... parts) {
        byte[] content = SyntheticFiles.join(parts);
        return SyntheticFiles.join(number(8 + content.length), type, content);
    }

    private static byte[] number(int value) {
        return ByteBuffer.allocate(4).putInt(value).array();
    }

    /** With one chunk, which follows the headers of ftyp and mdat. */
    private static byte[] written(byte[] samples) {
        byte[] table = box("stbl", box("stco", number(0), number(1), number(16)));
        return SyntheticFiles.join(
                box("ftyp"),
                box("mdat", samples),
                box("moov", box("trak", box("mdia", box("minf", table))), box("udta", box("old "))));
    }

    private static final byte[] SOURCE = box(
            "moov",
            box("trak"),
            box("trak", box("udta", box("name", "second"))),
            box("udta", box("LENS", "wide")),
            box("meta", box("keys")));

    private byte[] copy(byte[] source, byte[] samples) throws IOException {
        Path output = Files.write(folder.resolve("out"), written(samples));
        new QuickTimeMetadata(Files.write(folder.resolve("in"), source)).copyTo(output, List.of(1));
        byte[] result = Files.readAllBytes(output);
        int chunk =
                ByteBuffer.wrap(result).getInt(new String(result, StandardCharsets.ISO_8859_1).indexOf("stco") + 12);
        assertThat(Arrays.equals(result, chunk, chunk + samples.length, samples, 0, samples.length))
                .isTrue();
        return result;
    }

    @Test
    void theSamplesAreStillFoundBehindTheMovedBox() throws IOException {
        byte[] samples = new byte[2_500_000];
        new Random(1).nextBytes(samples);
        assertThat(new String(copy(SOURCE, samples), 0, 200, StandardCharsets.ISO_8859_1))
                .containsSubsequence("moov", "second", "wide", "keys", "mdat")
                .doesNotContain("old ");
    }

    @Test
    void aDamagedSourceNeverDamagesTheOutput() throws IOException {
        Random random = new Random(1);
        for (int round = 0; round < 1000; round++) {
            byte[] damaged = Arrays.copyOf(SOURCE, SOURCE.length - random.nextInt(2) * random.nextInt(20));
            for (int change = 0; change < 2; change++) {
                damaged[random.nextInt(damaged.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(2) : random.nextInt());
            }
            copy(damaged, new byte[] {1, 2, 3});
        }
    }
}
