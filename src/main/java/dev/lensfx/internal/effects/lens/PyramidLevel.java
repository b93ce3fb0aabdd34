package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.engine.DeviceImage;
import dev.lensfx.internal.engine.KernelLauncher;
import dev.lensfx.internal.engine.PlaneLayout;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Transfer;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.ConstantTable;
import dev.lensfx.internal.opencl.DeviceMemory;
import dev.lensfx.internal.opencl.NdRange;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The slices of the lens method that share one resolution, and the launches that blur them into a picture. */
final class PyramidLevel implements AutoCloseable {
    static final int TILE_HEIGHT = 8;
    private static final int TILE_WIDTH = 16;
    /**
     * Extra cells on each side of a layer, in whole tiles. That is at least one more than the widest aperture, since a
     * long run also reads the cell past each of its ends.
     */
    private static final int APRON = PlaneLayout.padded(CocSlices.WIDEST + 1);

    /** On a GPU, one slice has too few tiles to be worth a launch. On a CPU, one layer stays in the cache. */
    static final int GPU_BATCH = 4;

    private final Workspace workspace;
    private final KernelLauncher program;
    private final DeviceMemory samples;

    private final Workspace finest;
    private final int level;
    private final Optics optics;
    private final List<CocSlices.Slice> slices;
    private final ConstantTable radii;
    private final PlaneLayout layer;
    private final DeviceMemory present;
    private final DeviceMemory reached;
    private final DeviceMemory needed;

    /** Filled at the finest level only; see kernels/common/lens/tile_classes.cl. */
    private final DeviceMemory classes;

    /** Marks the tiles in which each slice has samples, in which it shows, and in which its layer is read. */
    PyramidLevel(SamplePyramid levels, int level, Optics optics, List<CocSlices.Slice> slices) {
        this.workspace = levels.workspace(level);
        this.finest = levels.workspace(0);
        this.level = level;
        this.program = program(workspace);
        this.samples = levels.at(level);
        this.optics = optics;
        this.slices = slices;
        this.radii = ConstantTable.of(CocSlices.arguments(slices));
        this.layer = new PlaneLayout(
                PlaneLayout.padded(workspace.shape().width()) + 2 * APRON,
                PlaneLayout.padded(workspace.shape().height()) + 2 * APRON);
        NdRange tiles = new NdRange(layer.width() / TILE_WIDTH, layer.height() / TILE_HEIGHT, 8, 8);
        long bytes = (long) Long.BYTES * tiles.width() * tiles.height();
        this.present = workspace.buffer(bytes);
        this.reached = workspace.buffer(bytes);
        this.needed = workspace.buffer(bytes);
        this.classes = workspace.buffer(bytes / 2);
        ConstantTable reaching = reaching(optics.aperture(), slices);
        markTiles(tiles.width() * tiles.height());
        Region wanted = workspace.wanted();
        int[] shown = {APRON + wanted.x(), APRON + wanted.y(), wanted.width(), wanted.height()};
        int[] all = {0, 0, layer.width(), layer.height()};
        program.launch("dilate_tile_marks", tiles, layer.argument(), present, reaching, shown, reached);
        if (level == 0) {
            program.launch(
                    "classify_tiles",
                    tiles,
                    layer.argument(),
                    shown,
                    countBehind() - 1,
                    optics.fringe() == 0,
                    reached,
                    classes);
        }
        program.launch("dilate_tile_marks", tiles, layer.argument(), reached, reaching, all, needed);
    }

    private void markTiles(int count) {

        if (workspace.lanes() == TILE_WIDTH) {
            program.launch("mark_tiles", layerTiles(), layer.argument(), samples, radii, slices.size(), present);
            return;
        }
        try (DeviceMemory columns = workspace.buffer((long) Long.BYTES * TILE_WIDTH * count)) {
            program.launch("mark_tiles", layerTiles(), layer.argument(), samples, radii, slices.size(), columns);
            program.launch("join_marks", new NdRange(count, 1, 64, 1), count, columns, present);
        }
    }

    private NdRange layerTiles() {
        return program.grid(layer.width(), layer.height() / TILE_HEIGHT);
    }

    /**
     * Entry n is a bit mask of the slices whose apertures reach across a gap of n * TILE_HEIGHT cells between two
     * tiles. The kernel reads each pair of ints as a little-endian ulong.
     */
    private static ConstantTable reaching(Aperture aperture, List<CocSlices.Slice> slices) {
        int[] words = new int[2 * APRON / TILE_HEIGHT];
        for (int index = 0; index < slices.size(); index++) {
            int reach = aperture.reach(slices.get(index).cells()) + 1;
            for (int gap = 0; gap * TILE_HEIGHT < reach; gap++) {
                words[2 * gap + index / 32] |= 1 << index % 32;
            }
        }
        return ConstantTable.of(IntBuffer.wrap(words));
    }

    /** All kernels of the lens method. */
    static KernelLauncher program(Workspace workspace) {
        return program(workspace, "lens.cl");
    }

    private static KernelLauncher program(Workspace workspace, String file) {
        return workspace.program(
                file, "TILE_WIDTH=" + TILE_WIDTH, "TILE_HEIGHT=" + TILE_HEIGHT, "APRON=" + APRON, Transfer.MACRO);
    }

    /**
     * Starts a picture of this level, or composites a coarser one over it.
     *
     * @param coarser null for an empty picture
     */
    void upsample(@Nullable DeviceMemory coarser, boolean over, Optics.ChannelGroup group, DeviceMemory picture) {
        int mode = coarser == null ? 0 : over ? 2 : 1;
        // The kernels do not read what they are told is missing, so any buffer will do in its place.
        program.reading(32)
                .launch(
                        "upsample_picture",
                        pictureTiles(),
                        workspace.halved().shape().argument(),
                        coarser == null ? samples : coarser,
                        mode,
                        group.skipped(),
                        level == 0,
                        layer.argument(),
                        classes,
                        picture);
    }

    /** The finished frame, from the finest level's picture and the next level's far and near fields, if it has them. */
    DeviceImage finish(DeviceMemory picture, @Nullable DeviceMemory behind, @Nullable DeviceMemory inFront) {
        return program.reading(64)
                .drawOn(
                        pictureTiles(),
                        "finish_picture",
                        layer.argument(),
                        classes,
                        samples,
                        picture,
                        workspace.halved().shape().argument(),
                        behind != null,
                        behind == null ? samples : behind,
                        inFront != null,
                        inFront == null ? samples : inFront);
    }

    private NdRange pictureTiles() {
        return program.grid(
                workspace.shape().width(), NdRange.ceilDiv(workspace.shape().height(), TILE_HEIGHT));
    }

    /** Lays the slices at or behind the focus over each channel group's picture, from far to near. */
    void drawBehind(List<DeviceMemory> pictures) {
        draw(0, 1, countBehind(), pictures);
    }

    /** Lays the slices in front of the focus over the picture from far to near, or under it from near to far. */
    void drawInFront(boolean under, List<DeviceMemory> pictures) {
        draw(under ? slices.size() - 1 : countBehind(), under ? -1 : 1, slices.size() - countBehind(), pictures);
    }

    private int countBehind() {
        int count = 0;
        while (count < slices.size() && slices.get(count).radius() >= 0) {
            count++;
        }
        return count;
    }

    private void draw(int first, int step, int count, List<DeviceMemory> pictures) {
        long bytes = layer.bytes(workspace.channels() + 3);
        // With vignetting, one slice is already enough work for a launch.
        int most = workspace.usesImages() && optics.catEye() == 0
                ? (int) Math.max(1, Math.min(GPU_BATCH, workspace.limits().allocationBytes() / bytes))
                : 1;
        try (DeviceMemory layers = workspace.buffer(most * bytes)) {
            for (int done = 0; done < count; done += most) {
                int[] batch = {first + done * step, step, Math.min(most, count - done), 0};
                program.launch(
                        "cut_slices", layerTiles(), layer.argument(), samples, radii, batch, present, needed, layers);
                blur(batch, layers, pictures);
            }
        }
    }

    private void blur(int[] batch, DeviceMemory layers, List<DeviceMemory> pictures) {
        NdRange tiles = program.sparse(
                workspace.shape().width(), NdRange.ceilDiv(workspace.shape().height(), TILE_HEIGHT));
        long reads = 0;
        for (int done = 0; done < batch[2]; done++) {
            double cells = slices.get(batch[0] + done * batch[1]).cells();
            // Estimates the reads of a work-item. They are fewer where its rows share long runs of one weight, which
            // takes an evenly bright aperture.
            reads += (long) ((optics.aperture().isEven() && optics.catEye() == 0 ? 16 : 80) * cells * cells);
        }
        KernelLauncher blurring =
                (optics.catEye() == 0 ? program : program(workspace, "lens/cat_eye.cl")).reading(reads);
        List<Optics.ChannelGroup> groups = optics.channelGroups(workspace.channels());
        for (int index = 0; index < groups.size(); index++) {
            Optics.ChannelGroup group = groups.get(index);
            ConstantTable taps = optics.catEye() == 0
                    ? new ApertureTaps(optics.aperture(), slices, group)
                    : new VignettingTaps(optics.aperture(), slices, group, optics.cut(finest.whole(), level));
            List<Object> arguments = new ArrayList<>(List.of(
                    layer.argument(), layers, taps, batch, present, reached, group.skipped(), pictures.get(index)));
            if (optics.catEye() > 0) {
                arguments.add(Optics.axis(finest, level));
            }
            blurring.launch("blur_slices", tiles, arguments.toArray());
        }
    }

    @Override
    public void close() {
        present.close();
        reached.close();
        needed.close();
        classes.close();
    }
}
