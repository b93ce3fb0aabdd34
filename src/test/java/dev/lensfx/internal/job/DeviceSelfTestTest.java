package dev.lensfx.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.Image;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.lens.LensPasses;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.opencl.DeviceException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.jocl.CL;
import org.junit.jupiter.api.Test;

class DeviceSelfTestTest {
    private final DeviceSelfTest selfTest = new DeviceSelfTest(48, 32);

    private List<DeviceSelfTest.EffectResult> rowsOf(BiFunction<Image, Passes, Image> device) {
        List<DeviceSelfTest.EffectResult> rows = new ArrayList<>();
        selfTest.run(device, rows::add);
        return rows;
    }

    @Test
    void aWrongPictureAnUnsteadyOneAndAnErrorEachFailOnlyTheirRow() {
        assertThat(rowsOf((picture, effect) -> picture))
                .allMatch(row -> row.passes() && Double.isNaN(row.difference()));
        AtomicInteger boxes = new AtomicInteger();
        List<DeviceSelfTest.EffectResult> rows = rowsOf((picture, effect) -> {
            if (effect instanceof BloomPasses) {
                throw new DeviceException("it broke", CL.CL_INVALID_VALUE);
            }
            float[] values = picture.toFloats();
            boolean wrong =
                    effect instanceof LensPasses || (effect instanceof BoxPasses && boxes.incrementAndGet() == 3);
            values[values.length - 1] += wrong ? 0.005f : 0;
            return Image.of(48, 32, 3, values);
        });
        assertThat(rows)
                .filteredOn(row -> !row.passes())
                .map(DeviceSelfTest.EffectResult::effect)
                .containsExactly("lens", "bloom", "box");
    }
}
