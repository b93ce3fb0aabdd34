package dev.lensfx.studio.browser;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** {@code lensfx studio} in a process of its own. */
record StudioProcess(Process process, String address) implements AutoCloseable {
    static StudioProcess start(List<String> command) throws IOException {
        Process process = new ProcessBuilder(Stream.concat(command.stream(), Stream.of("--no-browser", "-q"))
                        .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        return new StudioProcess(
                process, Objects.requireNonNull(process.inputReader().readLine(), "the studio printed no address"));
    }

    /** Resident memory, on Linux. */
    long megabytes() throws IOException {
        String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
        return Long.parseLong(status.replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1")) / 1000;
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
