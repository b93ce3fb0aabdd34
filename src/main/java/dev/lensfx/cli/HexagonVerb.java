package dev.lensfx.cli;

import dev.lensfx.batch.Job;
import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.effect.Light;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.Setting;
import java.util.List;

/** {@code lensfx hexagon}. */
final class HexagonVerb implements Verb {
    private static final double DEFAULT_PERCENT = 1;

    @Override
    public Help help() {
        return new Help(
                "hexagon",
                "Hexagonal bokeh, everywhere or under a mask.",
                List.of(
                        "hexagon night.jpg --radius 12 --brightness 0.6 -o out.jpg",
                        "hexagon portrait.jpg --mask person.png --invert-mask -o out.jpg"));
    }

    @Override
    public void declare(Options options) {
        options.add(BlurMap.RADIUS.as(Setting.NONE, "from the centre to a corner; 1% of the longer side by default"))
                .add(HexagonBlur.BRIGHTNESS, HexagonBlur.ANGLE, HexagonBlur.PASSES);
        MaskOptions.declare(options);
    }

    @Override
    public Job job(Arguments arguments) {
        Length radius = Length.radius(arguments, DEFAULT_PERCENT);
        MaskOptions mask = MaskOptions.of(arguments);
        Light light = Verb.light(arguments);
        // A wrong setting shows now, and not at each picture.
        HexagonBlur rehearsal =
                shaped(arguments.has("mask") ? HexagonBlur.of(Job.rehearsalBlur()) : HexagonBlur.of(1), arguments);
        Job job = (shot, means) -> {
            double pixels = radius.ofLongerSide(shot.picture());
            HexagonBlur plain =
                    arguments.has("mask") ? HexagonBlur.of(mask.blur(shot, pixels)) : HexagonBlur.of(pixels);
            return Job.filter(shot, means, shaped(plain, arguments), light);
        };
        return job.rehearsing(rehearsal);
    }

    static HexagonBlur shaped(HexagonBlur plain, Arguments arguments) {
        return plain.brightness(arguments.number(HexagonBlur.BRIGHTNESS))
                .angle(arguments.number(HexagonBlur.ANGLE))
                .passes(arguments.whole(HexagonBlur.PASSES));
    }
}
