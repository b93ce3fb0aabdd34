package dev.lensfx.job;

import java.io.Serializable;

/**
 * A point in a picture, from its top left corner.
 *
 * @param x to the right
 * @param y downwards
 */
public record Spot(Length x, Length y) implements Serializable {
    /** In pixels. */
    public static Spot pixels(double x, double y) {
        return new Spot(Length.pixels(x), Length.pixels(y));
    }

    /** In percent of the width and the height. */
    public static Spot percent(double x, double y) {
        return new Spot(Length.percent(x), Length.percent(y));
    }
}
