package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.ConstantTable;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Workspace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The slices of the lens method that share one resolution, and the launches that blur them into a picture. */
final class PyramidLevel implements AutoCloseable {
    /**
     * The most slices of one launch. One alone has too few tiles to be worth a launch. A CPU keeps its layers within
     * {@link LevelBand#CPU_LAYER_BYTES} all the same.
     */
    static final int BATCH = 4;

    private final Workspace workspace;
    private final DeviceMemory samples;

    private final KernelLauncher program;
    private final Optics optics;
    private final List<CocSlice> slices;
    private final ConstantTable radii;
    private final TileMarks marks;
    private final @Nullable VaryingGather varying;

    PyramidLevel(SamplePyramid levels, int level, Optics optics, List<CocSlice> slices) {
        this.workspace = levels.workspace(level);

        this.program = LensTiles.program(workspace);
        this.samples = levels.at(level);
        this.optics = optics;
        this.slices = slices;
        this.radii = new ConstantTable.Literal(CocSlices.arguments(slices));
        this.marks = new TileMarks(levels, level, optics, slices);
        this.varying =
                optics.varies() && !slices.isEmpty() ? new VaryingGather(levels, level, optics, slices, marks) : null;
    }

    /** A new picture for a band of this level, with the coarser field upsampled into it. */
    private DeviceMemory start(LevelBand band, BlurredField coarser) {
        DeviceMemory picture = band.workspace().planes(workspace.channels() + 3);
        program.on(band.workspace())
                .reading(32)
                .launch(
                        "upsample_picture",
                        tilesOf(band),
                        workspace.halved().shape().argument(),
                        coarser.present(),
                        orAnyBuffer(coarser.late()),
                        orAnyBuffer(coarser.early()),
                        marks.layer.argument(),
                        marks.classes,
                        band.top(),
                        picture);
        return picture;
    }

    /** Writes a band of the finished frame, from the finest level's slices and the next level's two fields. */
    void finish(LevelBand band, BlurredField behind, BlurredField inFront, DeviceImage frame) {
        try (DeviceMemory picture = start(band, behind)) {
            // The slices at either end that no tile needs are left out.
            long used = marks.slicesIn(band);
            if (used != 0) {
                int first = Long.numberOfTrailingZeros(used);
                draw(band, first, 1, Long.SIZE - Long.numberOfLeadingZeros(used) - first, picture);
            }
            program.reading(64)
                    .launch(
                            "finish_picture",
                            tilesOf(band),
                            marks.layer.argument(),
                            marks.classes,
                            samples,
                            band.workspace().shape().argument(),
                            band.top(),
                            picture,
                            workspace.halved().shape().argument(),
                            behind.present(),
                            inFront.present(),
                            orAnyBuffer(behind.late()),
                            orAnyBuffer(behind.early()),
                            orAnyBuffer(inFront.late()),
                            orAnyBuffer(inFront.early()),
                            frame);
        }
    }

    /** The kernels do not read what they are told is missing, so any buffer will do in its place. */
    private DeviceMemory orAnyBuffer(@Nullable DeviceMemory picture) {
        return picture == null ? samples : picture;
    }

    private NdRange tilesOf(LevelBand band) {
        return program.grid(workspace.shape().width(), band.tileRows());
    }

    /**
     * Takes the far or the near field from the coarser level to this one, and adds the slices on that side, from the
     * outside towards the focus. Closes the coarser field.
     */
    BlurredField extend(BlurredField coarser, boolean inFront, PyramidLevel finer) {
        int behind = CocSlices.countBehind(slices);
        int count = inFront ? slices.size() - behind : behind;
        if (count == 0) {
            return coarser;
        }
        int first = inFront ? slices.size() - 1 : 0;
        int step = inFront ? -1 : 1;
        int late = 0;
        while (late < count && !finer.has(slices.get(first + late * step))) {
            late++;
        }
        LevelBand all = LevelBand.allOf(workspace);
        DeviceMemory picture = start(all, coarser);
        coarser.close();
        draw(all, first, step, late, picture);
        if (late == count) {
            return new BlurredField(picture, picture);
        }
        DeviceMemory before = late == 0 || !finer.marks.hasLights() ? null : copy(picture);
        draw(all, first + late * step, step, count - late, picture);
        return new BlurredField(before, picture);
    }

    private boolean has(CocSlice slice) {
        return slices.stream().anyMatch(own -> own.radius() == slice.radius());
    }

    private DeviceMemory copy(DeviceMemory picture) {
        DeviceMemory copy = workspace.planes(workspace.channels() + 3);
        program.run("copy_picture", picture, copy);
        return copy;
    }

    private void draw(LevelBand band, int first, int step, int count, DeviceMemory picture) {
        long bytes = band.layer().bytes(workspace.channels() + 3);
        long room = Math.min(
                workspace.limits().allocationBytes(),
                workspace.usesImages() ? Long.MAX_VALUE : LevelBand.CPU_LAYER_BYTES);
        // With a bokeh that varies, one slice is already enough work for a launch.
        int most = varying == null ? (int) Math.max(1, Math.min(BATCH, room / bytes)) : 1;
        try (DeviceMemory layers = workspace.buffer(most * bytes)) {
            for (int done = 0; done < count; done += most) {
                int[] batch = {first + done * step, step, Math.min(most, count - done), band.top()};
                cut(band, batch, layers);
                if (varying == null) {
                    blur(band, batch, layers, picture);
                } else {
                    varying.blur(band, batch, radii, layers, picture);
                }
            }
        }
    }

    private void cut(LevelBand band, int[] batch, DeviceMemory layers) {
        int reach = 0;
        for (int done = 0; done < batch[2]; done++) {
            reach = Math.max(reach, marks.reachOf(batch[0] + done * batch[1]));
        }
        int unreadRows = (LensTiles.APRON - reach) / LensTiles.TILE_HEIGHT;
        PlaneLayout layer = band.layer();
        program.launch(
                "cut_slices",
                program.grid(layer.width(), layer.height() / LensTiles.TILE_HEIGHT - 2 * unreadRows),
                layer.argument(),
                samples,
                radii,
                batch,
                unreadRows,
                marks.contents,
                marks.needed,
                layers);
    }

    private void blur(LevelBand band, int[] batch, DeviceMemory layers, DeviceMemory picture) {
        NdRange tiles = program.sparse(workspace.shape().width(), band.tileRows());
        long reads = 0;
        for (int done = 0; done < batch[2]; done++) {
            double cells = slices.get(batch[0] + done * batch[1]).cells();
            // Estimates the reads of a work-item. They are fewer where its rows share long runs of one weight, which
            // takes an evenly bright aperture.
            reads += (long) ((optics.aperture().isEven() ? 16 : 80) * cells * cells);
        }
        program.on(band.workspace())
                .reading(reads)
                .launch(
                        "blur_slices",
                        tiles,
                        band.layer().argument(),
                        layers,
                        new ApertureTaps(optics.aperture(), slices),
                        batch,
                        marks.contents,
                        marks.reached,
                        picture,
                        radii);
    }

    @Override
    public void close() {
        marks.close();
    }
}
