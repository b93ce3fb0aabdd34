package dev.lensfx.internal.depth;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.SoftEdges;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class FocusMaskTest {
    private static final float[] RADII = {-30, -4, -0.25f, 0, 3.3f, 20, 25};

    private static float[] radii(CocMap coc) {
        return (float[]) Pixels.array(coc.radii());
    }

    private static CocMap corrected(Image mask) {
        return new FocusMask(mask).applyTo(CocMap.of(RADII.length, 1, RADII), 20, 1);
    }

    private static Image level(int level, SampleType type) {
        return paint(3, 5, 1, type, (x, y, channel) -> level / 255.0);
    }

    @Test
    void middleGreyAndTransparencyChangeNothing() {
        for (SampleType type : SampleType.values()) {
            for (int level = 125; level <= 131; level++) {
                assertThat(radii(corrected(level(level, type)))).containsExactly(RADII);
            }
            assertThat(radii(corrected(paint(40, 9, 3, type, (x, y, channel) -> 0.5))))
                    .containsExactly(RADII);
            assertThat(radii(corrected(paint(4, 2, 4, type, (x, y, channel) -> channel == 3 ? 0 : x % 2))))
                    .containsExactly(RADII);
        }
        assertThat(radii(corrected(Image.of(1, 1, 1, new float[] {Float.NaN})))).containsExactly(RADII);
    }

    @Test
    void darkerBlendsTowardsSharp() {
        for (SampleType type : SampleType.values()) {
            CocMap sharp = corrected(level(0, type));
            assertThat(radii(sharp)).containsOnly(0);
            assertThat(sharp.largestRadius()).isZero();
            assertThat(radii(corrected(level(64, type))))
                    .containsExactly(new float[] {-15, -2, -0.125f, 0, 1.65f, 10, 12.5f}, within(1e-3f));
        }
    }

    @Test
    void lighterBlendsTowardsTheBackgroundAndKeepsTheNearFieldInFront() {
        for (SampleType type : SampleType.values()) {
            CocMap blurred = corrected(level(255, type));
            assertThat(radii(blurred)).containsExactly(-30, -20, 20, 20, 20, 20, 25);
            assertThat(blurred.min()).isEqualTo(-30);
            assertThat(blurred.max()).isEqualTo(25);
        }
        assertThat(radii(corrected(Image.of(1, 1, 4, new float[] {1, 1, 1, 0.5f}))))
                .containsExactly(new float[] {-30, -12, 9.875f, 10, 11.65f, 20, 25}, within(1e-3f));
    }

    @Test
    void aMattedSubjectThatIsPaintedBlurredIsNoLongerCompositedSharp() {
        Image alpha = Image.of(3, 2, 1, new float[] {1, 0.75f, 0.25f, 1, 0.75f, 0.25f});
        CocMap coc = CocMap.of(3, 2, new float[] {0, 8, 8, 0, 8, 8}).withMatte(alpha);
        Image topRow = paint(3, 2, 4, (x, y, channel) -> channel < 3 ? 1 : y == 0 ? 0.5 : 0);

        CocMap corrected = new FocusMask(topRow).applyTo(coc, 8, 1);

        assertThat(radii(corrected)).containsExactly(4, 4, 8, 0, 8, 8);
        assertThat((float[]) Pixels.array(Objects.requireNonNull(corrected.matte())))
                .containsExactly(1, CocMap.UNMATTED, CocMap.UNMATTED, 1, 0.75f, 0.25f);
        assertThat(alpha.sample(1, 0, 0)).isEqualTo(0.75f);
    }

    @Test
    void bothLayersOfSoftEdgesAreCorrected() {
        Image ones = Image.of(3, 1, 1, new float[] {1, 1, 1});
        SoftEdges edges = new SoftEdges(
                ones, ones, Image.of(3, 1, 1, new float[] {-2, -2, -2}), Image.of(3, 1, 1, new float[] {5, 5, 5}));
        CocMap coc = CocMap.of(6, 1, new float[] {1, 1, 1, 1, 1, 1}).withEdges(edges);

        CocMap corrected = new FocusMask(Image.of(3, 1, 1, new float[] {0, 0.5f, 1})).applyTo(coc, 8, 1);

        SoftEdges layers = Objects.requireNonNull(corrected.edges());
        assertThat((float[]) Pixels.array(layers.near())).containsExactly(0, -2, -8);
        assertThat((float[]) Pixels.array(layers.far())).containsExactly(0, 5, 8);
        assertThat(corrected.min()).isEqualTo(-8);
        assertThat(corrected.max()).isEqualTo(8);
    }
}
