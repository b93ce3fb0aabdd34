package dev.lensfx.internal.device;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.Exhaustive;
import dev.lensfx.depth.Matte;
import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.PassesEffect;
import dev.lensfx.effect.RandomEffect;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.pixels.Region;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.jocl.CL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What an effect says that it needs is what tiles are cut by. */
class MemoryRequirementsTest {
    private static final int WIDTH = 640;
    private static final int HEIGHT = 480;

    @ParameterizedTest
    @MethodSource("dev.lensfx.effect.RandomEffect#names")
    @Exhaustive
    void theStatedNeedCoversThePoolsPeakAndIsNotFarAboveIt(String name, @TempDir Path folder) {
        Random random = new Random(name.hashCode());
        double tightest = 0;
        for (int draw = 0; draw < 12; draw++) {
            RandomEffect sampled = RandomEffect.of(name, random, folder);
            Image input = noise(WIDTH, HEIGHT, 3 + draw % 2, SampleType.values()[draw % 3]);
            BlurMap blur = draw % 3 == 2
                    ? Matte.of(paint(WIDTH, HEIGHT, 1, (x, y, channel) -> x / 300.0))
                            .radius(30)
                    : radii(WIDTH, HEIGHT, (x, y) -> (x - 300) / 6.0);
            try (LensFx fx = (draw % 4 < 2 ? TestDevice.POCL_VECTOR : TestDevice.POCL_IMAGE).open(8192, 512 << 20)) {
                Engine engine = fx.engine();
                TiledRenderer rendering = new TiledRenderer(
                        input,
                        List.of(TiledRenderer.Step.on(input, sampled.passes().apply(blur.coc()), true)),
                        input.type());
                rendering.run(engine);
                Tiling.Requirements need = rendering.need(engine);
                double stated = need.bytesPerPixel()
                        * PlaneLayout.padded(WIDTH + 2 * need.padding())
                        * (HEIGHT + 2.0 * need.padding());
                double share = engine.queue().pool().bytes() / stated;

                tightest = Math.max(tightest, share);
            }
        }
        assertThat(tightest).isBetween(0.6, 1.0);
    }

    /** A box blur on a device that has room for only so many pixels, whatever it says. */
    private record Cramped(int mostPixels) implements Passes {
        @Override
        public DeviceImage render(Workspace workspace, DeviceImage input) {
            if (workspace.shape().width() * workspace.shape().height() > mostPixels) {
                throw new DeviceException("no room", CL.CL_MEM_OBJECT_ALLOCATION_FAILURE);
            }
            return new BoxPasses(3).render(workspace, input);
        }

        @Override
        public int reach(Region whole) {
            return 3;
        }
    }

    @Test
    void aFailedAllocationIsTriedAgainInSmallerTiles() {
        Image input = noise(WIDTH, HEIGHT, 3);
        assertClose(
                TestDevice.fastest().apply(input, new PassesEffect(new Cramped(60_000))),
                TestDevice.fastest().apply(input, BoxBlur.of(3)),
                1e-6);
        assertThatThrownBy(() -> TestDevice.fastest().apply(input, new PassesEffect(new Cramped(10))))
                .hasMessageContaining("short of memory");
    }
}
