package dev.lensfx.internal.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.internal.system.Json;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ClippedLightModelTest {
    @Test
    void itGivesTheGainsThatTheFitterGives() throws IOException {
        Map<String, Object> cells =
                Json.parse(new StringReader(Files.readString(Path.of("testdata/clipped-light.json"))));
        float[][] expected = matrixOf(cells.get("gains"));
        assertThat(expected.length).isEqualTo(8);
        for (int cell = 0; cell < expected.length; cell++) {
            float[] gains = new float[4];
            new ClippedLightModel()
                    .predict(
                            matrixOf(((List<?>) cells.get("values")).get(cell)),
                            matrixOf(((List<?>) cells.get("clipped")).get(cell)),
                            gains,
                            0);
            for (int index = 0; index < 4; index++) {
                assertThat(gains[index]).isPositive().isCloseTo(expected[cell][index], withinPercentage(0.1));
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
