package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.ConstantTable;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.system.Resources;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Runs kernels/common/lens/light_model.cl, with the weights that tools/fit_highlights.py has written. */
final class ClippedLightModel {
    private static final int LANES = 16;
    private static final ConstantTable WEIGHTS = readWeights();

    private ClippedLightModel() {}

    /** Four gains for each cell: the shoulder's, then the core's for red, green and blue. */
    static float[] predict(Workspace workspace, int columns, int rows, float[] pyramid) {
        float[] gains = new float[4 * columns * rows];
        KernelLauncher program = LensTiles.program(workspace).on(workspace.resized(columns, rows));
        try (DeviceMemory levels = workspace.upload(pyramid);
                DeviceMemory result = workspace.buffer((long) Float.BYTES * gains.length)) {
            program.launch("estimate_gains", program.singlePixels(), levels, WEIGHTS, result);
            workspace.download(result, FloatBuffer.wrap(gains));
        }
        return gains;
    }

    /** The file has a line for each hidden unit, with the bias last. The two outputs and the tint follow. */
    private static ConstantTable readWeights() {
        List<String[]> lines = new String(
                        Resources.bytes(ClippedLightModel.class, "/dev/lensfx/clipped-light.txt"),
                        StandardCharsets.US_ASCII)
                .lines()
                .map(line -> line.split(" ", -1))
                .toList();
        int units = lines.size() - 3;
        int inputs = lines.get(0).length;
        FloatBuffer table = FloatBuffer.allocate(LANES * (inputs + 3));
        for (int line = 0; line < lines.size(); line++) {
            for (int word = 0; word < lines.get(line).length; word++) {
                table.put(
                        line < units ? LANES * word + line : LANES * (inputs + line - units) + word,
                        Float.parseFloat(lines.get(line)[word]));
            }
        }
        return new ConstantTable.Literal(table);
    }
}
