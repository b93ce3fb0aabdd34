package dev.lensfx.cli;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;

/** A number of pixels, or a percentage of some side of the picture. */
record Length(double value, boolean percent) {
    static Length parse(String option, String text) {
        String plain = Arguments.tidy(text);
        boolean percent = plain.endsWith("%");
        return new Length(Arguments.number(option, plain.replaceFirst("(?<=[\\d. ])(%|px)$", "")), percent);
    }

    /** {@code --radius}, or else so many percent. */
    static Length radius(Arguments arguments, double defaultPercent) {
        String name = BlurMap.RADIUS.name();
        Length radius = arguments.has(name) ? parse(name, arguments.text(name)) : new Length(defaultPercent, true);
        Arguments.checked(BlurMap.RADIUS, radius.value());
        return radius;
    }

    double of(int side) {
        return percent ? value / 100 * side : value;
    }

    double ofLongerSide(Image picture) {
        return of(Math.max(picture.width(), picture.height()));
    }

    /** A pixel's index; 100 % is the last one. */
    int pixelIn(int side) {
        return percent && value == 100 ? side - 1 : (int) Math.floor(of(side));
    }
}
