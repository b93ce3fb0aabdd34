package dev.lensfx;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** What tests need from outside the JVM. */
public final class Fixtures {
    public static final Path CHESS = Path.of("testdata/chess.jpg");
    public static final Path CHESS_DEPTH = Path.of("testdata/chess-depth.png");
    public static final Path CHESS_EXR = Path.of("testdata/chess-small.exr");

    /** A finished process, with its standard output and error together. */
    public record Finished(int status, String output) {}

    private Fixtures() {}

    /** Skips the test if something is missing, but fails it in CI, where everything is installed. */
    public static void require(boolean present, String what) {
        if (!present && System.getenv("CI") != null) {
            throw new AssertionError(what + " is missing");
        }
        assumeTrue(present, what + " is missing");
    }

    public static void requireLibheif() {
        require(Files.exists(Path.of("/usr/share/doc/libheif1")), "libheif");
    }

    /** A file of the public samples and ray-traced scenes, which are not part of the project. */
    public static Path sample(String name) {
        String folder = System.getenv("LENSFX_SAMPLES");
        assumeTrue(folder != null && Files.isDirectory(Path.of(folder)), "LENSFX_SAMPLES names no folder");
        require(Files.exists(Path.of(folder, name)), "the sample " + name);
        return Path.of(folder, name);
    }

    /** The command that runs a class of the tests' class path in a JVM of its own. */
    public static List<String> java(Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    public static Finished run(List<String> command, Map<String, String> environment) {
        return run(command, environment, Path.of("."));
    }

    public static Finished run(List<String> command, Map<String, String> environment, Path folder) {
        try {
            Path log = Files.createTempFile("lensfx-test", ".log");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile());
            builder.environment().putAll(environment);
            Process process = builder.start();
            process.getOutputStream().close();
            boolean ended = process.waitFor(8, TimeUnit.MINUTES);
            process.destroyForcibly();
            String output = Files.readString(log);
            Files.delete(log);
            return new Finished(ended ? process.exitValue() : -1, output);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
        }
    }

    /** The words of a command as a shell splits them, with single quotes. */
    public static String[] shellWords(String command) {
        return Pattern.compile("'[^']*'|\\S+")
                .matcher(command)
                .results()
                .map(word -> word.group().replace("'", ""))
                .toArray(String[]::new);
    }
}
