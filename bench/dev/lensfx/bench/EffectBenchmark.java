package dev.lensfx.bench;

import dev.lensfx.effect.Device;
import dev.lensfx.effect.DeviceResidentImage;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.io.OpenCvBridge;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One frame of a case on a device. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class EffectBenchmark {
    @Param("diffusion-32")
    public String name;

    @Param("1920x1080")
    public String size;

    @Param("0")
    public String device;

    @Param("VECTOR")
    public KernelSet kernels;

    private LensFx fx;
    private Runnable frame;

    @Setup
    public void open() {
        BenchmarkCase timed = BenchmarkCase.parse(name);
        BenchmarkScene scene = new BenchmarkScene(size);
        Image picture = OpenCvBridge.toImage(scene.pixels(timed.fromHost()));
        BlurMap blur = scene.blur(timed.radius());
        Effect effect = timed.effect(blur);
        fx = LensFx.open(Device.find(device), kernels);
        DeviceResidentImage resident = new DeviceResidentImage(fx, picture, blur);
        frame = timed.fromHost() ? () -> fx.apply(picture, effect) : () -> resident.render(effect);
        // The first frame compiles the kernels.
        frame.run();
    }

    @Benchmark
    public void frame() {
        frame.run();
    }

    @TearDown
    public void close() {
        fx.close();
    }
}
