package dev.lensfx.internal.device;

/**
 * How many pixels one launch may read. A GPU's watchdog ends a launch after two seconds, and launches that are too
 * short leave most of a large GPU idle. So a device's speed is measured, once, when a launch would first have to be
 * split.
 */
final class LaunchBudget {

    /** A slow integrated GPU reads this many pixels in a fraction of the two seconds. */
    static final long LEAST_READS = 1L << 28;

    /** The probe does nothing but read from the cache, so a real launch may take ten times this. */
    private static final double PROBE_SECONDS_PER_LAUNCH = 0.05;

    private static final int PROBE_WIDTH = 1024;
    private static final int PROBE_HEIGHT = 512;
    private static final int PROBE_SIDE = 16;

    private long measured;

    /** The most reads for each of the launches that share so many. */
    long readsPerLaunch(long reads, Workspace workspace) {
        if (workspace.allowsLongWork() || reads <= LEAST_READS) {
            return reads;
        }
        if (measured == 0) {
            measured = readsFor(timeProbe(workspace.resized(PROBE_WIDTH, PROBE_HEIGHT)));
        }
        return measured;
    }

    static long readsFor(long probeNanos) {
        double readsPerSecond = 1e9 * PROBE_WIDTH * PROBE_HEIGHT * PROBE_SIDE * PROBE_SIDE / Math.max(1, probeNanos);
        return Math.max(LEAST_READS, (long) (PROBE_SECONDS_PER_LAUNCH * readsPerSecond));
    }

    private static long timeProbe(Workspace workspace) {
        KernelLauncher probe = workspace.program("read_rate.cl");
        try (DeviceImage input = workspace.image();
                DeviceImage output = workspace.image()) {
            // The first launch compiles, allocates, and waits for what was queued.
            probe.run("read_square", output, 0, input);
            workspace.queue().finish();
            long start = System.nanoTime();
            probe.run("read_square", input, PROBE_SIDE, output);
            workspace.queue().finish();
            return System.nanoTime() - start;
        }
    }
}
