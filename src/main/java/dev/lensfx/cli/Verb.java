package dev.lensfx.cli;

import dev.lensfx.batch.Job;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.Light;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A verb that turns pictures into pictures. */
interface Verb {
    /** {@code examples} are whole command lines without the program's name. */
    record Help(String name, String summary, List<String> examples) {}

    Help help();

    /** Declares the options that are this verb's own. */
    void declare(Options options);

    /** Checks the arguments, before any picture is read. */
    Job job(Arguments arguments);

    default boolean usesDevice() {
        return true;
    }

    /** Whether a picture that was given no map still needs its depth. */
    default boolean needsDepth(Arguments arguments) {
        return false;
    }

    /** The extension of the outputs in a folder; null for the inputs' own. */
    default @Nullable String format(Arguments arguments) {
        return null;
    }

    static @Nullable Light light(Arguments arguments) {
        return arguments.has("light") ? arguments.choice("light", Light.values()) : null;
    }

    /** The job of one effect for every picture. */
    static Job filter(Arguments arguments, Effect effect) {
        Light light = light(arguments);
        Job job = (shot, means) -> Job.filter(shot, means, effect, light);
        return job.rehearsing(effect);
    }
}
