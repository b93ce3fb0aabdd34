package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.ConstantTable;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Workspace;
import java.util.ArrayList;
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

    private final Workspace finest;
    private final int level;
    private final KernelLauncher program;
    private final Optics optics;
    private final List<CocSlice> slices;
    private final ConstantTable radii;
    private final TileMarks marks;
    private final @Nullable VaryingGather varying;
    private final List<Optics.ChannelGroup> groups;

    /** The apertures of the slices, for each channel group. */
    private final List<ConstantTable> taps = new ArrayList<>();

    PyramidLevel(SamplePyramid levels, int level, Optics optics, List<CocSlice> slices) {
        this.workspace = levels.workspace(level);
        this.finest = levels.workspace(0);
        this.level = level;
        this.program = LensTiles.program(workspace);
        this.samples = levels.at(level);
        this.optics = optics;
        this.slices = slices;
        this.radii = new ConstantTable.Literal(CocSlices.arguments(slices));
        this.marks = new TileMarks(levels, level, optics, slices, level == 0 && optics.hasOneGroup());
        this.varying =
                optics.varies() && !slices.isEmpty() ? new VaryingGather(levels, level, optics, slices, marks) : null;
        this.groups = optics.channelGroups(workspace.channels());
        for (Optics.ChannelGroup group : groups) {
            taps.add(
                    optics.catEye() == 0
                            ? new ApertureTaps(optics.aperture(), slices, group)
                            : new VignettingTaps(optics.aperture(), slices, group, optics.cut(finest.whole(), level)));
        }
    }

    /** A new field for a band of this level, with the coarser one upsampled into it. */
    BlurredField start(LevelBand band, BlurredField coarser) {
        List<DeviceMemory> pictures = new ArrayList<>();
        for (int group = 0; group < groups.size(); group++) {
            pictures.add(band.workspace().planes(workspace.channels() + 3));
            upsample(band, coarser, group, false, pictures.get(group));
        }
        return new BlurredField(pictures, pictures);
    }

    /** Fills a channel group's picture from a coarser field, or composites that field over it. */
    void upsample(LevelBand band, BlurredField coarser, int group, boolean over, DeviceMemory picture) {
        program.on(band.workspace())
                .reading(32)
                .launch(
                        "upsample_picture",
                        tilesOf(band),
                        workspace.halved().shape().argument(),
                        new int[] {coarser.late().size(), coarser.early().size()},
                        orAnyBuffer(coarser.late(), group),
                        orAnyBuffer(coarser.early(), group),
                        over,
                        groups.get(group).skipped(),
                        marks.layer.argument(),
                        marks.classes,
                        band.top(),
                        picture);
    }

    /** Writes a band of the finished frame, from the finest level's picture and the next level's two fields. */
    void finish(LevelBand band, DeviceMemory picture, BlurredField behind, BlurredField inFront, DeviceImage frame) {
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
                        new int[] {
                            behind.late().size(),
                            behind.early().size(),
                            inFront.late().size(),
                            inFront.early().size()
                        },
                        orAnyBuffer(behind.late(), 0),
                        orAnyBuffer(behind.early(), 0),
                        orAnyBuffer(inFront.late(), 0),
                        orAnyBuffer(inFront.early(), 0),
                        frame);
    }

    /** The kernels do not read what they are told is missing, so any buffer will do in its place. */
    private DeviceMemory orAnyBuffer(List<DeviceMemory> pictures, int group) {
        return pictures.isEmpty() ? samples : pictures.get(group);
    }

    private NdRange tilesOf(LevelBand band) {
        return program.grid(workspace.shape().width(), band.tileRows());
    }

    /** Lays the slices over the pictures, from far to near. Those at either end that no tile needs are left out. */
    void drawAll(LevelBand band, List<DeviceMemory> pictures) {
        long used = marks.slicesIn(band);
        if (used != 0) {
            int first = Long.numberOfTrailingZeros(used);
            draw(band, first, 1, Long.SIZE - Long.numberOfLeadingZeros(used) - first, pictures);
        }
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
        List<DeviceMemory> pictures = start(all, coarser).late();
        coarser.close();
        draw(all, first, step, late, pictures);
        if (late == count) {
            return new BlurredField(pictures, pictures);
        }
        // A fringe rules out halving early, so there is one channel group.
        List<DeviceMemory> before = late == 0 || !finer.marks.hasLights() ? List.of() : List.of(copy(pictures.get(0)));
        draw(all, first + late * step, step, count - late, pictures);
        return new BlurredField(before, pictures);
    }

    private boolean has(CocSlice slice) {
        for (CocSlice own : slices) {
            if (own.radius() == slice.radius()) {
                return true;
            }
        }
        return false;
    }

    private DeviceMemory copy(DeviceMemory picture) {
        DeviceMemory copy = workspace.planes(workspace.channels() + 3);
        program.run("copy_picture", picture, copy);
        return copy;
    }

    private void draw(LevelBand band, int first, int step, int count, List<DeviceMemory> pictures) {
        long bytes = band.layer().bytes(workspace.channels() + 3);
        long room = Math.min(
                workspace.limits().allocationBytes(),
                workspace.usesImages() ? Long.MAX_VALUE : LevelBand.CPU_LAYER_BYTES);
        // With vignetting, one slice is already enough work for a launch.
        int most = optics.isSameEverywhere() ? (int) Math.max(1, Math.min(BATCH, room / bytes)) : 1;
        try (DeviceMemory layers = workspace.buffer(most * bytes)) {
            for (int done = 0; done < count; done += most) {
                int[] batch = {first + done * step, step, Math.min(most, count - done), band.top()};
                cut(band, batch, layers);
                if (varying == null) {
                    blur(band, batch, layers, pictures);
                } else {
                    varying.blur(band, batch, radii, layers, pictures.get(0));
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

    private void blur(LevelBand band, int[] batch, DeviceMemory layers, List<DeviceMemory> pictures) {
        NdRange tiles = program.sparse(workspace.shape().width(), band.tileRows());
        long reads = 0;
        for (int done = 0; done < batch[2]; done++) {
            double cells = slices.get(batch[0] + done * batch[1]).cells();
            // Estimates the reads of a work-item. They are fewer where its rows share long runs of one weight, which
            // takes an evenly bright aperture.
            reads += (long) ((optics.aperture().isEven() && optics.catEye() == 0 ? 16 : 80) * cells * cells);
        }
        KernelLauncher blurring = (optics.catEye() == 0 ? program : LensTiles.program(workspace, "lens/cat_eye.cl"))
                .on(band.workspace())
                .reading(reads);
        for (int index = 0; index < groups.size(); index++) {
            blurring.launch(
                    "blur_slices",
                    tiles,
                    band.layer().argument(),
                    layers,
                    taps.get(index),
                    batch,
                    marks.contents,
                    marks.reached,
                    groups.get(index).skipped(),
                    pictures.get(index),
                    optics.catEye() == 0 ? radii : Optics.axis(finest, level));
        }
    }

    @Override
    public void close() {
        marks.close();
    }
}
