package dev.lensfx.internal.job;

import java.util.List;

/**
 * What the help says of a verb, apart from its options.
 *
 * @param examples whole command lines without the program's name
 */
public record VerbHelp(String summary, List<String> examples) {

    public static VerbHelp of(String summary, String... examples) {
        return new VerbHelp(summary, List.of(examples));
    }
}
