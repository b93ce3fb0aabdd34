package dev.lensfx.internal.engine;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.opencl.Memory;
import dev.lensfx.internal.opencl.Queue;
import dev.lensfx.internal.opencl.Table;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.ToneCurve;
import java.nio.Buffer;
import java.nio.FloatBuffer;
import java.util.List;

/** Moves pictures to and from the device in their stored type, and converts them there. */
public final class Transfer {
    /** A multiple of 255, so that each 8-bit value has an entry of its own. */
    private static final int CURVE_STEPS = 255 * 16;

    /** For a program that includes transfer.cl. */
    public static final String MACRO = "CURVE_STEPS=" + CURVE_STEPS;

    private record CurveTable(ToneCurve curve) implements Table {
        @Override
        public Object key() {
            return curve;
        }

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

    private final Workspace work;
    private final Program program;

    public Transfer(Workspace work) {
        this(work, program(work));
    }

    public Transfer(Workspace work, Program program) {
        this.work = work;
        this.program = program;
    }

    static Program program(Workspace work) {
        return work.program("transfer.cl", MACRO);
    }

    Memory upload(Image picture) {
        Region region = work.region();
        long pixel = pixelBytes(picture);
        Memory samples = samplesFor(picture);
        work.queue()
                .upload(
                        Pixels.samples(picture),
                        new Queue.Rows(pixel * region.x(), region.y(), pixel * picture.width()),
                        samples,
                        new Queue.Rows(0, 0, pixel * rowPixels()),
                        pixel * region.width(),
                        region.height());
        return samples;
    }

    /** A frame in linear light, or else gamma-encoded. */
    public Frame decode(Image picture, boolean linear) {
        Frame frame = program.draw("decode", work.samples(picture), format(picture, linear), curveOf(picture));
        if (picture.type() != SampleType.FLOAT || linear) {
            return frame;
        }
        try (frame) {
            return relight(frame, picture, false);
        }
    }

    /** To linear light or back, by the picture's curve. Values are clipped to 0..1. */
    Frame relight(Frame frame, Image picture, boolean linear) {
        return program.draw("relight", frame, curveOf(picture), linear);
    }

    /**
     * Writes one part of the workspace's region into the target. A float target needs a frame in linear light.
     *
     * @param smoothing the effects that have blurred the frame, after which 8 bits are dithered
     */
    void download(Frame frame, boolean linear, Image source, Image target, Region part, List<Passes> smoothing) {
        Region region = work.region();
        boolean dithers = target.type() == SampleType.UINT8 && !smoothing.isEmpty();
        BlurMap blur = dithers && smoothing.size() == 1 ? smoothing.get(0).blur() : null;
        Memory radii = blur == null ? null : work.radii(blur);
        int[] dither = {dithers ? 1 : 0, radii == null ? 0 : 1, region.x(), region.y()};
        // Without radii the kernels do not read them, and any buffer will do.
        Object where = radii == null ? curveOf(target) : radii;
        try (Memory samples = samplesFor(target)) {
            if (mayLoseBits(source, target)) {
                program.run(
                        "encode_changes",
                        frame,
                        format(target, linear),
                        curveOf(target),
                        dither,
                        where,
                        work.samples(source),
                        samples);
            } else {
                program.run("encode", frame, format(target, linear), curveOf(target), dither, where, samples);
            }
            long pixel = pixelBytes(target);
            work.queue()
                    .download(
                            samples,
                            new Queue.Rows(pixel * (part.x() - region.x()), part.y() - region.y(), pixel * rowPixels()),
                            Pixels.samples(target),
                            new Queue.Rows(pixel * part.x(), part.y(), pixel * target.width()),
                            pixel * part.width(),
                            part.height());
        }
    }

    /** Whether an unchanged pixel could come back different. Opaque 8-bit sRGB cannot, and is spared the check. */
    private static boolean mayLoseBits(Image source, Image target) {
        boolean plain = source.type() == SampleType.UINT8
                && !source.hasAlpha()
                && Pixels.metadata(source).curve().equals(ToneCurve.SRGB);
        return !plain && source.type() == target.type() && source.channels() == target.channels();
    }

    private Memory samplesFor(Image picture) {
        return work.buffer(pixelBytes(picture) * rowPixels() * work.shape().height());
    }

    private int[] format(Image picture, boolean linear) {
        // CURVED or GLOWS.
        boolean special =
                picture.type() == SampleType.FLOAT ? Pixels.metadata(picture).glows() : linear;
        return new int[] {picture.type().bytes(), picture.channels(), rowPixels(), special ? 1 : 0};
    }

    private int rowPixels() {
        return Shape.padded(work.shape().width());
    }

    private static long pixelBytes(Image picture) {
        return (long) picture.type().bytes() * picture.channels();
    }

    private static Table curveOf(Image picture) {
        return new CurveTable(Pixels.metadata(picture).curve());
    }
}
