package dev.lensfx.internal.setting;

import java.io.Serializable;

/** A number, or {@code auto} for one that is chosen from the picture. */
public record AutoOrNumber(boolean isAuto, double number) implements Serializable {
    public static final AutoOrNumber AUTO = new AutoOrNumber(true, 0);
    public static final AutoOrNumber OFF = of(0);

    public static AutoOrNumber of(double number) {
        return new AutoOrNumber(false, number);
    }

    public static AutoOrNumber autoIf(boolean on) {
        return on ? AUTO : OFF;
    }

    public boolean isOff() {
        return !isAuto && number == 0;
    }
}
