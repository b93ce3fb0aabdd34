package dev.lensfx.cli;

import dev.lensfx.batch.Job;
import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.GaussianBlur;
import java.util.List;

/** {@code lensfx blur}. */
final class BlurVerb implements Verb {
    @Override
    public Help help() {
        return new Help(
                "blur",
                "A Gaussian or a box blur.",
                List.of("blur photo.jpg --sigma 8 -o out.jpg", "blur photo.jpg --box 20 -o out.jpg"));
    }

    @Override
    public void declare(Options options) {
        options.add(GaussianBlur.SIGMA, GaussianBlur.SIZE, BoxBlur.RADIUS);
    }

    @Override
    public Job job(Arguments arguments) {
        if (arguments.has(BoxBlur.RADIUS)) {
            arguments.reject("does not go with --box", List.of(GaussianBlur.SIGMA.name(), GaussianBlur.SIZE.name()));
            return Verb.filter(arguments, BoxBlur.of(arguments.number(BoxBlur.RADIUS)));
        }
        if (!arguments.has(GaussianBlur.SIGMA)) {
            throw new IllegalArgumentException("give --sigma for a Gaussian, or --box for a box");
        }
        GaussianBlur blur = GaussianBlur.of(arguments.number(GaussianBlur.SIGMA));
        return Verb.filter(
                arguments, arguments.has(GaussianBlur.SIZE) ? blur.size(arguments.whole(GaussianBlur.SIZE)) : blur);
    }
}
