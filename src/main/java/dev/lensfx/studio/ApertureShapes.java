package dev.lensfx.studio;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The row of aperture shapes on the page: for each its options, and its icon as an SVG path in a square of 24. */
final class ApertureShapes {
    private static final int CIRCLE = 48;
    private static final double RADIUS = 10;

    private ApertureShapes() {}

    static List<Map<String, Object>> describe() {
        String disc = polygon(CIRCLE, RADIUS, RADIUS);
        return List.of(
                shape("Disc", Map.of(), disc),
                shape("Five blades", Map.of("blades", "5"), polygon(5, RADIUS, RADIUS)),
                shape("Six blades", Map.of("blades", "6"), polygon(6, RADIUS, RADIUS)),
                shape("Eight blades", Map.of("blades", "8"), polygon(8, RADIUS, RADIUS)),
                shape("Oval", Map.of("squeeze", "2"), polygon(CIRCLE, RADIUS / 2, RADIUS)),
                shape("Bubble", Map.of("rim", "1"), disc + polygon(CIRCLE, 0.85 * RADIUS, 0.85 * RADIUS)),
                shape("Ring", Map.of("obstruction", "0.55"), disc + polygon(CIRCLE, 0.5 * RADIUS, 0.5 * RADIUS)));
    }

    private static Map<String, Object> shape(String name, Map<String, String> options, String icon) {
        return Map.of("name", name, "options", options, "icon", icon);
    }

    private static String polygon(int corners, double halfWidth, double halfHeight) {
        return IntStream.range(0, corners)
                .mapToDouble(corner -> 2 * Math.PI * corner / corners)
                .mapToObj(angle -> String.format(
                        Locale.ROOT, "%.2f %.2f", 12 + halfWidth * Math.sin(angle), 12 - halfHeight * Math.cos(angle)))
                .collect(Collectors.joining("L", "M", "Z"));
    }
}
