package dev.lensfx.internal.job.verbs;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Focus;
import dev.lensfx.depth.Matte;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.batch.Frames;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.depth.film.Drift;
import dev.lensfx.internal.depth.film.Film;
import dev.lensfx.internal.pixels.Radii;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Text;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that {@code dof} and {@code coc} share: from a depth map, a mask or a line to each picture's blur map. */
public final class BlurChoices {
    public static final Setting<Length> RADIUS = Measure.of(Radii.RADIUS)
            .described("of the most blurred pixel; 1.25% of the longer side by default")
            .orElse(Length.percent(1.25));

    public static final Setting<Boolean> SEQUENCE =
            Setting.flag("sequence", "hold the first frame's reading, range and focus");

    public static final Setting<Double> SHARP_WITHIN =
            Setting.real("sharp-within", "VALUE", 0, 1e9, "mix: sharp this close to the focus, in its units");

    public static final Setting<Double> BLURRED_BEYOND =
            Setting.real("blurred-beyond", "VALUE", 0, 1e9, "mix: fully blurred from this far");

    static final List<Setting<?>> ZONE = List.of(SHARP_WITHIN, BLURRED_BEYOND);

    public static final List<Setting<?>> LENS =
            List.of(DepthSettings.FOCAL_LENGTH, DepthSettings.F_NUMBER, DepthSettings.SENSOR_WIDTH);

    static final List<Setting<?>> ALL =
            Setting.join(DepthChoices.ALL, MaskChoices.ALL, FocusChoices.ALL, List.of(RADIUS), LENS, List.of(SEQUENCE));

    /** The first frame of a sequence, which the others follow. */
    private record Model(DepthMap depth, Focus focus) {}

    private final Values values;
    private final DepthChoices depth;
    private final FocusChoices focus;
    private final MaskChoices mask;
    private @Nullable Model model;

    BlurChoices(Values values, Downloads downloads) {
        values.atMostOneOf(DepthChoices.DEPTH, MaskChoices.MASK, FocusChoices.LINE);
        values.atMostOneOf(DepthChoices.MATTE, MaskChoices.MASK, FocusChoices.LINE);
        if (!needsDepth(values)) {
            values.reject(
                    Setting.join(
                            DepthChoices.READING,
                            LENS,
                            ZONE,
                            values.has(MaskChoices.MASK) ? FocusChoices.IN_DEPTH : List.of()),
                    "needs a depth map, and does not go with ",
                    MaskChoices.MASK,
                    " or ",
                    FocusChoices.LINE);
        }
        this.values = values;
        this.depth = DepthChoices.of(values, downloads);
        this.focus = new FocusChoices(values);
        this.mask = new MaskChoices(values);
        values.bothOrNeither(DepthSettings.FOCAL_LENGTH, DepthSettings.F_NUMBER);
        values.bothOrNeither(SHARP_WITHIN, BLURRED_BEYOND);
        values.atMostOneOf(RADIUS, DepthSettings.FOCAL_LENGTH);
        if (!values.has(DepthSettings.FOCAL_LENGTH)) {
            values.reject(LENS, "needs ", DepthSettings.FOCAL_LENGTH, " and ", DepthSettings.F_NUMBER);
        }
    }

    static boolean needsDepth(Values values) {
        return !values.has(MaskChoices.MASK) && !values.has(FocusChoices.LINE);
    }

    public static Frames.Link link(Values values) {
        if (FocusChoices.pulls(values)) {
            return Frames.Link.FIRST_FRAME_AND_PLACE;
        }
        return values.get(SEQUENCE) ? Frames.Link.FIRST_FRAME : Frames.Link.NONE;
    }

    BlurMap blur(Take take, Work.Means means) {
        Slips.ofSize(values, RADIUS, take);
        Slips.ofPoint(values, FocusChoices.LINE, take);
        BlurMap blur;
        if (values.has(MaskChoices.MASK)) {
            blur = mask.blur(take, radius(take));
        } else if (depth.hasOnlyMatte(take)) {
            blur = behindMatte(take);
        } else {
            Focus chosen = values.has(FocusChoices.LINE)
                    ? shaped(focus.alongLine(take))
                    : take.rendered(focusInDepth(take, means));
            take.note("focus", chosen.describe());
            blur = blur(chosen, take);
        }
        take.note("radius", Text.number(blur.largestRadius() / take.scale(), 3) + " px");
        return blur;
    }

    private BlurMap behindMatte(Take take) {
        values.reject(
                Setting.join(DepthChoices.READING, FocusChoices.IN_DEPTH, LENS, ZONE),
                "needs a depth map beside the matte; give one with ",
                DepthChoices.DEPTH);
        Matte matte = Objects.requireNonNull(take.matte());
        take.note("matte", matte.describe());
        BlurMap blur = matte.radius(radius(take));
        if (blur.min() == blur.max() && radius(take) > 0) {
            take.warn(
                    blur.max() == 0
                            ? "the matte is all white, so nothing is blurred"
                            : "the matte shows no solid subject, which should be white");
        }
        return blur;
    }

    private BlurMap blur(Focus chosen, Take take) {
        boolean realLens = values.has(DepthSettings.FOCAL_LENGTH);
        BlurMap blur = realLens
                ? chosen.lens(
                        values.get(DepthSettings.FOCAL_LENGTH),
                        values.get(DepthSettings.F_NUMBER),
                        values.get(DepthSettings.SENSOR_WIDTH))
                : chosen.radius(radius(take));
        return !values.has(SHARP_WITHIN)
                ? blur
                : chosen.mask(values.get(SHARP_WITHIN), values.get(BLURRED_BEYOND))
                        .radius(realLens ? blur.largestRadius() : radius(take));
    }

    private double radius(Take take) {
        return take.pixels(values.get(RADIUS));
    }

    private Focus shaped(Focus plain) {
        Focus chosen = focus.shaped(plain);
        return values.has(DepthSettings.FOCAL_LENGTH) || values.has(SHARP_WITHIN) ? chosen.withoutSubject() : chosen;
    }

    private Focus focusInDepth(Take take, Work.Means means) {
        Film film = take.film();
        Model first = film != null || link(values) == Frames.Link.NONE ? null : model(means);
        DepthMap own = depth.of(take);
        DepthMap map = film != null ? film.readLikeTheFirst(own) : first != null ? own.readLike(first.depth()) : own;
        DepthChoices.note(take, map);
        Slips.ofFocus(values, map, take);
        // A range that was given says that all maps have one scale.
        boolean aligns = !values.has(DepthChoices.RANGE);
        if (film != null) {
            boolean follows = focus.isOnSubject() && !values.get(SEQUENCE);
            return film.next(
                    map,
                    take.picture(),
                    aligns,
                    follows,
                    FocusChoices.pulls(values),
                    start -> focus.in(start, take),
                    this::shaped);
        }
        if (first == null) {
            return shaped(focus.in(map, take));
        }
        Focus held = shaped(FocusChoices.pulls(values) ? focus.in(first.depth(), take) : first.focus());
        return Drift.carried(held, DepthAccess.DOOR.open().disparityOf(map), aligns);
    }

    private synchronized Model model(Work.Means means) {
        if (model == null) {
            Take first = means.firstTake().get();
            DepthMap map = depth.of(first);
            model = new Model(map, focus.in(map, first));
        }
        return model;
    }
}
