package dev.lensfx.internal.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lensfx.image.Image;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StripsTest {
    @ParameterizedTest
    @CsvSource({"1,1", "100,80", "701,503", "70000,1", "70000,3", "1,140001"})
    void everyRowIsVisitedOnceAndInOrder(int width, int height) {
        Random random = new Random(width + height);
        short[] samples = new short[width * height];
        float[] expected = new float[samples.length];
        for (int index = 0; index < samples.length; index++) {
            samples[index] = (short) random.nextInt();
            expected[index] = 2 * Short.toUnsignedInt(samples[index]) + 1;
        }
        Strips.Mapped<double[]> mapped = Strips.map(Image.of(width, height, 1, samples), (mats, strip) -> {
            strip.convertTo(strip, -1, 2, 1);
            return new double[] {strip.rows(), strip.get(0, 0)[0]};
        });
        assertArrayEquals(expected, mapped.picture().toFloats());
        int top = 0;
        for (double[] finding : mapped.findings()) {
            assertThat(finding[1]).isEqualTo(expected[top * width]);
            top += (int) finding[0];
        }
        assertThat(top).isEqualTo(height);
        assertThat(Strips.survey(mapped.picture(), (mats, strip) -> strip.total()).stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(samples.length);
    }
}
