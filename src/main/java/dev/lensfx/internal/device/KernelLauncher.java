package dev.lensfx.internal.device;

import dev.lensfx.internal.pixels.Region;
import java.util.Arrays;

/** Launches the kernels of one file. Each takes the workspace's shape as its first argument. */
public final class KernelLauncher {
    private static final long FEW_READS = 16;

    private final Workspace workspace;
    private final ProgramSource source;
    private final int layers;
    private final long readsPerItem;

    /** Each launch is repeated in {@code layers} along its third dimension. */
    KernelLauncher(Workspace workspace, ProgramSource source, int layers) {
        this(workspace, source, layers, FEW_READS);
    }

    private KernelLauncher(Workspace workspace, ProgramSource source, int layers, long readsPerItem) {
        this.workspace = workspace;
        this.source = source;
        this.layers = layers;
        this.readsPerItem = readsPerItem;
    }

    /** For kernels whose work-items read about this many pixels each; a long launch is then split into short ones. */
    public KernelLauncher reading(long pixels) {
        return new KernelLauncher(workspace, source, layers, Math.max(1, pixels));
    }

    /** The same kernels for frames of another size, on the same device. */
    public KernelLauncher on(Workspace resized) {
        return new KernelLauncher(resized, source, layers, readsPerItem);
    }

    public Kernel kernel(String name) {
        return workspace.queue().kernel(source, name);
    }

    /** One work-item for every lane's worth of pixels in a row, in each of {@code rows} rows. */
    public NdRange grid(int width, int rows) {
        return workspace.usesImages()
                ? new NdRange(width, rows, 16, 8)
                : new NdRange(NdRange.ceilDiv(width, workspace.lanes()), rows, 8, 1);
    }

    /** Like {@link #grid}, for kernels that read many rows: a CPU's cache holds what a tall, narrow group reads. */
    public NdRange blocks(int width, int rows) {
        return workspace.usesImages()
                ? grid(width, rows)
                : new NdRange(NdRange.ceilDiv(width, workspace.lanes()), rows, 8, 8);
    }

    /**
     * Like {@link #grid}, for launches in which most work-items return at once. PoCL hands a core 512 groups at a time,
     * so groups of one work-item spread the remaining work over the cores.
     */
    public NdRange sparse(int width, int rows) {
        NdRange grid = grid(width, rows);
        return workspace.allowsLongWork() && !workspace.usesImages() ? new NdRange(grid.width(), rows, 1, 1) : grid;
    }

    /** One work-item for every pixel, whatever the set. */
    public NdRange singlePixels() {
        return new NdRange(workspace.shape().width(), workspace.shape().height(), 64, 2);
    }

    public void launch(String name, NdRange grid, Object... arguments) {
        Object[] all = new Object[arguments.length + 1];
        all[0] = workspace.shape().argument();
        System.arraycopy(arguments, 0, all, 1, arguments.length);
        NdRange range = grid.times(layers);
        long itemReads = readsPerItem * workspace.lanes();
        for (NdRange band : range.bands(workspace.readsPerLaunch(range.workItems() * itemReads) / itemReads)) {
            if (readsPerItem > FEW_READS && !workspace.allowsLongWork()) {
                // A driver may submit several launches as one packet, and the watchdog times the packet. Not after the
                // launch: rusticl's clFinish does not wait for what has been flushed.
                workspace.queue().flush();
            }
            workspace.queue().launch(kernel(name), band, all);
        }
    }

    /** Launches over every pixel. */
    public void run(String name, Object... arguments) {
        launch(name, everyPixel(), arguments);
    }

    /** Launches over the pixels of a part of the frame, and a few around it. */
    public void runOn(Region part, String name, Object... arguments) {
        int first = part.x() / workspace.lanes();
        NdRange grid = pixels(part.x() + part.width() - first * workspace.lanes(), part.height());
        launch(
                name,
                new NdRange(grid.width(), grid.height(), grid.groupWidth(), grid.groupHeight(), first, part.y(), 1),
                arguments);
    }

    /** Launches over every pixel with a new frame as the last argument, and returns that. */
    public DeviceImage draw(String name, Object... arguments) {
        return drawOn(everyPixel(), name, arguments);
    }

    public DeviceImage drawOn(NdRange grid, String name, Object... arguments) {
        Object[] all = Arrays.copyOf(arguments, arguments.length + 1);
        DeviceImage output = workspace.image();
        all[arguments.length] = output;
        launch(name, grid, all);
        return output;
    }

    private NdRange everyPixel() {
        return pixels(workspace.shape().width(), workspace.shape().height());
    }

    /**
     * Like {@link #grid}, for little work in each item. A CPU takes as long to start a group as for several items, and
     * its prefetcher follows one long row best.
     */
    private NdRange pixels(int width, int rows) {
        NdRange grid = grid(width, rows);
        return workspace.allowsLongWork() && !workspace.usesImages() ? new NdRange(grid.width(), rows, 64, 1) : grid;
    }
}
