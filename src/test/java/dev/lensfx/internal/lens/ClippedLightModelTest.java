package dev.lensfx.internal.lens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.effect.OnEveryDevice;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Ramp;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.system.Json;
import java.io.IOException;
import java.io.StringReader;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

class ClippedLightModelTest {
    @OnEveryDevice
    void itGivesTheGainsThatTheFitterGives(TestDevice device) throws IOException {
        Map<String, Object> cells =
                Json.parse(new StringReader(Files.readString(Path.of("testdata/clipped-light.json"))));
        float[][] expected = matrixOf(cells.get("gains"));
        Region one = new Region(0, 0, 1, 1);

        assertThat(expected.length).isEqualTo(8);
        for (int cell = 0; cell < expected.length; cell++) {
            float[][] values = matrixOf(((List<?>) cells.get("values")).get(cell));
            float[][] clipped = matrixOf(((List<?>) cells.get("clipped")).get(cell));
            FloatBuffer pyramid = FloatBuffer.allocate(8 * values.length);
            for (int scale = 0; scale < values.length; scale++) {
                pyramid.put(values[scale]).put(1).put(clipped[scale]).put(1);
            }
            float[] gains = device.engine()
                    .queue()
                    .frame(() -> ClippedLightModel.predict(
                            new Workspace(device.engine(), one, one, false), 1, 1, pyramid.array()));

            // The fitter has no rule for clouds.
            float[] widest = values[values.length - 1];
            float notSky = new Ramp(0.75f, 0.62f).at((widest[0] + widest[1] + widest[2]) / 3);
            for (int index = 0; index < 4; index++) {
                assertThat(expected[cell][index]).isPositive();
                assertThat(gains[index])
                        .isCloseTo(expected[cell][index] * (index == 0 ? 1 : notSky), withinPercentage(0.1));
            }
        }
    }

    private static float[][] matrixOf(Object json) {
        List<?> rows = (List<?>) json;
        float[][] matrix = new float[rows.size()][((List<?>) rows.get(0)).size()];
        for (int row = 0; row < matrix.length; row++) {
            for (int column = 0; column < matrix[row].length; column++) {
                matrix[row][column] = ((Number) ((List<?>) rows.get(row)).get(column)).floatValue();
            }
        }
        return matrix;
    }
}
