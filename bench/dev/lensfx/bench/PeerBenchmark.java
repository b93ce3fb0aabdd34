package dev.lensfx.bench;

import org.opencv.core.Mat;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One frame of a case's peer in OpenCV, whose filters use one core on floats. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class PeerBenchmark {
    @Param("diffusion-32")
    public String name;

    @Param("1920x1080")
    public String size;

    private Runnable frame;

    @Setup
    public void prepare() {
        Case timed = Case.parse(name);
        Mat in = new Scene(size).pixels(timed.fromHost());
        frame = timed.peer(in, in.clone());
        frame.run();
    }

    @Benchmark
    public void frame() {
        frame.run();
    }
}
