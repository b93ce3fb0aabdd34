package dev.lensfx.internal.engine;

import dev.lensfx.internal.opencl.Grid;
import dev.lensfx.internal.opencl.Kernel;
import dev.lensfx.internal.opencl.Source;
import java.util.Arrays;

/** Launches the kernels of one file. Each takes the workspace's shape as its first argument. */
public final class Program {
    private static final long FEW_READS = 16;

    private final Workspace work;
    private final Source source;
    private final int layers;
    private final long readsPerItem;

    /** Each launch is repeated in {@code layers} along its third dimension. */
    Program(Workspace work, Source source, int layers) {
        this(work, source, layers, FEW_READS);
    }

    private Program(Workspace work, Source source, int layers, long readsPerItem) {
        this.work = work;
        this.source = source;
        this.layers = layers;
        this.readsPerItem = readsPerItem;
    }

    /** For kernels whose work-items read about this many pixels each; a long launch is then split into short ones. */
    public Program reading(long pixels) {
        return new Program(work, source, layers, Math.max(1, pixels));
    }

    public Kernel kernel(String name) {
        return work.queue().kernel(source, name);
    }

    /** One work-item for every lane's worth of pixels in a row, in each of {@code rows} rows. */
    public Grid grid(int width, int rows) {
        return work.usesImages() ? new Grid(width, rows, 16, 8) : new Grid(Grid.parts(width, work.lanes()), rows, 8, 1);
    }

    /** Like {@link #grid}, for kernels that read many rows: a CPU's cache holds what a tall, narrow group reads. */
    public Grid blocks(int width, int rows) {
        return work.usesImages() ? grid(width, rows) : new Grid(Grid.parts(width, work.lanes()), rows, 8, 8);
    }

    /** Like {@link #grid}, where only a band has work. PoCL hands a core 512 groups at a time, so each is tiny. */
    public Grid sparse(int width, int rows) {
        Grid grid = grid(width, rows);
        return work.allowsLongWork() && !work.usesImages() ? new Grid(grid.width(), rows, 1, 1) : grid;
    }

    /** One work-item for every pixel, whatever the set. */
    public Grid singlePixels() {
        return new Grid(work.shape().width(), work.shape().height(), 64, 2);
    }

    public void launch(String name, Grid grid, Object... arguments) {
        Object[] all = new Object[arguments.length + 1];
        all[0] = work.shape().argument();
        System.arraycopy(arguments, 0, all, 1, arguments.length);
        for (Grid band : grid.times(layers).bands(work.readsPerLaunch() / (readsPerItem * work.lanes()))) {
            if (readsPerItem > FEW_READS && !work.allowsLongWork()) {
                // A driver may submit several launches as one packet, and the watchdog times the packet. Not after the
                // launch: rusticl's clFinish does not wait for what has been flushed.
                work.queue().flush();
            }
            work.queue().launch(kernel(name), band, all);
        }
    }

    /** Launches over every pixel. */
    public void run(String name, Object... arguments) {
        launch(name, everyPixel(), arguments);
    }

    /** Launches over every pixel with a new frame as the last argument, and returns that. */
    public Frame draw(String name, Object... arguments) {
        return drawOn(everyPixel(), name, arguments);
    }

    public Frame drawOn(Grid grid, String name, Object... arguments) {
        Object[] all = Arrays.copyOf(arguments, arguments.length + 1);
        Frame output = work.frame();
        all[arguments.length] = output;
        launch(name, grid, all);
        return output;
    }

    private Grid everyPixel() {
        return grid(work.shape().width(), work.shape().height());
    }
}
