package dev.lensfx.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * One frame of a case's peer in OpenCV. Its filters start no threads on floats, so each core gets a strip of the
 * picture, with the rows around it that the filter reads. Cutting and joining the strips is not timed.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class PeerBenchmark {
    @Param("diffusion-32")
    public String name;

    @Param("1920x1080")
    public String size;

    private List<Runnable> strips;

    /** Shows how many cores the peer has really used. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Clocks {
        private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        private long processorAtStart;
        private long wallAtStart;

        @Setup(Level.Iteration)
        public void start() {
            processorAtStart = system.getProcessCpuTime();
            wallAtStart = System.nanoTime();
        }

        public double cores() {
            return (double) (system.getProcessCpuTime() - processorAtStart) / (System.nanoTime() - wallAtStart);
        }
    }

    @Setup
    public void prepare() {
        BenchmarkCase timed = BenchmarkCase.parse(name);
        Mat whole = new BenchmarkScene(size).pixels(timed.fromHost());
        int count = Math.min(whole.rows(), Runtime.getRuntime().availableProcessors());
        Core.setNumThreads(1);
        strips = IntStream.range(0, count)
                .mapToObj(strip -> {
                    int top = Math.max(0, whole.rows() * strip / count - timed.reach());
                    int bottom = Math.min(whole.rows(), whole.rows() * (strip + 1) / count + timed.reach());
                    // A copy, since filter2D leaves its fast way for a part of a matrix.
                    Mat in = whole.rowRange(top, bottom).clone();
                    return timed.peer(in, in.clone());
                })
                .toList();
        strips.forEach(Runnable::run);
    }

    @Benchmark
    public void frame(Clocks clocks) {
        strips.parallelStream().forEach(Runnable::run);
    }
}
