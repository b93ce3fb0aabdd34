package dev.lensfx.internal.device;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.pixels.ToneCurve;
import java.nio.Buffer;
import java.nio.FloatBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Moves pictures to and from the device in their stored type, and converts them there. */
public final class Transfer {
    /** A multiple of 255, so that each 8-bit value has an entry of its own. */
    private static final int CURVE_STEPS = 255 * 16;

    /** For a program that includes transfer.cl. */
    public static final String MACRO = "CURVE_STEPS=" + CURVE_STEPS;

    /** An effect whose own program includes transfer.cl, which saves loading a second program. */
    public interface Bundled {
        KernelLauncher program(Workspace workspace);
    }

    private record CurveTable(ToneCurve curve) implements ConstantTable {

        @Override
        public Buffer values() {
            int entries = CURVE_STEPS + 2;
            float[] values = new float[2 * entries + 1];
            values[2 * entries] = (float) (1 / curve.peak());
            for (int index = 0; index < entries; index++) {
                double unit = Math.min(1, (double) index / CURVE_STEPS);
                values[index] = (float) curve.toLinear(unit);
                values[entries + index] = (float) Math.max(0, Math.min(1, curve.toStored(unit * unit * curve.peak())));
            }
            return FloatBuffer.wrap(values);
        }
    }

    private final Workspace workspace;
    private final KernelLauncher program;

    public Transfer(Workspace workspace) {
        this(workspace, program(workspace));
    }

    private Transfer(Workspace workspace, KernelLauncher program) {
        this.workspace = workspace;
        this.program = program;
    }

    /** Uses the first effect's program if that has the transfer kernels in it. */
    static Transfer before(@Nullable Passes first, Workspace workspace) {

        return first instanceof Bundled bundled
                ? new Transfer(workspace, bundled.program(workspace))
                : new Transfer(workspace);
    }

    static KernelLauncher program(Workspace workspace) {
        return workspace.program("transfer.cl", MACRO);
    }

    DeviceMemory upload(Image picture) {
        Region region = workspace.region();
        long pixel = pixelBytes(picture);
        DeviceMemory samples = samplesFor(picture);
        workspace
                .queue()
                .upload(
                        picture.samples(),
                        new CommandQueue.RowLayout(pixel * region.x(), region.y(), pixel * picture.width()),
                        samples,
                        new CommandQueue.RowLayout(0, 0, pixel * rowPixels()),
                        pixel * region.width(),
                        region.height());
        return samples;
    }

    /** A frame in linear light, or else gamma-encoded. */
    public DeviceImage decode(Image picture, boolean linear) {
        DeviceImage frame =
                program.draw("decode", workspace.samples(picture), format(picture, linear), curveOf(picture));
        if (picture.type() != SampleType.FLOAT || linear) {
            return frame;
        }
        try (frame) {
            return relight(frame, picture, false);
        }
    }

    /** To linear light or back, by the picture's curve. Values are clipped to 0..1. */
    DeviceImage relight(DeviceImage frame, Image picture, boolean linear) {
        return program.draw("convert_light", frame, curveOf(picture), linear);
    }

    /**
     * Writes one part of the workspace's region into the target. A float target needs a frame in linear light.
     *
     * @param smoothing the effects that have blurred the frame, after which 8 bits are dithered
     */
    void download(DeviceImage frame, boolean linear, Image source, Image target, Region part, List<Passes> smoothing) {
        Region region = workspace.region();
        Region inFrame = part.moved(-region.x(), -region.y());
        boolean dithers = target.type() == SampleType.UINT8 && !smoothing.isEmpty();
        CocMap blur = dithers && smoothing.size() == 1 ? smoothing.get(0).coc() : null;
        DeviceMemory radii = blur == null ? null : workspace.radii(blur);
        int[] dither = {dithers ? 1 : 0, radii == null ? 0 : 1, region.x(), region.y()};
        // Without radii the kernels do not read them, and any buffer will do.
        Object where = radii == null ? curveOf(target) : radii;
        try (DeviceMemory samples = samplesFor(target)) {
            if (mayLoseBits(source, target)) {
                program.runOn(
                        inFrame,
                        "encode_changes",
                        frame,
                        format(target, linear),
                        curveOf(target),
                        dither,
                        where,
                        workspace.samples(source),
                        samples);
            } else {
                program.runOn(
                        inFrame, "encode", frame, format(target, linear), curveOf(target), dither, where, samples);
            }
            long pixel = pixelBytes(target);
            workspace
                    .queue()
                    .download(
                            samples,
                            new CommandQueue.RowLayout(
                                    pixel * (part.x() - region.x()), part.y() - region.y(), pixel * rowPixels()),
                            target.samples(),
                            new CommandQueue.RowLayout(pixel * part.x(), part.y(), pixel * target.width()),
                            pixel * part.width(),
                            part.height());
        }
    }

    /** Whether an unchanged pixel could come back different. Opaque 8-bit sRGB cannot, and is spared the check. */
    private static boolean mayLoseBits(Image source, Image target) {
        boolean plain = source.type() == SampleType.UINT8
                && !source.hasAlpha()
                && source.metadata().curve().equals(ToneCurve.SRGB);
        return !plain && source.type() == target.type() && source.channels() == target.channels();
    }

    private DeviceMemory samplesFor(Image picture) {
        return workspace.buffer(
                pixelBytes(picture) * rowPixels() * workspace.shape().height());
    }

    private int[] format(Image picture, boolean linear) {
        // The last field is GLOWS in transfer.cl for floats, and CURVED for integers.
        boolean special =
                picture.type() == SampleType.FLOAT ? picture.metadata().hasEmission() : linear;
        return new int[] {picture.type().bytes(), picture.channels(), rowPixels(), special ? 1 : 0};
    }

    private int rowPixels() {
        return PlaneLayout.padded(workspace.shape().width());
    }

    private static long pixelBytes(Image picture) {
        return (long) picture.type().bytes() * picture.channels();
    }

    private static ConstantTable curveOf(Image picture) {
        return new CurveTable(picture.metadata().curve());
    }
}
