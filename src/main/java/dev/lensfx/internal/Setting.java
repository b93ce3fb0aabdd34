package dev.lensfx.internal;

/**
 * One numeric setting, declared once for the library's checks, the command line, its help and the docs.
 *
 * @param name as on the command line, without the dashes
 * @param label what the help shows in place of the value
 * @param fallback the default, or NaN if there is none
 */
public record Setting(String name, String label, double min, double max, double fallback, boolean whole, String help) {
    /** For a setting that has no fixed default. */
    public static final double NONE = Double.NaN;

    public static Setting real(String name, String label, double min, double max, double fallback, String help) {
        return new Setting(name, label, min, max, fallback, false, help);
    }

    public static Setting whole(String name, String label, int min, int max, double fallback, String help) {
        return new Setting(name, label, min, max, fallback, true, help);
    }

    /** The same name and range in another role. */
    public Setting as(double otherFallback, String otherHelp) {
        return new Setting(name, label, min, max, otherFallback, whole, otherHelp);
    }

    /** Returns the value if it is allowed. */
    public double check(double value) {
        if (!(value >= min && value <= max) || (whole && value != Math.rint(value))) {
            throw new IllegalArgumentException(name + " must be " + (whole ? "a whole number " : "") + "from "
                    + Text.number(min) + " to " + Text.number(max) + ", not " + Text.number(value));
        }
        return value;
    }

    public int check(int value) {
        return (int) check((double) value);
    }

    /** The help with the range and the default. */
    public String describe() {
        String standard = Double.isNaN(fallback) ? "" : ", default " + Text.number(fallback);
        return help + " (" + Text.number(min) + " to " + Text.number(max) + standard + ")";
    }
}
