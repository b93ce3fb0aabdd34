package dev.lensfx.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NdRangeTest {
    @Property(tries = 300, seed = "3")
    void bandsCoverEachWorkItemOnceAndKeepWithinTheBudget(
            @ForAll @IntRange(min = 1, max = 300) int width,
            @ForAll @IntRange(min = 1, max = 60) int height,
            @ForAll @IntRange(min = 1, max = 4) int layers,
            @ForAll @IntRange(max = 20_000) int budget) {
        int[] launched = new int[width * height];
        for (NdRange band : new NdRange(width, height, 16, 8).times(layers).bands(budget)) {
            long[] size = band.globalSize();
            long[] offset = band.offset();
            assertThat(size[0] * size[1] * size[2]).isLessThanOrEqualTo(Math.max(budget, 16 * 8 * layers));
            assertThat(size[2]).isEqualTo(layers);
            for (long y = offset[1]; y < Math.min(height, offset[1] + size[1]); y++) {
                for (long x = offset[0]; x < Math.min(width, offset[0] + size[0]); x++) {
                    launched[(int) (y * width + x)]++;
                }
            }
        }
        assertThat(launched).containsOnly(1);
    }

    /** The first is Apple's CPU device. */
    @ParameterizedTest
    @CsvSource({"1024, 1, 16, 1", "1, 1, 1, 1", "256, 256, 16, 8", "256, 4, 16, 4", "64, 64, 16, 4", "8, 8, 8, 1"})
    void aGroupKeepsWithinEachOfTheDevicesLimits(int workItems, int rows, long width, long height) {
        assertThat(new NdRange(100, 100, 16, 8).within(workItems, rows).localSize())
                .containsExactly(width, height, 1);
    }
}
