package dev.lensfx.cli;

import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;

/** The command line, for tests in other packages. */
public final class Shell {

    private Shell() {}

    /** Returns the exit status. */
    public static int run(PrintStream printed, List<String> words) {
        return Main.run(InputStream.nullInputStream(), printed, printed, words.toArray(String[]::new));
    }
}
