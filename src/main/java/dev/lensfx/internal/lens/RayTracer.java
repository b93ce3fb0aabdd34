package dev.lensfx.internal.lens;

import dev.lensfx.LensFxException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Traces rays through a lens's spherical surfaces (Welford, Aberrations of Optical Systems, chapter 4). Lengths are the
 * table's. z runs along the axis from the first surface towards the sensor, and a light lies in the plane y = 0.
 */
public final class RayTracer {
    /** Of red, green and blue, in nanometres. */
    private static final double[] WAVELENGTHS = {610, 546, 460};

    static final int GREEN = 1;

    /** Rays along a radius of the pupil, for focusing. */
    private static final int FOCUS_RAYS = 200;

    private final LensTable table;
    private final int stop;
    private final double[] vertices;
    private final double[] curvatures;
    private final double[] halves;

    /** For each colour and each surface, the index before it over the index behind it. */
    private final double[][] ratios;

    private final double focalLength;
    private final double pupilPlace;
    private final double pupilRadius;

    /** Where a ray has ended. A tracer fills it in, so that no ray allocates. */
    static final class Ray {
        /** Where it crosses z = 0 if its last leg is extended, and how far it moves aside for each unit of z. */
        double x;

        double y;
        double slopeX;
        double slopeY;

        /** Where it has passed the stop, in radii of the open stop. */
        double stopX;

        double stopY;

        /** How far inside the tightest rim it has passed, in radii of that rim. Below 0 it is blocked. */
        double margin;
    }

    /** Throws if the lens forms no picture. {@code name} is for that message. */
    public RayTracer(LensTable table, String name) {
        List<LensTable.Surface> surfaces = table.surfaces();
        this.table = table;
        this.stop = IntStream.range(0, surfaces.size())
                .filter(at -> surfaces.get(at).radius() == 0)
                .findFirst()
                .orElseThrow();
        this.vertices = new double[surfaces.size()];
        Arrays.setAll(
                vertices,
                at -> at == 0 ? 0 : vertices[at - 1] + surfaces.get(at - 1).thickness());
        this.curvatures =
                surfaces.stream().mapToDouble(LensTable.Surface::curvature).toArray();
        this.halves =
                surfaces.stream().mapToDouble(surface -> surface.diameter() / 2).toArray();
        this.ratios = Arrays.stream(WAVELENGTHS)
                .mapToObj(colour -> IntStream.range(0, surfaces.size())
                        .mapToDouble(at -> (at == 0 ? 1 : surfaces.get(at - 1).indexAt(colour))
                                / surfaces.get(at).indexAt(colour))
                        .toArray())
                .toArray(double[][]::new);
        this.focalLength = -1 / paraxial(1, 0, surfaces.size())[1];
        double parallel = paraxial(1, 0, stop)[0];
        this.pupilPlace = paraxial(0, 1, stop)[0] / parallel;
        this.pupilRadius = Math.abs(halves[stop] / parallel);
        if (!(focalLength > 0 && focalLength < 1e5 && Double.isFinite(pupilRadius))) {
            throw new LensFxException("no light focuses through " + name + ": its surfaces do not make it converge");
        }
        if (!(sensorFor(0, 1) > vertices[vertices.length - 1])) {
            throw new LensFxException(
                    "no light focuses through " + name + ": its rays are blocked, or meet inside the lens");
        }
    }

    public static RayTracer named(String name) {
        return new RayTracer(LensTable.named(name), name);
    }

    public LensTable table() {
        return table;
    }

    public double focalLength() {
        return focalLength;
    }

    /** Wide open. */
    public double fNumber() {
        return focalLength / (2 * pupilRadius);
    }

    /** The height and the slope of a ray near the axis, at this surface. */
    private double[] paraxial(double startHeight, double startSlope, int surface) {
        double height = startHeight;
        double slope = startSlope;
        double before = 1;
        for (LensTable.Surface next : table.surfaces().subList(0, surface)) {
            slope = (before * slope - height * (next.index() - before) * next.curvature()) / next.index();
            height += slope * next.thickness();
            before = next.index();
        }
        return new double[] {height, slope};
    }

    /** The z of the plane in which a light on the axis makes the smallest spot; NaN if none of its rays passes. */
    double sensorFor(double vergence, double opening) {
        Ray ray = new Ray();
        double along = 0;
        double squares = 0;
        for (int step = 1; step <= FOCUS_RAYS; step++) {
            // A ray stands for a ring, whose area grows with its radius.
            if (trace(0, vergence, 1.3 * opening * step / FOCUS_RAYS, 0, GREEN, opening, ray) && ray.margin >= 0) {
                along += step * ray.x * ray.slopeX;
                squares += step * ray.slopeX * ray.slopeX;
            }
        }
        return -along / squares;
    }

    /**
     * Traces one ray from a light, without stopping at rims. Returns false if it misses a sphere or is reflected.
     *
     * @param tangent of the angle at which the entrance pupil's centre sees the light
     * @param vergence 1 over the light's distance from the entrance pupil
     * @param pupilX where it crosses the entrance pupil's plane, in radii of that pupil, with {@code pupilY}
     * @param opening the stop's share of its open radius
     */
    boolean trace(double tangent, double vergence, double pupilX, double pupilY, int colour, double opening, Ray ray) {
        double x = pupilX * pupilRadius;
        double y = pupilY * pupilRadius;
        double z = pupilPlace;
        double wayX = x * vergence - tangent;
        double wayY = y * vergence;
        double wayZ = 1 / Math.sqrt(wayX * wayX + wayY * wayY + 1);
        wayX *= wayZ;
        wayY *= wayZ;
        double farthest = 0;
        for (int at = 0; at < vertices.length; at++) {
            double curvature = curvatures[at];
            double toVertex = (vertices[at] - z) / wayZ;
            x += wayX * toVertex;
            y += wayY * toVertex;
            double f = curvature * (x * x + y * y);
            double g = wayZ - curvature * (x * wayX + y * wayY);
            double cosine = Math.sqrt(g * g - curvature * f);
            double toSphere = f / (g + cosine);
            x += wayX * toSphere;
            y += wayY * toSphere;
            z = vertices[at] + wayZ * toSphere;
            double ratio = ratios[colour][at];
            double bend = Math.sqrt(1 - ratio * ratio * (1 - cosine * cosine)) - ratio * cosine;
            wayX = ratio * wayX - bend * curvature * x;
            wayY = ratio * wayY - bend * curvature * y;
            wayZ = ratio * wayZ + bend * (1 - curvature * (z - vertices[at]));
            if (!(wayZ > 0)) {
                return false;
            }
            double rim = at == stop ? opening * halves[at] : halves[at];
            double outwards = (x * x + y * y) / (rim * rim);
            farthest = outwards > farthest ? outwards : farthest;
            if (at == stop) {
                ray.stopX = x / halves[at];
                ray.stopY = y / halves[at];
            }
        }
        ray.slopeX = wayX / wayZ;
        ray.slopeY = wayY / wayZ;
        ray.x = x - ray.slopeX * z;
        ray.y = y - ray.slopeY * z;
        ray.margin = 1 - Math.sqrt(farthest);
        return true;
    }
}
