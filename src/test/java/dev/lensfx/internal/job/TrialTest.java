package dev.lensfx.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.effect.Bloom;
import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.image.Image;
import dev.lensfx.internal.opencl.DeviceFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

class TrialTest {
    private final Trial trial = new Trial(48, 32);

    private List<Trial.Row> rowsOf(BiFunction<Image, Effect, Image> device) {
        List<Trial.Row> rows = new ArrayList<>();
        trial.run(device, rows::add);
        return rows;
    }

    @Test
    void aWrongPictureAnUnsteadyOneAndAnErrorEachFailOnlyTheirRow() {
        assertThat(rowsOf((picture, effect) -> picture))
                .allMatch(row -> row.passes() && Double.isNaN(row.difference()));
        AtomicInteger boxes = new AtomicInteger();
        List<Trial.Row> rows = rowsOf((picture, effect) -> {
            if (effect instanceof Bloom) {
                throw new DeviceFailure("it broke");
            }
            float[] values = picture.toFloats();
            boolean wrong = effect instanceof LensBlur || (effect instanceof BoxBlur && boxes.incrementAndGet() == 3);
            values[values.length - 1] += wrong ? 0.005f : 0;
            return Image.of(48, 32, 3, values);
        });
        assertThat(rows)
                .filteredOn(row -> !row.passes())
                .map(Trial.Row::effect)
                .containsExactly("lens", "bloom", "box");
    }
}
