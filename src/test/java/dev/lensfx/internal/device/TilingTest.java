package dev.lensfx.internal.device;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.Bloom;
import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.CustomEffect;
import dev.lensfx.effect.DiffusionBlur;
import dev.lensfx.effect.Dilation;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.GaussianBlur;
import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.MixBlur;
import dev.lensfx.effect.PassesEffect;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.effects.ScreenBlend;
import dev.lensfx.internal.pixels.Region;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class TilingTest {
    @ParameterizedTest
    @MethodSource("dev.lensfx.effect.TestDevice#forLargePictures")
    void tilesGiveTheWholePicture(TestDevice target) {
        Image input = paint(
                620,
                450,
                3,
                SampleType.UINT8,
                (x, y, channel) -> x % 97 < 2 && y % 83 < 2 ? 1 : (x / 9 + y / 13 + channel) % 3 * 0.25);
        BlurMap blur = radii(620, 450, (x, y) -> (x / 70 + y / 55) % 3 == 0 ? -14 : y / 15.0);
        Effect shifted = CustomEffect.of("return pixel(x + 5, y) * (float)(x + y) / (width + height);")
                .reach(5);
        try (LensFx small = target.open(400, 10 << 20)) {
            for (Effect effect : List.of(
                    DiffusionBlur.of(blur),
                    LensBlur.of(blur).highlights(1),
                    HexagonBlur.of(blur),
                    HexagonBlur.of(20).brightness(0.8),
                    MixBlur.of(blur),
                    Bloom.classic(),
                    GaussianBlur.of(9),
                    BoxBlur.of(17.5),
                    Dilation.of(7).separation(2),
                    shifted,
                    new PassesEffect(new ScreenBlend(input)))) {
                assertThat(difference(small.apply(input, effect), target.fx().apply(input, effect)))
                        .as("%s", effect)
                        .isLessThan(1.001 / 255);
            }
            // The lens may leave out a tile's overlap only if no effect follows that reads it.
            LensBlur lens = LensBlur.of(blur);
            assertThat(difference(
                            small.filter(input).then(lens).then(BoxBlur.of(12)).toImage(),
                            target.fx()
                                    .filter(input)
                                    .then(lens)
                                    .then(BoxBlur.of(12))
                                    .toImage()))
                    .isLessThan(1.001 / 255);
            assertThatThrownBy(() -> small.apply(input, BoxBlur.of(500)))
                    .isInstanceOf(LensFxException.class)
                    .hasMessageContaining("smaller radius");
        }
    }

    @Property(tries = 200, seed = "21")
    void tilesKeepEveryPixelOnceWithinTheLimits(
            @ForAll @IntRange(min = 1, max = 30_000) int width,
            @ForAll @IntRange(min = 1, max = 9000) int height,
            @ForAll @IntRange(max = 300) int reach,
            @ForAll @IntRange(max = 49) int marginPercent) {
        int left = width * marginPercent / 100;
        int top = height * marginPercent / 100;
        Region part = new Region(left, top, width - 2 * left, height - 2 * top);
        long kept = 0;
        for (Tiling.Tile tile : Tiling.covering(
                part,
                new Region(0, 0, width, height),
                new Tiling.Requirements(reach, 32, 0, 192, false),
                new DeviceLimits(2, 256, 32 << 10, 2048, 128 << 20, 512 << 20),
                true,
                Long.MAX_VALUE)) {
            Region outer = tile.rendered();
            Region inner = tile.kept();
            kept += (long) inner.width() * inner.height();
            assertThat(inner.x()).isBetween(left, width - left - inner.width());
            assertThat(inner.y()).isBetween(top, height - top - inner.height());
            assertThat(Math.max(outer.width(), outer.height())).isLessThanOrEqualTo(2048);
            assertThat(outer.width() * outer.height()).isLessThanOrEqualTo(2 << 20);
            assertThat(outer.x() % 32 + outer.y() % 32).isZero();
            assertThat(outer.x()).isLessThanOrEqualTo(Math.max(0, inner.x() - reach));
            assertThat(outer.y()).isLessThanOrEqualTo(Math.max(0, inner.y() - reach));
            assertThat(outer.x() + outer.width()).isBetween(Math.min(width, inner.x() + inner.width() + reach), width);
            assertThat(outer.y() + outer.height())
                    .isBetween(Math.min(height, inner.y() + inner.height() + reach), height);
        }
        assertThat(kept).isEqualTo((long) part.width() * part.height());
    }

    @ParameterizedTest
    @EnumSource(names = {"POCL_VECTOR", "LLVMPIPE_IMAGE"})
    void aLongLaunchInBandsGivesTheSamePicture(TestDevice target) {
        Image input = noise(600, 300, 3);
        assertClose(
                target.fx().filter(input).blurX(2001, 3).toImage(),
                target.fx().filter(input).blurX(41, 3).toImage(),
                1e-6);
    }
}
