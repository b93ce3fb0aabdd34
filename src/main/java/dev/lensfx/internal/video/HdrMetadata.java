package dev.lensfx.internal.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The static metadata of HDR10. A blur leaves it true: the display is the same, and averaging makes nothing brighter.
 *
 * @param display the mastering display of SMPTE ST 2086, or empty: x and y of red, green, blue and white, then the
 *     highest and the lowest luminance in cd/m²
 * @param lightLevels MaxCLL and MaxFALL of CTA-861.3 in cd/m², or empty
 */
record HdrMetadata(List<Double> display, List<Double> lightLevels) {
    static final HdrMetadata NONE = new HdrMetadata(List.of(), List.of());

    static HdrMetadata of(VideoInfo video) {
        return new HdrMetadata(
                numbers(
                        video,
                        "Mastering display metadata",
                        "red_x red_y green_x green_y blue_x blue_y white_point_x white_point_y max_luminance"
                                + " min_luminance"),
                numbers(video, "Content light level metadata", "max_content max_average"));
    }

    private static List<Double> numbers(VideoInfo video, String kind, String names) {
        Map<String, String> fields = video.sideData().getOrDefault(kind, Map.of());
        List<Double> numbers = Arrays.stream(names.split(" ", -1))
                .map(name -> ProbeSection.parseNumber(fields.get(name)))
                .toList();
        return numbers.stream().allMatch(number -> number >= 0) ? numbers : List.of();
    }

    /** For x264 or x265, which write it into the stream. They have one syntax, and their own names for it. */
    List<String> encoderParameters(String displayName, String lightLevelsName) {
        List<String> parameters = new ArrayList<>();
        if (!display.isEmpty()) {
            // Chromaticities count in steps of 1/50,000, and luminances in steps of 1/10,000.
            parameters.add(displayName + "=G(" + pair(display, 2, 50_000) + ")B(" + pair(display, 4, 50_000) + ")R("
                    + pair(display, 0, 50_000) + ")WP(" + pair(display, 6, 50_000) + ")L(" + pair(display, 8, 10_000)
                    + ")");
        }
        if (!lightLevels.isEmpty()) {
            parameters.add(lightLevelsName + "=" + pair(lightLevels, 0, 1));
        }
        return parameters;
    }

    private static String pair(List<Double> numbers, int first, int steps) {
        return Math.round(numbers.get(first) * steps) + "," + Math.round(numbers.get(first + 1) * steps);
    }
}
