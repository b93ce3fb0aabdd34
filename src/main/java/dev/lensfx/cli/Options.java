package dev.lensfx.cli;

import dev.lensfx.internal.Setting;
import dev.lensfx.internal.Text;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Declares a verb's options to picocli. Every value stays text until {@link Arguments} is asked for it. */
final class Options {
    private final CommandSpec spec;
    private final boolean hidden;

    Options(CommandSpec spec) {
        this(spec, false);
    }

    private Options(CommandSpec spec, boolean hidden) {
        this.spec = spec;
        this.hidden = hidden;
    }

    /** The same verb's options that its help leaves out. */
    Options hidden() {
        return new Options(spec, true);
    }

    Options add(Setting... settings) {
        for (Setting setting : settings) {
            text(setting.name(), setting.label(), setting.describe());
        }
        return this;
    }

    Options text(String name, String label, String help) {
        return add(OptionSpec.builder("--" + name).type(String.class).paramLabel(label), help);
    }

    Options choice(String name, Enum<?>[] constants, String help) {
        List<String> words = words(constants);
        String label = String.join("|", words);
        return add(
                OptionSpec.builder("--" + name)
                        .type(String.class)
                        .paramLabel(label)
                        .completionCandidates(words),
                help);
    }

    Options flag(String name, String help, String... aliases) {
        return add(OptionSpec.builder("--" + name, aliases).type(boolean.class), help);
    }

    Options inputsAndOutput() {
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel("INPUT")
                .arity("1..*")
                .type(List.class)
                .auxiliaryTypes(String.class)
                .description("a picture, a folder or a pattern")
                .required(true)
                .build());
        return add(
                OptionSpec.builder("-o", "--output")
                        .type(String.class)
                        .paramLabel("OUT")
                        .required(true),
                "a file, whose extension sets the format, or a folder");
    }

    private Options add(OptionSpec.Builder option, String help) {
        spec.addOption(option.description(help).hidden(hidden).build());
        return this;
    }

    static List<String> words(Enum<?>[] constants) {
        List<String> words = new ArrayList<>();
        for (Enum<?> constant : constants) {
            words.add(Text.word(constant));
        }
        return words;
    }
}
