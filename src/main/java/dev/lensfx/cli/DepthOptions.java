package dev.lensfx.cli;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Holes;
import dev.lensfx.io.DepthOrientation;
import java.util.List;

/**
 * {@code --depth} and the options that say how to read it. {@code unit} is NaN and {@code range} empty unless given.
 */
record DepthOptions(DepthKind kind, double unit, Holes holes, List<Double> range) {
    static final List<String> NAMES = List.of("depth-kind", "depth-unit", "depth-range", "holes", "depth-channel");

    static void declare(Options options) {
        options.text("depth", "MAP", "a file or a folder; not needed if the photo carries its depth")
                .choice("depth-kind", DepthKind.values(), "what the values mean; disparity is near-white")
                .text(DepthMap.UNIT.name(), DepthMap.UNIT.label(), DepthMap.UNIT.help())
                .text("depth-range", "NEAR,FAR", "fixes the range, in the units of --focus")
                .choice("holes", Holes.values(), "whether 0 means no reading");
        declareSource(options);
    }

    static void declareSource(Options options) {
        options.text("depth-channel", "NAME", "the EXR channel or .npz array that holds it")
                .choice("depth-orientation", DepthOrientation.values(), "how it lies to a photo that is shown turned");
    }

    static DepthOptions of(Arguments arguments) {
        boolean disparity = arguments.has("depth-kind")
                && Arguments.tidy(arguments.text("depth-kind")).equals("disparity");
        DepthKind kind =
                disparity ? DepthKind.NEAR_WHITE : arguments.choice("depth-kind", DepthKind.values(), DepthKind.AUTO);
        if (kind == DepthKind.NEAR_WHITE || kind == DepthKind.NEAR_BLACK) {
            arguments.reject("is for --depth-kind distance", List.of(DepthMap.UNIT.name()));
        }
        List<Double> range = !arguments.has("depth-range")
                ? List.of()
                : arguments.parts("depth-range", "NEAR,FAR").stream()
                        .map(part -> Arguments.number("depth-range", part))
                        .toList();
        return new DepthOptions(kind, unit(arguments), arguments.choice("holes", Holes.values(), Holes.AUTO), range);
    }

    private static double unit(Arguments arguments) {
        if (!arguments.has(DepthMap.UNIT)) {
            return Double.NaN;
        }
        String unit = Arguments.tidy(arguments.text(DepthMap.UNIT.name()));
        if (unit.matches("\\p{L}+") && !unit.matches("[cm]?m")) {
            throw new IllegalArgumentException(
                    "--depth-unit must be m, cm, mm or a number of metres, not '" + unit + "'");
        }
        return switch (unit) {
            case "m" -> 1;
            case "cm" -> 0.01;
            case "mm" -> 0.001;
            default -> arguments.number(DepthMap.UNIT);
        };
    }

    DepthMap apply(DepthMap plain) {
        DepthMap map = plain.kind(kind).holes(holes);
        if (!Double.isNaN(unit)) {
            map = map.unit(unit);
        }
        return range.isEmpty() ? map : map.range(range.get(0), range.get(1));
    }
}
