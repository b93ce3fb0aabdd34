package dev.lensfx.internal.system;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Objects;

/** Formats numbers and names for messages, the same in every locale. */
public final class Text {
    private Text() {}

    /** Up to six significant digits, without trailing zeros. */
    public static String number(double value) {
        return number(value, 6);
    }

    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(rounded.scale()) > 12 ? rounded.toString() : rounded.toPlainString();
    }

    public static String size(long width, long height) {
        return width + "x" + height;
    }

    /** A constant as users type it: {@code NEAR_WHITE} is {@code near-white}. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** In a Unicode normal form. ASCII is in all of them, and is spared the loading of their tables. */
    public static String normalized(String text, Normalizer.Form form) {
        boolean ascii = StandardCharsets.US_ASCII.newEncoder().canEncode(text);
        return ascii ? text : Normalizer.normalize(text, form);
    }

    /** Why a file operation failed, without the path that Java puts in the message. */
    public static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        return Objects.requireNonNullElse(reason, failure.getClass().getSimpleName());
    }
}
