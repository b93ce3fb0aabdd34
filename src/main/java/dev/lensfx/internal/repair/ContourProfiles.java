package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Pixels;

/**
 * The picture's colours along the normals of a {@link Contour}. Each point has a profile of samples, from the near side
 * to the far side. Colours are in 8-bit levels.
 */
final class ContourProfiles {
    /** The true outline is looked for at this many offsets, which are centred on the contour. */
    static final int OFFSETS = 15;

    /** The distance between two offsets, in edge widths. */
    static final float SPACING = 0.125f;

    /** The strength of an edge where there is only noise. */
    static final float NO_EDGE = 4.6f;

    /** The values in a profile. A gradient needs one more sample at each end. */
    private static final int STRIDE = 3 * (OFFSETS + 2);

    /** The squared gradient of noise. */
    private static final float NOISE = 30;

    /** Strength levels off towards this, so that a bold stripe on the subject does not beat its fainter outline. */
    private static final float STRONGEST = 30;

    /**
     * An offset's strength is divided by up to 1 + this, if the colours just inside it change along the contour. They
     * are then probably background, which would stay as sharp shards.
     */
    private static final float SHARD_PENALTY = 1.5f;

    /** The squared change at which half of that penalty applies. */
    private static final float SHARD_CHANGE = 1000;

    /** That change is a running sum from the inside outwards, which decays by this factor at each offset. */
    private static final float SHARD_DECAY = 0.6f;

    /** The subject's own texture hides shards. It offsets the background's by this factor. */
    private static final float SUBJECT_TEXTURE = 1.5f;

    private final Contour contour;
    private final float edgeWidth;
    private final float[] samples;

    /** @param guide the picture as a {@link GuideImage}, in its own size */
    ContourProfiles(Contour contour, EdgeLayers edges, Image guide) {
        this.contour = contour;
        this.edgeWidth = (float) edges.edgeWidth;
        this.samples = new float[contour.length() * STRIDE];
        byte[] rgb = (byte[]) Pixels.array(guide);
        float scaleX = (float) guide.width() / edges.width;
        float scaleY = (float) guide.height() / edges.height;
        int lastColumn = guide.width() - 1;
        int lastRow = guide.height() - 1;
        int row = 3 * guide.width();
        for (int point = 0, next = 0; point < contour.length(); point++) {
            for (int offset = -1; offset <= OFFSETS; offset++) {
                float distance = distanceOf(offset) * edgeWidth;
                float x = (contour.x[point] + distance * contour.normalX[point] + 0.5f) * scaleX - 0.5f;
                float y = (contour.y[point] + distance * contour.normalY[point] + 0.5f) * scaleY - 0.5f;
                x = x < 0 ? 0 : x > lastColumn ? lastColumn : x;
                y = y < 0 ? 0 : y > lastRow ? lastRow : y;
                int right = x < lastColumn ? 3 : 0;
                int below = y < lastRow ? row : 0;
                float across = x - (int) x;
                float down = y - (int) y;
                for (int at = ((int) y) * row + 3 * ((int) x), end = at + 3; at < end; at++) {
                    float upper = (rgb[at] & 255) * (1 - across) + (rgb[at + right] & 255) * across;
                    float lower = (rgb[at + below] & 255) * (1 - across) + (rgb[at + below + right] & 255) * across;
                    samples[next++] = upper + down * (lower - upper);
                }
            }
        }
    }

    /** From the contour towards the far side, in edge widths. */
    static float distanceOf(float offset) {
        return (offset - (OFFSETS - 1) / 2f) * SPACING;
    }

    /** For each point and then each offset, the strength of a colour edge that runs along the contour there. */
    float[] edgeStrengths() {
        float[] strengths = new float[contour.length() * OFFSETS];
        float spacing = SPACING * edgeWidth;
        for (int point = 0, next = 0; point < contour.length(); point++) {
            int before = (contour.clamp(point - 1) - point) * STRIDE;
            int after = (contour.clamp(point + 1) - point) * STRIDE;
            float inside = 0;
            float previous = 0;
            for (int offset = 0, at = point * STRIDE + 3; offset < OFFSETS; offset++) {
                float across = NOISE;
                float along = 0;
                for (int end = at + 3; at < end; at++) {
                    float normal = samples[at + 3] - samples[at - 3];
                    float tangent = samples[at + after] - samples[at + before];
                    across += normal * normal;
                    along += tangent * tangent;
                }
                if (offset == 0) {
                    previous = along;
                    inside = along / (1 - SHARD_DECAY);
                }
                // The gradient across the contour, times the cosine of the whole gradient's angle to the normal.
                float strength = across / (float) Math.sqrt(across + along * spacing * spacing);
                strengths[next++] = strength
                        / ((1 + strength / STRONGEST) * (1 + SHARD_PENALTY * inside / (inside + SHARD_CHANGE)));
                inside = SHARD_DECAY * inside + previous;
                previous = along;
            }
        }
        return strengths;
    }

    /** For each point, by how many levels the background changes more along the contour than the subject does. */
    float[] clutter() {
        float[] changes = new float[contour.length()];
        int reach = (int) edgeWidth;
        for (int point = 0; point < changes.length; point++) {
            int before = contour.clamp(point - reach) * STRIDE;
            int after = contour.clamp(point + reach) * STRIDE;
            for (int near = 0, far = STRIDE - 3; near < 3; near++, far++) {
                changes[point] += (Math.abs(samples[before + far] - samples[after + far])
                                - SUBJECT_TEXTURE * Math.abs(samples[before + near] - samples[after + near]))
                        / 3;
            }
        }
        return MovingAverage.of(MovingAverage.of(changes, 4 * reach), 4 * reach);
    }
}
