package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DepthOfFieldPasses;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.SideColours;
import dev.lensfx.internal.device.Transfer;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The lens method, a layered depth of field (Kraus and Strengert, 2007): the picture is cut into slices by its circle
 * of confusion, each slice is convolved with the aperture, and the slices are composited from back to front.
 */
public final class LensPasses implements DepthOfFieldPasses, Transfer.Bundled {
    private final CocMap blur;
    private final SettingValues values;
    private final Optics optics;
    private final AutoOrNumber highlights;

    /** Null without grain, and for automatic grain until the picture's noise has been measured. */
    private final @Nullable NoiseProfile noise;

    /** Null until automatic highlights have been fitted to a picture. */
    private final @Nullable ClippedLightPasses clippedLight;

    private final Function<Image, ClippedLightEstimator> lights;

    private LensPasses(
            CocMap blur,
            SettingValues values,
            Optics optics,
            @Nullable NoiseProfile noise,
            @Nullable ClippedLightPasses clippedLight,
            Function<Image, ClippedLightEstimator> lights) {
        this.lights = lights;
        this.clippedLight = clippedLight;
        this.blur = blur;
        this.values = values;
        this.optics = optics;
        this.highlights = values.get(Highlights.AMOUNT);
        this.noise = noise;
    }

    /** {@code shape} takes the place of the blades. */
    public static LensPasses of(CocMap blur, SettingValues values, @Nullable AperturePicture shape) {
        return of(blur, values, shape, null, Double.NaN);
    }

    /** Through a real lens that is focused at so many metres; at NaN, it is focused for a portrait. */
    public static LensPasses of(
            CocMap blur,
            SettingValues values,
            @Nullable AperturePicture shape,
            @Nullable RayTracer lens,
            double metres) {
        double grain = values.get(Grain.AMOUNT).number();
        return new LensPasses(
                blur,
                values,
                Optics.of(values, shape, lens == null ? null : new TracedLens(lens, values, metres, blur)),
                grain == 0 ? null : NoiseProfile.even(grain),
                null,
                ClippedLightEstimator::new);
    }

    public AutoOrNumber highlights() {
        return highlights;
    }

    /** Takes automatic highlights from an estimate that is under way, if there is one. */
    public LensPasses with(@Nullable PendingLights pending) {
        return pending == null ? this : new LensPasses(blur, values, optics, noise, clippedLight, pending::in);
    }

    /** For an HDR picture, which states how bright its lights are. */
    public LensPasses withoutHighlights() {
        return new LensPasses(
                blur, values.with(Highlights.AMOUNT, AutoOrNumber.OFF), optics, noise, clippedLight, lights);
    }

    /** For data that is blurred along with a photo, such as its gain map. Grain belongs in the photo alone. */
    public LensPasses withoutGrain() {
        return new LensPasses(blur, values.with(Grain.AMOUNT, AutoOrNumber.OFF), optics, null, clippedLight, lights);
    }

    /** For a video whose stored pixels are shown so many times as wide as they are tall. */
    public LensPasses forPixelAspect(double aspect) {
        return new LensPasses(blur, values, optics.forPixelAspect(aspect), noise, clippedLight, lights);
    }

    /**
     * With a frame's own grain pattern. A preview at {@code scale} gets weaker grain, as downscaling averages noise.
     */
    public LensPasses forFrame(int seed, double scale) {
        return new LensPasses(
                blur,
                values.with(Grain.SEED, seed),
                optics,
                noise == null ? null : noise.times(scale),
                clippedLight,
                lights);
    }

    @Override
    public Passes fittedTo(Image source) {
        return new LensPasses(
                blur,
                values,
                optics,
                noise == null && values.get(Grain.AMOUNT).isAuto() ? NoiseProfile.in(source) : noise,
                highlights.isAuto() && clippedLight == null
                        ? new ClippedLightPasses(lights.apply(source), blur)
                        : clippedLight,
                lights);
    }

    /** A picture that goes all the way round has no centre, and so no cat's eye. */
    @Override
    public Passes in(Pane pane) {
        CocMap part = pane.of(blur);
        return new LensPasses(
                part,
                values,
                pane.margin() == 0 ? optics : optics.withoutCentre(),
                noise,
                clippedLight == null ? null : new ClippedLightPasses(new ClippedLightEstimator(pane.picture()), part),
                lights);
    }

    @Override
    public CocMap coc() {
        return blur;
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        if (blur.largestRadius() == 0) {
            return input;
        }
        if (noise == null) {
            return boostAndBlur(workspace, input);
        }
        try (DeviceImage blurred = boostAndBlur(workspace, input)) {
            return new Grain(noise, values.get(Grain.SEED)).addTo(workspace, blurred, blur);
        }
    }

    private DeviceImage boostAndBlur(Workspace workspace, DeviceImage input) {
        try (SoftEdgeSplitter soft = SoftEdgeSplitter.of(workspace, blur)) {
            if (highlights.isOff()) {
                return blur(workspace, input, soft);
            }

            try (DeviceImage boosted = highlights.isAuto()
                    ? Objects.requireNonNull(clippedLight).render(workspace, input)
                    : Highlights.boost(workspace, input, workspace.radii(blur), highlights.number())) {
                workspace.moveOn(input, boosted);
                return blur(workspace, boosted, soft);
            }
        }
    }

    @Override
    public boolean splitsSoftEdges() {
        return true;
    }

    /**
     * The sum of what the aperture, the upsampling, the inpainting or edge splitting, and the highlights read. The
     * search for lights may reach farther than the aperture, and does not depend on the inpainting.
     */
    @Override
    public int reach(Region whole) {
        int blurred = (int) Math.ceil(Math.max(blur.max() * optics.extent(1), -blur.min() * optics.extent(-1)))
                + (5 << SliceCompositor.coarsestLevel(slices()));
        int splitting = Math.max(4, SideColours.reach(SoftEdgeSplitter.levels(blur)));
        int inpainting = (3 << SamplePyramid.inpaintLevels(blur.min())) + 4;
        // Lights are found for whole tiles, which cover one more pixel than is kept. Dithering adds that one again.
        int lights = LensTiles.LIGHT_REACH * earlyCell() + splitting - 1;
        return Math.max(blurred + Math.max(inpainting, splitting), lights)
                + (highlights.number() == 0 ? 0 : Highlights.reach(whole) + 2);
    }

    @Override
    public int alignment() {
        int levels = Math.max(SliceCompositor.coarsestLevel(slices()), SamplePyramid.inpaintLevels(blur.min()));
        // Tiles that halve early read the next level, whose tiles must lie as in the whole picture to round alike.
        int cell = earlyCell();
        int tile = cell == 0 ? 0 : LensTiles.TILE_WIDTH * Math.max(2, cell);
        // No tile of any level may lie between more than four of a varying bokeh's nodes.
        tile = Math.max(tile, optics.varies() ? LensTiles.TILE_WIDTH << SliceCompositor.coarsestLevel(slices()) : 0);
        return Math.max(1 << Math.max(SoftEdgeSplitter.levels(blur), levels), tile);
    }

    /** The size in pixels of a cell of the coarsest level that looks for lights; 0 if none does. */
    private int earlyCell() {
        int cell = 0;
        for (CocSlice slice : slices()) {
            cell = slice.halvesEarly() ? Math.max(cell, 1 << slice.level()) : cell;
        }
        return cell;
    }

    private List<CocSlice> slices() {
        return CocSlices.between(blur.min(), blur.max(), optics, Math.max(blur.width(), blur.height()));
    }

    private DeviceImage blur(Workspace workspace, DeviceImage input, @Nullable SoftEdgeSplitter soft) {
        List<CocSlice> slices = slices();
        try (SamplePyramid samples = new SamplePyramid(
                workspace,
                input,
                workspace.radii(blur),
                soft,
                SliceCompositor.coarsestLevel(slices),
                SamplePyramid.inpaintLevels(blur.min()))) {
            return new SliceCompositor(samples, optics, slices).render();
        }
    }

    @Override
    public KernelLauncher program(Workspace workspace) {
        return LensTiles.program(workspace);
    }

    @Override
    public boolean keepsEmission() {
        return values.get(Grain.AMOUNT).isOff();
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        // A GPU blurs several slices in one launch, and each further one needs a layer with its apron.
        int batched = usesImages && !optics.varies() ? 9 * (PyramidLevel.BATCH - 1) : 0;
        return 10 * channels
                + 13
                + (earlyCell() > 0 ? 3 : 0)
                + batched
                + SoftEdgeSplitter.planes(blur, channels)
                + (optics.varies() ? nodePlanes() : 0)
                + (highlights.isAuto() ? channels : highlights.isOff() ? 0 : 8 * channels);
    }

    private int nodePlanes() {
        return slices().stream()
                .mapToInt(slice -> VaryingGather.planes(optics, slice, blur.width(), blur.height()))
                .max()
                .orElse(0);
    }
}
