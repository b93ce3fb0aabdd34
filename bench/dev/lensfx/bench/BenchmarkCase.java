package dev.lensfx.bench;

import dev.lensfx.effect.Bloom;
import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.DeviceResidentImage;
import dev.lensfx.effect.DiffusionBlur;
import dev.lensfx.effect.Dilation;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.GaussianBlur;
import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.image.BlurMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What is timed: an effect at a radius, named like {@code gaussian-32}. A radius r means a kernel 2r + 1 wide, and σ =
 * r / 3.
 */
record BenchmarkCase(String effect, int radius, boolean fromHost) {
    static final List<String> USUAL = List.of(
            "copy",
            "diffusion-4",
            "diffusion-32",
            "diffusion-128",
            "lens-8",
            "lens-32",
            "lens-128",
            "lens-all-32",
            "hexagon-32",
            "hexagon-masked-32",
            "gaussian-8",
            "gaussian-32",
            "gaussian-32-host",
            "bloom",
            "box-8",
            "box-128",
            "dilate-8",
            "dilate-32");

    static BenchmarkCase parse(String name) {
        Matcher parts = Pattern.compile(
                        "(diffusion|lens|lens-all|hexagon|hexagon-masked|gaussian|box|dilate)-([1-9]\\d{0,2})(-host)?")
                .matcher(name);
        if (parts.matches()) {
            return new BenchmarkCase(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3) != null);
        }
        if (name.equals("copy") || name.equals("bloom")) {
            return new BenchmarkCase(name, 0, false);
        }
        throw new IllegalArgumentException("unknown case " + name + "; the usual ones are " + String.join(" ", USUAL));
    }

    Effect effect(BlurMap blur) {
        return switch (effect) {
            case "diffusion" -> DiffusionBlur.of(blur).steps(1);
            case "lens" -> LensBlur.of(blur);
            case "lens-all" -> LensBlur.of(blur).catEye(0.6).fringe(0.5).grain(3);
            case "hexagon" -> HexagonBlur.of(radius);
            case "hexagon-masked" -> HexagonBlur.of(blur);
            case "gaussian" -> GaussianBlur.of(radius / 3.0).size(2 * radius + 1);
            case "box" -> BoxBlur.of(radius);
            case "dilate" -> Dilation.of(radius);
            case "bloom" -> Bloom.classic();
            default -> DeviceResidentImage.copy();
        };
    }
}
