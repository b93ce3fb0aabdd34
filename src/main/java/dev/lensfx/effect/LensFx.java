package dev.lensfx.effect;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.Engine;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.LayeredRendering;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.render.SceneMaps;
import dev.lensfx.internal.system.Internal;
import dev.lensfx.internal.system.Remarks;
import java.util.Arrays;
import java.util.List;

/**
 * Runs effects on one OpenCL device. It owns the compiled kernels and a pool of device memory, so open it once, use it
 * for many pictures, and close it. Several threads may share it; their pictures take turns on the device.
 *
 * <pre>{@code
 * try (LensFx fx = LensFx.open()) {
 *     Image photo = Images.read(Path.of("chess.jpg"));
 *     BlurMap blur = DepthMaps.read(Path.of("chess-depth.png")).fitTo(photo).focusAt(985, 540).radius(32);
 *     Images.write(fx.apply(photo, DiffusionBlur.of(blur)), Path.of("out.jpg"));
 * }
 * }</pre>
 */
public final class LensFx implements AutoCloseable {
    private final Device device;

    private final Engine engine;
    private final DevicePool pool;

    private LensFx(Device device, KernelSet kernels) {
        this.device = device;
        this.engine = new Engine(device.computeDevice(), kernels);
        this.pool = DevicePool.of(List.of(engine));
    }

    /**
     * Opens the best device, a GPU if there is one.
     *
     * @throws LensFxException if there is no OpenCL device
     */
    public static LensFx open() {
        return open(Device.best());
    }

    /** Opens a device with the kernel set that suits it. */
    public static LensFx open(Device device) {
        return open(device, device.defaultKernels());
    }

    /** Opens a device with the given kernel set. */
    public static LensFx open(Device device, KernelSet kernels) {
        return new LensFx(device, kernels);
    }

    /**
     * Renders a picture as a job does: with its gain map, its overscan, its pixels' shape and its other eye, if it has
     * any. The result has its size, its sample type and its colour space.
     */
    public Image apply(Image picture, Effect effect) {
        Scene scene = new Scene("", picture, SceneMaps.NONE, Frame.ALONE, null);
        RenderContext context = new RenderContext(scene, RenderTarget.unconverted(pool), new Remarks());
        return LayeredRendering.of(context, effect.passes(), null).render(null, share -> {});
    }

    /** Starts a chain of effects, through which the picture stays on the device. It filters only the pixels. */
    public Chain filter(Image picture) {
        return new Chain(pool, picture);
    }

    /** The device in use. */
    public Device device() {
        return device;
    }

    /** The kernel set in use. */
    public KernelSet kernels() {
        return engine.kernels();
    }

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public static DevicePool poolOf(LensFx... devices) {
        return DevicePool.of(Arrays.stream(devices).map(LensFx::engine).toList());
    }

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public Engine engine() {
        return engine;
    }

    /** Frees the device's programs and memory. Pictures made so far stay valid. An open one gives the memory back after
     * two idle seconds.
     */
    @Override
    public void close() {
        engine.close();
    }
}
