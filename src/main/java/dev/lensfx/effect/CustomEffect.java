package dev.lensfx.effect;

import dev.lensfx.effect.CustomPasses.KernelArgument;
import dev.lensfx.internal.device.Passes;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * An effect of your own in OpenCL C 1.2. It runs with either kernel set.
 *
 * <pre>{@code
 * Effect vignette = CustomEffect.of("""
 *         float2 fromCentre = (float2)(x, y) / (float2)(width, height) - 0.5f;
 *         float4 colour = pixel(x, y);
 *         colour.xyz *= 1 - strength * dot(fromCentre, fromCentre);
 *         return colour;
 *         """).with("strength", 1.5f);
 * }</pre>
 *
 * <p>A mistake in the source is a {@link dev.lensfx.LensFxException} when the effect first runs, with the compiler's
 * message and the line as {@code effect:LINE}. The source runs unchecked in this process: treat it as you would native
 * code.
 */
public final class CustomEffect extends Effect {
    private static final Set<String> TAKEN = Set.of("x", "y", "width", "height", "pixel");
    private static final int ANYWHERE = 1 << 24;

    private final String body;
    private final String functions;
    private final Map<String, KernelArgument> arguments;
    private final int reach;

    private CustomEffect(String body, String functions, Map<String, KernelArgument> arguments, int reach) {
        this.body = body;
        this.functions = functions;
        this.arguments = arguments;
        this.reach = reach;
    }

    /**
     * An effect from the body of a function that returns one pixel as a {@code float4}. It can use the ints {@code x},
     * {@code y}, {@code width} and {@code height}, and {@code pixel(x, y)}, which reads the input and repeats its
     * edges. Pixels are RGBA, premultiplied, with 1 for white.
     */
    public static CustomEffect of(String body) {
        return new CustomEffect(body, "", Map.of(), ANYWHERE);
    }

    /**
     * Source to put before the body, for functions that it calls. Errors in it are reported as {@code functions:LINE}.
     */
    public CustomEffect functions(String source) {
        return new CustomEffect(body, source, arguments, reach);
    }

    /** Gives the body an {@code int}. A new value does not compile the effect again. */
    public CustomEffect with(String name, int value) {
        return with(name, new KernelArgument("int", value));
    }

    /** Gives the body a {@code float}, or for two or four values a {@code float2} or {@code float4}. */
    public CustomEffect with(String name, float... values) {
        return switch (values.length) {
            case 1 -> with(name, new KernelArgument("float", values[0]));
            case 2, 4 -> with(name, new KernelArgument("float" + values.length, values.clone()));
            default -> throw new IllegalArgumentException(name + " needs 1, 2 or 4 values, not " + values.length);
        };
    }

    private CustomEffect with(String name, KernelArgument argument) {
        if (!name.matches("[A-Za-z][A-Za-z0-9_]*") || TAKEN.contains(name) || name.startsWith("lensfx_")) {
            throw new IllegalArgumentException("'" + name + "' cannot name an argument: use letters, digits and _,"
                    + " and none of x, y, width, height and pixel");
        }
        Map<String, KernelArgument> more = new LinkedHashMap<>(arguments);
        more.put(name, argument);
        return new CustomEffect(body, functions, more, reach);
    }

    /** Promises that the body reads no farther than this from its own pixel, so that huge pictures can be tiled. */
    public CustomEffect reach(int pixels) {
        if (pixels < 0) {
            throw new IllegalArgumentException("reach must be 0 or more, not " + pixels);
        }
        return new CustomEffect(body, functions, arguments, pixels);
    }

    @Override
    Passes passes() {
        return new CustomPasses(body, functions, arguments, reach);
    }

    @Override
    String settings() {
        return "arguments=" + arguments + ", reach=" + (reach == ANYWHERE ? "anywhere" : reach);
    }
}
