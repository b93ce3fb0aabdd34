package dev.lensfx.studio;

import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.TimeOptions;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.job.Between;
import dev.lensfx.job.Length;
import dev.lensfx.job.Spot;
import dev.lensfx.job.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A job as text to paste: into a shell, and into Java. */
final class CodeSnippets {
    private CodeSnippets() {}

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
        // PowerShell treats curly single quotes as straight ones, so those are doubled too.
        return "'" + (powerShell ? word.replaceAll("['\u2018-\u201b]", "$0$0") : word.replace("'", "'\\''")) + "'";
    }

    static String java(JobSpec job, String photo, String output) {
        StringBuilder code = new StringBuilder("Job.dof()");
        for (Setting<?> setting : job.verb().settings()) {
            if (job.values().changes(setting)) {
                code.append("\n        .with(").append(arguments(job, setting)).append(')');
            }
        }
        if (DepthOptions.forcesEstimate(job.values())) {
            code.append("\n        .allowDownload()");
        }
        return code + "\n        .run(" + path(photo) + ", " + path(output) + ");";
    }

    private static String arguments(JobSpec job, Setting<?> setting) {
        String option = setting.message().job();
        Object value = job.values().get(setting);
        if (job.values().keys(setting) != null || value instanceof Time || setting.equals(TimeOptions.FRAMES)) {
            return literal(setting.name()) + ", " + literal(job.values().text(setting));
        }
        if (setting.equals(DepthOptions.DEPTH) && DepthOptions.forcesEstimate(job.values())) {
            return "Option.ESTIMATE_DEPTH";
        }
        if (value.equals(AutoOrNumber.AUTO)) {
            return option.replace(".", ".AUTO_");
        }
        if (value instanceof String text) {
            return option + ", " + (setting.type().label().startsWith("NAME") ? literal(text) : path(text));
        }
        if (value instanceof DepthValues depths) {
            boolean two = depths.isPair();
            String suffix = setting.equals(FocusOptions.FOCUS) && two
                    ? "_PULL"
                    : setting.equals(FocusOptions.BAND) && !two ? "_DEPTH" : "";
            return option + suffix + ", "
                    + (two ? between(literal(depths.first()), literal(depths.last())) : literal(depths.first()));
        }
        return option + ", " + literal(value);
    }

    private static String literal(Object value) {
        if (value instanceof Spot point) {
            return "new Spot(" + literal(point.x()) + ", " + literal(point.y()) + ")";
        }
        if (value instanceof Between<?> line) {
            return between(literal(line.from()), literal(line.to()));
        }
        if (value instanceof AutoOrNumber amount) {
            return literal(amount.number());
        }
        if (value instanceof Length length) {
            return "Length." + (length.isPercent() ? "percent(" : "pixels(") + literal(length.value()) + ")";
        }
        if (value instanceof Enum<?> constant) {
            return constant.getDeclaringClass().getSimpleName() + "." + constant.name();
        }
        if (value instanceof String text) {
            return text.chars().mapToObj(CodeSnippets::escaped).collect(Collectors.joining("", "\"", "\""));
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
