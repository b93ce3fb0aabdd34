package dev.lensfx.effect;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A user's own OpenCL C, wrapped into a kernel. Nobody changes the map of arguments. */
record CustomPasses(String body, String functions, Map<String, KernelArgument> arguments, int reach) implements Passes {
    /** {@code type} is OpenCL's name for that of the value. */
    record KernelArgument(String type, Object value) {
        @Override
        public String toString() {
            return value instanceof float[] vector ? Arrays.toString(vector) : value.toString();
        }
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        Region region = workspace.region();
        List<Object> values = new ArrayList<>();
        values.add(input);
        values.add(new int[] {
            region.x(), region.y(), workspace.whole().width(), workspace.whole().height()
        });
        arguments.values().forEach(argument -> values.add(argument.value()));
        KernelLauncher program = workspace.programWith("custom.cl", source()).reading(256);
        return program.drawOn(program.singlePixels(), "custom", values.toArray());
    }

    private String source() {
        StringBuilder declared = new StringBuilder();
        StringBuilder passed = new StringBuilder();
        arguments.forEach((name, argument) -> {
            declared.append(", ").append(argument.type()).append(' ').append(name);
            passed.append(", ").append(name);
        });
        String inputs = "PlaneLayout lensfx_shape, SOURCE lensfx_in, int4 lensfx_place" + declared;
        return """
                #line 1 "functions"
                %s
                #line 1 "arguments"
                INLINE float4 lensfx_effect(%s, int x, int y, int width, int height) {
                #line 1 "effect"
                %s
                }
                kernel void custom(%s, TARGET lensfx_out) {
                    int x = get_global_id(0), y = get_global_id(1);
                    if (x < lensfx_shape.x && y < lensfx_shape.y) {
                        store_one(lensfx_out, lensfx_shape, x, y, lensfx_effect(lensfx_shape, lensfx_in, lensfx_place%s,
                            x + lensfx_place.x, y + lensfx_place.y, lensfx_place.z, lensfx_place.w));
                    }
                }
                """.formatted(functions, inputs, body.stripTrailing(), inputs, passed);
    }

    @Override
    public int reach(Region whole) {
        return reach;
    }

    @Override
    public int channels(int input) {
        return Math.max(input, 3);
    }
}
