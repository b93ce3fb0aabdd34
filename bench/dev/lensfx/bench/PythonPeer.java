package dev.lensfx.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** Runs bench/peers.py, with the Python that bin/bench has set up. */
final class PythonPeer {
    private PythonPeer() {}

    record Timing(double ms, String filter) {}

    static List<String> command(String... arguments) {
        return Stream.concat(
                        Stream.of(System.getProperty("bench.python", "python3"), "bench/peers.py"),
                        Stream.of(arguments))
                .toList();
    }

    static Timing time(BenchmarkCase timed, String size) throws IOException {
        List<String> command =
                command(timed.effect(), Integer.toString(timed.radius()), size, timed.fromHost() ? "bytes" : "floats");
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            String line = output.readLine();
            if (line == null) {
                throw new IOException(String.join(" ", command) + " has failed");
            }
            String[] words = line.split(" ", 2);
            return new Timing(Double.parseDouble(words[0]), words[1]);
        }
    }
}
