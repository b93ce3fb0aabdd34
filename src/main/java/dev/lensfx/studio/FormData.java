package dev.lensfx.studio;

import dev.lensfx.internal.job.JobSpec;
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

    /** In pixels. No picture has a longer side. */
    private static final int LONGEST_SIDE = 1 << 29;

    private static final Setting<Double> FRACTION = Setting.number("stroke", "FRACTION", 0, 1, "");

    /** A stroke may pass outside the picture. */
    private static final Setting<Double> PLACE = Setting.number("stroke", "FRACTION", -1000, 1000, "");

    private static final Setting<Integer> COORDINATE = Setting.integer("crop", "PIXELS", 0, LONGEST_SIDE, "");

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

    List<String> all(String name) {
        return fields.getOrDefault(name, List.of());
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    PreviewRequest request(JobSpec job) {
        return new PreviewRequest(
                Setting.choice("view", PreviewRequest.View.values(), "").parse(text("view")),
                job,
                all("stroke").stream().map(FormData::stroke).toList(),
                side("width"),
                side("height"),
                has("draft"),
                has("crop") ? crop(text("crop")) : null);
    }

    /** The index of a clip's frame. */
    int frame() {
        return has("frame") ? Setting.integer("frame", "N", 0, LONGEST_SIDE, "").parse(text("frame")) : 0;
    }

    /** Without the field, there is no limit. */
    private int side(String name) {
        return has(name) ? Setting.integer(name, "PIXELS", 1, LONGEST_SIDE, "").parse(text(name)) : LONGEST_SIDE;
    }

    /** The texts of the fields that are named as options are, by their names without the dashes. */
    Map<String, String> options() {
        Map<String, String> options = new HashMap<>();
        fields.keySet().stream()
                .filter(name -> name.startsWith(OPTION))
                .forEach(name -> options.put(name.substring(OPTION.length()), text(name)));
        return options;
    }

    private static PreviewRequest.Crop crop(String text) {
        int[] numbers =
                Arrays.stream(text.split(",", -1)).mapToInt(COORDINATE::parse).toArray();
        if (numbers.length != 4 || numbers[2] == 0 || numbers[3] == 0) {
            throw new IllegalArgumentException("a crop needs x, y, a width and a height");
        }
        return new PreviewRequest.Crop(numbers[0], numbers[1], numbers[2], numbers[3]);
    }

    /** From {@code mode,radius,feather,x,y,x,y...}. The first point of a depth stroke is the picked one. */
    private static BrushStroke stroke(String text) {
        String[] parts = text.split(",", -1);
        BrushStroke.BrushMode mode =
                Setting.choice("stroke", BrushStroke.BrushMode.values(), "").parse(parts[0]);
        double[] numbers = IntStream.range(1, parts.length)
                .mapToDouble(at -> (at < 3 ? FRACTION : PLACE).parse(parts[at]))
                .toArray();
        int picked = mode == BrushStroke.BrushMode.DEPTH ? 1 : 0;
        if (numbers.length < 4 + 2 * picked || numbers.length % 2 != 0) {
            throw new IllegalArgumentException("a stroke needs a mode, a radius, a feather and a path");
        }
        List<NormalizedPoint> points = IntStream.range(1, numbers.length / 2)
                .mapToObj(index -> new NormalizedPoint(numbers[2 * index], numbers[2 * index + 1]))
                .toList();
        return new BrushStroke(
                mode,
                numbers[0],
                numbers[1],
                picked == 1 ? points.get(0) : null,
                points.subList(picked, points.size()));
    }
}
