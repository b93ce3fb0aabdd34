package dev.lensfx.studio;

import dev.lensfx.internal.depth.edit.BrushStroke;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.setting.Setting;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The fields of a request, as a browser encodes a form. */
record FormData(Map<String, List<String>> fields) {
    private static final String OPTION = "--";
    private static final int LARGEST_SCREEN = 8192;

    static FormData parse(String encoded) {
        Map<String, List<String>> fields = new HashMap<>();
        for (String field : encoded.split("&", -1)) {
            String[] parts = field.split("=", 2);
            fields.computeIfAbsent(URLDecoder.decode(parts[0], StandardCharsets.UTF_8), name -> new ArrayList<>())
                    .add(parts.length < 2 ? "" : URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
        }
        return new FormData(fields);
    }

    String text(String name) {
        return fields.getOrDefault(name, List.of("")).get(0);
    }

    <E extends Enum<E>> E choice(String name, E[] constants) {
        return Setting.choice(name, constants, "").parse(text(name));
    }

    int side(String name) {
        return Setting.integer(name, "PIXELS", 1, LARGEST_SCREEN, "").parse(text(name));
    }

    /** The texts of the fields that are named as options are, by their names without the dashes. */
    Map<String, String> options() {
        Map<String, String> options = new HashMap<>();
        fields.keySet().stream()
                .filter(name -> name.startsWith(OPTION))
                .forEach(name -> options.put(name.substring(OPTION.length()), text(name)));
        return options;
    }

    /** Each is its radius, the picked point, and then its path, all in fractions of the picture. */
    List<BrushStroke> strokes() {
        Setting<Double> fraction = Setting.number("stroke", "FRACTION", 0, 1, "");
        List<BrushStroke> strokes = new ArrayList<>();
        for (String stroke : fields.getOrDefault("stroke", List.of())) {
            List<Double> numbers =
                    Arrays.stream(stroke.split(",", -1)).map(fraction::parse).toList();
            if (numbers.size() < 5 || numbers.size() % 2 == 0) {
                throw new IllegalArgumentException("a stroke needs a radius, a picked point and a path");
            }
            List<NormalizedPoint> places = IntStream.range(0, numbers.size() / 2)
                    .mapToObj(index -> new NormalizedPoint(numbers.get(1 + 2 * index), numbers.get(2 + 2 * index)))
                    .toList();
            strokes.add(new BrushStroke(places.get(0), numbers.get(0), places.subList(1, places.size())));
        }
        return strokes;
    }
}
