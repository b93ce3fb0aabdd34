package dev.lensfx.internal.lens;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.setting.SettingValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A real lens on a camera: what a light opens into, by its blur radius, its place in the frame and its colour. Each
 * shape is centred and has all its light, so there is no distortion, and no dark corner.
 */
final class TracedLens {
    /** Lights are traced at so many places from the centre to the corner. */
    static final int FIELDS = 13;

    /**
     * A real lens has a spot even in focus, and the photo must stay sharp there. So below this defocus, as a share of
     * the distance to the sensor, the bokeh keeps its shape and shrinks to a point. It also keeps it above the second.
     */
    private static final double LEAST_DEFOCUS = 0.02;

    private static final double MOST_DEFOCUS = 0.25;

    /** In radii of the thin lens. A wider bokeh is scaled down, since the widest sets the resolution for all. */
    private static final double WIDEST = 2.6;

    /** A place that gets less than this share of the centre's light lies outside the lens's circle. */
    private static final double LEAST_LIGHT = 0.08;

    /**
     * All that the bokeh depends on. Lengths are the table's.
     *
     * @param opening the stop's share of its open radius
     * @param vergence 1 over the distance in focus
     * @param pixel a pixel's width on the sensor
     * @param corner its distance from the sensor's centre
     */
    record CameraSetup(LensTable table, double opening, double vergence, double pixel, double corner) {}

    private final RayTracer tracer;
    private final CameraSetup setup;
    private final double sensor;
    private final Map<Double, List<List<RayFan>>> fans = new ConcurrentHashMap<>();
    private final double extentBehind;
    private final double extentInFront;

    /** The values' focal length scales the lens, and their f-number closes it. */
    TracedLens(RayTracer tracer, SettingValues values, double focusMetres, CocMap blur) {
        double scale = tracer.focalLength() / values.getOr(DepthSettings.FOCAL_LENGTH, tracer.focalLength());
        double pixel = scale * values.get(DepthSettings.SENSOR_WIDTH) / Math.max(blur.width(), blur.height());
        double portrait =
                DepthSettings.portraitMetres(tracer.focalLength() / scale, values.get(DepthSettings.SENSOR_WIDTH));
        this.tracer = tracer;
        this.setup = new CameraSetup(
                tracer.table(),
                Math.min(1, tracer.fNumber() / values.getOr(DepthSettings.F_NUMBER, tracer.fNumber())),
                Math.min(
                        0.4 / tracer.focalLength(),
                        1 / (1000 * scale * (Double.isNaN(focusMetres) ? portrait : focusMetres))),
                pixel,
                pixel * Math.hypot(blur.width(), blur.height()) / 2);
        this.sensor = tracer.sensorFor(setup.vergence(), setup.opening());
        this.extentBehind = blur.max() > 0 ? widest(1e-9, blur.max()) : 1;
        this.extentInFront = blur.min() < 0 ? widest(-1e-9, blur.min()) : 1;
    }

    private double widest(double... radii) {
        double most = Arrays.stream(radii)
                .parallel()
                .mapToObj(this::fansAt)
                .flatMap(List::stream)
                .flatMap(List::stream)
                .mapToDouble(RayFan::extent)
                .max()
                .orElse(1);
        return Math.max(0.5, Math.min(WIDEST, most));
    }

    double opening() {
        return setup.opening();
    }

    /** How far the bokeh reaches on this side of the focus, in radii of the thin lens. */
    double extent(double radius) {
        return radius > 0 ? extentBehind : extentInFront;
    }

    /**
     * For each field and each colour, in radii of the thin lens. {@code radius} is that lens's, signed and in pixels.
     */
    List<List<RayFan>> fansAt(double radius) {
        double pupil = tracer.focalLength() / (2 * tracer.fNumber()) * setup.opening();
        double defocus = Math.max(LEAST_DEFOCUS, Math.min(MOST_DEFOCUS, Math.abs(radius) * setup.pixel() / pupil));
        return fans.computeIfAbsent(radius > 0 ? defocus : -defocus, signed -> trace(signed, defocus * pupil));
    }

    /** Outside the lens's circle, the last field that gets light holds. */
    private List<List<RayFan>> trace(double defocus, double thinRadius) {
        double breathing = (1 - tracer.focalLength() * setup.vergence()) / tracer.focalLength();
        List<List<RayFan>> fields = new ArrayList<>();
        double centreArea = 0;
        while (fields.size() < FIELDS) {
            double tangent = breathing * setup.corner() * fields.size() / (FIELDS - 1);
            RayFan.PointLight light = new RayFan.PointLight(
                    tracer, tangent, setup.vergence() - defocus * breathing, setup.opening(), sensor);
            RayFan.PupilBox box = light.box();
            if (box == null || box.area() < 2 * LEAST_LIGHT * centreArea || Double.isNaN(sensor)) {
                break;
            }
            centreArea = fields.isEmpty() ? box.area() : centreArea;
            List<RayFan> colours = IntStream.range(0, 3)
                    .mapToObj(colour -> new RayFan(light, box, colour))
                    .toList();
            double centre = colours.get(RayTracer.GREEN).centroid();
            colours.forEach(fan -> fan.place(centre, 1 / thinRadius));
            fields.add(colours);
        }
        if (fields.isEmpty()) {
            throw new LensFxException("no light passes this lens from so close; focus farther away");
        }
        fields.addAll(Collections.nCopies(FIELDS - fields.size(), fields.get(fields.size() - 1)));
        return fields;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TracedLens lens
                && setup.equals(lens.setup)
                && extentBehind == lens.extentBehind
                && extentInFront == lens.extentInFront;
    }

    @Override
    public int hashCode() {
        return setup.hashCode();
    }
}
