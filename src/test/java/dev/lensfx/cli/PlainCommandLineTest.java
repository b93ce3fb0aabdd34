package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class PlainCommandLineTest {
    private static final List<String> VALUES = List.of(
            "a.jpg",
            "my photo.png",
            "32",
            "-5",
            "-",
            "--",
            "",
            "true",
            "false",
            "dof",
            "devices",
            "completion",
            "@list",
            "${HOME}",
            "\"quoted\"",
            "'x'",
            "a=b",
            "a,b",
            " padded ",
            "--radius=3",
            "-qo",
            "--help",
            "-h",
            "--unknown");

    @Test
    void itReadsWhatPicocliReadsOrLeavesTheWordsToIt() {
        Random random = new Random(23);
        int read = 0;
        for (int draw = 0; draw < 3000; draw++) {
            Verb verb = Verb.values()[draw % Verb.values().length];
            List<Setting<?>> settings = Setting.join(verb.settings(), Request.RUN, List.of(Request.OUTPUT));
            List<List<String>> parts =
                    new ArrayList<>(List.of(List.of("in.jpg"), List.of("-o", "out.jpg"), List.of("-q")));
            for (int left = random.nextInt(4); left > 0; left--) {
                String option =
                        "--" + settings.get(random.nextInt(settings.size())).name();
                String value = VALUES.get(random.nextInt(VALUES.size()));
                parts.add(List.of(List.of(option, value), List.of(option), List.of(value))
                        .get(random.nextInt(3)));
            }
            Collections.shuffle(parts, random);
            List<String> line = new ArrayList<>(List.of(Text.word(verb)));
            parts.subList(random.nextInt(4) / 3, parts.size()).forEach(line::addAll);
            String[] words = line.toArray(String[]::new);

            PlainCommandLine plain = PlainCommandLine.of(words);
            if (plain != null) {
                CommandLine.ParseResult parsed = Commands.parse(words).subcommand();
                assertThat(plain)
                        .as("%s", line)
                        .isEqualTo(new PlainCommandLine(verb, Commands.inputs(parsed), Commands.options(parsed)));
                read++;
            }
        }
        assertThat(read).isBetween(500, 2500);
    }
}
