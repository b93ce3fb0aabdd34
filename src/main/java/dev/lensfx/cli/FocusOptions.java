package dev.lensfx.cli;

import dev.lensfx.batch.Shot;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Focus;
import dev.lensfx.depth.TiltShift;
import dev.lensfx.image.Image;
import java.util.ArrayList;
import java.util.List;

/** The options that say what is sharp. A list is empty if its option was not given. */
record FocusOptions(
        List<Length> point, List<Double> values, List<Double> band, List<Length> line, double near, double far) {
    static final List<String> NAMES =
            List.of("focus-at", "focus", "focus-band", Focus.NEAR_BLUR.name(), Focus.FAR_BLUR.name());

    static void declare(Options options) {
        options.text("focus-at", "X,Y", "in pixels or percent; without a focus, the likely subject")
                .text("focus", "VALUE|A..B", "metres, or else the map's value (0..1); A..B pulls focus")
                .text("focus-band", "NEAR,FAR|DEPTH", "keeps this range sharp, or this depth around the focus")
                .add(Focus.NEAR_BLUR, Focus.FAR_BLUR)
                .text("band", "X1,Y1,X2,Y2", "in place of depth: tilt-shift blur about this line");
    }

    static FocusOptions of(Arguments arguments) {
        arguments.atMostOneOf("focus-at", "focus", "band");
        List<Double> band = numbers(arguments, "focus-band", ",|\\.\\.");
        if (band.size() == 2) {
            arguments.reject(
                    "does not go with --focus-band NEAR,FAR; give the band's depth alone",
                    List.of("focus-at", "focus"));
        }
        return new FocusOptions(
                lengths(arguments, "focus-at", "X,Y"),
                numbers(arguments, "focus", "\\.\\."),
                band,
                lengths(arguments, "band", "X1,Y1,X2,Y2"),
                arguments.number(Focus.NEAR_BLUR),
                arguments.number(Focus.FAR_BLUR));
    }

    private static List<Length> lengths(Arguments arguments, String name, String label) {
        List<Length> lengths = new ArrayList<>();
        for (String part : arguments.has(name) ? arguments.parts(name, label) : List.<String>of()) {
            lengths.add(Length.parse(name, part));
        }
        return lengths;
    }

    private static List<Double> numbers(Arguments arguments, String name, String separator) {
        List<Double> numbers = new ArrayList<>();
        for (String part : arguments.has(name) ? arguments.text(name).split(separator, 2) : new String[0]) {
            numbers.add(Arguments.number(name, part));
        }
        return numbers;
    }

    boolean pulls() {
        return values.size() == 2;
    }

    /** The focus in a depth map, without its band. */
    Focus in(DepthMap depth, Shot shot) {
        if (band.size() == 2) {
            return depth.focusBetween(band.get(0), band.get(1));
        }
        if (pulls()) {
            return depth.focusPull(values.get(0), values.get(1), shot.index() / Math.max(1.0, shot.count() - 1));
        }
        if (!values.isEmpty()) {
            return depth.focusOn(values.get(0));
        }
        return point.isEmpty()
                ? depth.autoFocus()
                : depth.focusAt(
                        point.get(0).pixelIn(depth.width()), point.get(1).pixelIn(depth.height()));
    }

    Focus alongLine(Image picture) {
        int width = picture.width();
        int height = picture.height();
        if (band.size() == 2) {
            throw new IllegalArgumentException(
                    "with --band, --focus-band is one width, as a fraction of the longer side");
        }
        return TiltShift.along(
                picture,
                line.get(0).of(width),
                line.get(1).of(height),
                line.get(2).of(width),
                line.get(3).of(height));
    }

    Focus shaped(Focus focus) {
        return (band.size() == 1 ? focus.band(band.get(0)) : focus)
                .nearBlur(near)
                .farBlur(far);
    }
}
