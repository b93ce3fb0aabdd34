package dev.lensfx.cli;

import dev.lensfx.batch.Frames;
import dev.lensfx.batch.Job;
import dev.lensfx.batch.Shot;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Focus;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.Setting;
import dev.lensfx.internal.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that {@code dof} and {@code coc} share: from a depth map, a mask or a line to each picture's blur map. */
final class BlurOptions {
    static final Setting SHARP_WITHIN = Setting.real(
            "sharp-within", "VALUE", 0, 1e9, Setting.NONE, "mix: sharp this close to the focus, in its units");
    static final Setting BLURRED_BEYOND =
            Setting.real("blurred-beyond", "VALUE", 0, 1e9, Setting.NONE, "mix: fully blurred from this far");

    private static final double DEFAULT_PERCENT = 1.25;
    private static final List<String> LENS =
            List.of(Focus.FOCAL_LENGTH.name(), Focus.F_NUMBER.name(), Focus.SENSOR_WIDTH.name());
    private static final List<String> ZONE = List.of(SHARP_WITHIN.name(), BLURRED_BEYOND.name());

    /** The first frame of a sequence, which the others follow. */
    private record Model(DepthMap depth, Focus focus) {}

    private final Arguments arguments;
    private final DepthOptions depth;
    private final FocusOptions focus;
    private final MaskOptions mask;
    private final Length radius;
    private final List<Double> lens;
    private final List<Double> zone;
    private @Nullable Model model;

    static void declare(Options options) {
        DepthOptions.declare(options);
        MaskOptions.declare(options);
        FocusOptions.declare(options);
        options.add(BlurMap.RADIUS.as(
                        Setting.NONE,
                        "of the most blurred pixel; " + DEFAULT_PERCENT + "% of the longer side by default"))
                .add(Focus.FOCAL_LENGTH, Focus.F_NUMBER, Focus.SENSOR_WIDTH)
                .flag("sequence", "hold the first frame's reading, range and focus");
    }

    static boolean needsDepth(Arguments arguments) {
        return !arguments.has("mask") && !arguments.has("band");
    }

    static Frames.Link link(Arguments arguments) {
        if (arguments.has("focus") && arguments.text("focus").contains("..")) {
            return Frames.Link.FIRST_FRAME_AND_PLACE;
        }
        return arguments.has("sequence") ? Frames.Link.FIRST_FRAME : Frames.Link.NONE;
    }

    BlurOptions(Arguments arguments) {
        arguments.atMostOneOf("depth", "mask", "band");
        if (!needsDepth(arguments)) {
            for (List<String> names : List.of(
                    DepthOptions.NAMES, LENS, ZONE, arguments.has("mask") ? FocusOptions.NAMES : List.<String>of())) {
                arguments.reject("needs a depth map, and does not go with --mask or --band", names);
            }
        }
        this.arguments = arguments;
        this.depth = DepthOptions.of(arguments);
        this.focus = FocusOptions.of(arguments);
        this.mask = MaskOptions.of(arguments);
        this.radius = Length.radius(arguments, DEFAULT_PERCENT);
        this.lens = together(arguments, Focus.FOCAL_LENGTH, Focus.F_NUMBER);
        this.zone = together(arguments, SHARP_WITHIN, BLURRED_BEYOND);
        arguments.atMostOneOf(BlurMap.RADIUS.name(), Focus.FOCAL_LENGTH.name());
        arguments.number(Focus.SENSOR_WIDTH);
        if (lens.isEmpty()) {
            arguments.reject("needs --focal-length and --f-number", LENS);
        }
    }

    private static List<Double> together(Arguments arguments, Setting first, Setting second) {
        if (arguments.has(first) != arguments.has(second)) {
            throw new IllegalArgumentException(
                    "--" + first.name() + " and --" + second.name() + " go together: give both");
        }
        return arguments.has(first) ? List.of(arguments.number(first), arguments.number(second)) : List.of();
    }

    BlurMap blur(Shot shot, Job.Means means) {
        BlurMap blur;
        if (arguments.has("mask")) {
            blur = mask.blur(shot, radius.ofLongerSide(shot.picture()));
        } else {
            Focus chosen =
                    focus.shaped(arguments.has("band") ? focus.alongLine(shot.picture()) : focusInDepth(shot, means));
            shot.note("focus", chosen.describe());
            blur = lens.isEmpty()
                    ? chosen.radius(radius.ofLongerSide(shot.picture()))
                    : chosen.lens(lens.get(0), lens.get(1), arguments.number(Focus.SENSOR_WIDTH));
            if (!zone.isEmpty()) {
                double full = lens.isEmpty() ? radius.ofLongerSide(shot.picture()) : blur.largestRadius();
                blur = chosen.mask(zone.get(0), zone.get(1)).radius(full);
            }
        }
        shot.note("radius", Text.number(blur.largestRadius(), 3) + " px");
        return blur;
    }

    private Focus focusInDepth(Shot shot, Job.Means means) {
        DepthMap map = depth.apply(shot.depth());
        Model first = link(arguments) == Frames.Link.NONE ? null : model(means);
        if (first != null) {
            map = map.readLike(first.depth());
        }
        shot.note("depth", map.describe());
        return first == null || focus.pulls() ? focus.in(map, shot) : map.focusLike(first.focus());
    }

    private synchronized Model model(Job.Means means) {
        if (model == null) {
            Shot first = means.firstShot().get();
            DepthMap map = depth.apply(first.depth());
            model = new Model(map, focus.in(map, first));
        }
        return model;
    }
}
