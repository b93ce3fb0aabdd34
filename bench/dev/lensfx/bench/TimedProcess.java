package dev.lensfx.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * One whole process, timed from outside. {@code megabytes} is its peak resident memory, without that of its children;
 * NaN off Linux.
 */
record TimedProcess(double ms, double megabytes) {
    private static final int POLL_MS = 20;

    static TimedProcess of(List<String> command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
        // bin/bench asks for Mesa's device, which takes long to start.
        builder.environment().remove("LP_CL");
        builder.environment().remove("RUSTICL_ENABLE", "llvmpipe");
        long start = System.nanoTime();
        Process process = builder.start();
        double peak = Double.NaN;
        while (!process.waitFor(POLL_MS, TimeUnit.MILLISECONDS)) {
            peak = peakSoFar(process, peak);
        }
        if (process.exitValue() != 0) {
            throw new IOException(String.join(" ", command) + " exited with " + process.exitValue());
        }
        return new TimedProcess((System.nanoTime() - start) / 1e6, peak);
    }

    private static double peakSoFar(Process process, double known) {
        try {
            for (String line : Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status"))) {
                if (line.startsWith("VmHWM:")) {
                    return Double.parseDouble(line.replaceAll("\\D", "")) / 1024;
                }
            }
            return known;
        } catch (IOException ended) {
            return known;
        }
    }
}
