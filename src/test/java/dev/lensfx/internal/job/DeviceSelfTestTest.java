package dev.lensfx.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DeviceException;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jocl.CL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceSelfTestTest {
    /** After a change to an effect's picture, copy the file that this writes into src/main/resources/dev/lensfx. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theStoredAnswersAreThoseOfTheTestedRuntime(boolean small) throws IOException {
        DeviceSelfTest selfTest = new DeviceSelfTest(small);
        int rows = selfTest.effects().size();
        FloatBuffer means = FloatBuffer.allocate(rows * 24 * 24 * 3);
        selfTest.effects()
                .values()
                .forEach(effect -> means.put(DeviceSelfTest.blockMeans(effect.apply(TestDevice.POCL_VECTOR.engine()))));
        short[] levels = new short[means.capacity()];
        for (int index = 0; index < levels.length; index++) {
            levels[index] = (short) Math.round(65535 * means.get(index));
        }
        Path name = Path.of(selfTest.answersName()).getFileName();
        Images.write(Image.of(24 * 24, rows, 3, levels), Path.of("target").resolve(name));
        float[] stored = Images.read(Path.of("src/main/resources/dev/lensfx").resolve(name))
                .toFloats();
        assertThat(stored).as("target/" + name).containsExactly(means.array(), within(0.001f));
    }

    @Test
    void aWrongPictureAnUnsteadyOneAndAnErrorEachFailOnlyTheirRowWithNoOtherDevice() {
        DeviceSelfTest selfTest = new DeviceSelfTest(true);
        AtomicInteger boxes = new AtomicInteger();
        List<DeviceSelfTest.EffectResult> rows = new ArrayList<>();
        selfTest.run(
                name -> {
                    if (name.equals("bloom")) {
                        throw new DeviceException("it broke", CL.CL_INVALID_VALUE);
                    }
                    String rendered = name.equals("lens") ? "diffusion" : name;
                    Image picture = selfTest.effects().get(rendered).apply(TestDevice.POCL_VECTOR.engine());
                    float[] values = picture.toFloats();
                    values[values.length - 1] += name.equals("box") && boxes.incrementAndGet() == 3 ? 0.005f : 0;
                    return Image.of(picture.width(), picture.height(), 3, values);
                },
                rows::add);
        assertThat(rows)
                .filteredOn(row -> !row.passes())
                .map(DeviceSelfTest.EffectResult::effect)
                .containsExactly("lens", "bloom", "box");
    }
}
