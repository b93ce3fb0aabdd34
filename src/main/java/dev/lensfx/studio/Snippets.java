package dev.lensfx.studio;

import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.verbs.DepthChoices;
import dev.lensfx.internal.job.verbs.FocusChoices;
import dev.lensfx.internal.setting.AutoOr;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.job.Length;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A job as text to paste: into a shell, and into Java. */
final class Snippets {
    private Snippets() {}

    /** For a POSIX shell, or else for PowerShell. */
    static String command(JobSpec job, String photo, String output, boolean powerShell) {
        List<String> words = new ArrayList<>(job.words());
        words.add(1, asFile(photo));
        words.addAll(List.of("-o", asFile(output)));
        return "lensfx " + words.stream().map(word -> quoted(word, powerShell)).collect(Collectors.joining(" "));
    }

    private static String asFile(String name) {
        return name.startsWith("-") ? "./" + name : name;
    }

    private static String quoted(String word, boolean powerShell) {
        if (word.matches(powerShell ? "[\\w/-]+" : "[\\w%+,./:=-]+")) {
            return word;
        }
        // PowerShell takes curly quotes for straight ones.
        return "'" + (powerShell ? word.replaceAll("['\u2018-\u201b]", "$0$0") : word.replace("'", "'\\''")) + "'";
    }

    static String java(JobSpec job, String photo, String output) {
        StringBuilder code = new StringBuilder("Job.dof()");
        for (Setting<?> setting : job.verb().settings()) {
            if (job.values().changes(setting)) {
                code.append("\n        .with(").append(arguments(job, setting)).append(')');
            }
        }
        if (DepthChoices.forcesEstimate(job.values())) {
            code.append("\n        .allowDownload()");
        }
        return code + "\n        .run(" + path(photo) + ", " + path(output) + ");";
    }

    private static String arguments(JobSpec job, Setting<?> setting) {
        String option = setting.wording().job();
        Object value = job.values().get(setting);
        if (setting.equals(DepthChoices.DEPTH) && DepthChoices.forcesEstimate(job.values())) {
            return "Option.ESTIMATE_DEPTH";
        }
        if (value.equals(AutoOr.AUTO)) {
            return option.replace(".", ".AUTO_");
        }
        if (value instanceof String text) {
            return option + ", " + (setting.type().label().equals("NAME") ? literal(text) : path(text));
        }
        if (value instanceof List<?> parts && parts.get(0) instanceof Double) {
            boolean two = parts.size() == 2;
            String suffix = setting.equals(FocusChoices.FOCUS) && two
                    ? "_PULL"
                    : setting.equals(FocusChoices.BAND) && !two ? "_DEPTH" : "";
            return option + suffix + ", "
                    + (two ? between(literal(parts.get(0)), literal(parts.get(1))) : literal(parts.get(0)));
        }
        return option + ", " + literal(value);
    }

    private static String literal(Object value) {
        if (value instanceof List<?> lengths) {
            return lengths.size() == 2
                    ? "new Spot(" + literal(lengths.get(0)) + ", " + literal(lengths.get(1)) + ")"
                    : between(literal(lengths.subList(0, 2)), literal(lengths.subList(2, 4)));
        }
        if (value instanceof Length length) {
            return "Length." + (length.isPercent() ? "percent(" : "pixels(") + literal(length.value()) + ")";
        }
        if (value instanceof Enum<?> constant) {
            return constant.getDeclaringClass().getSimpleName() + "." + constant.name();
        }
        if (value instanceof String text) {
            return text.chars().mapToObj(Snippets::escaped).collect(Collectors.joining("", "\"", "\""));
        }
        return value.equals(Double.POSITIVE_INFINITY) ? "Double.POSITIVE_INFINITY" : value.toString();
    }

    private static String between(String from, String to) {
        return "new Between<>(" + from + ", " + to + ")";
    }

    private static String path(String file) {
        return "Path.of(" + literal(file) + ")";
    }

    private static String escaped(int character) {
        if (character < ' ') {
            return String.format(Locale.ROOT, "\\%03o", character);
        }
        return (character == '"' || character == '\\' ? "\\" : "") + (char) character;
    }
}
