package dev.lensfx.cli;

import dev.lensfx.batch.Job;
import dev.lensfx.effect.Dilation;
import java.util.List;

/** {@code lensfx dilate}. */
final class DilateVerb implements Verb {
    @Override
    public Help help() {
        return new Help(
                "dilate",
                "Grows bright things into a shape.",
                List.of("dilate night.jpg --size 8 --shape diamond -o out.jpg"));
    }

    @Override
    public void declare(Options options) {
        options.add(Dilation.SIZE, Dilation.SEPARATION)
                .choice("shape", Dilation.Footprint.values(), "circle is the default")
                .add(Dilation.MIN_THRESHOLD, Dilation.MAX_THRESHOLD);
    }

    @Override
    public Job job(Arguments arguments) {
        double min = arguments.number(Dilation.MIN_THRESHOLD);
        double max = arguments.number(Dilation.MAX_THRESHOLD);
        // A threshold that was not given moves out of the other's way.
        return Verb.filter(
                arguments,
                Dilation.of(arguments.whole(Dilation.SIZE))
                        .separation(arguments.number(Dilation.SEPARATION))
                        .shape(arguments.choice("shape", Dilation.Footprint.values(), Dilation.Footprint.CIRCLE))
                        .thresholds(
                                arguments.has(Dilation.MIN_THRESHOLD) ? min : Math.min(min, max),
                                arguments.has(Dilation.MAX_THRESHOLD) ? max : Math.max(min, max)));
    }
}
