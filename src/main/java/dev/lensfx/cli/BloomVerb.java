package dev.lensfx.cli;

import dev.lensfx.batch.Job;
import dev.lensfx.effect.Bloom;
import dev.lensfx.effect.Chain;
import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.io.Format;
import dev.lensfx.io.Images;
import dev.lensfx.io.Sheet;
import java.nio.file.Path;
import java.util.List;

/** {@code lensfx bloom}. */
final class BloomVerb implements Verb {
    @Override
    public Help help() {
        return new Help(
                "bloom",
                "A glow around bright things.",
                List.of(
                        "bloom night.jpg -o out.jpg",
                        "bloom night.jpg --threshold 0.7 --sigma 20 --stages stages.png -o out.jpg"));
    }

    @Override
    public void declare(Options options) {
        options.add(Bloom.THRESHOLD, Bloom.SIZE, Bloom.SIGMA, Bloom.STRENGTH)
                .text("stages", "SHEET", "also writes the four stages on one sheet");
    }

    @Override
    public Job job(Arguments arguments) {
        Bloom bloom = bloom(arguments);
        Job plain = Verb.filter(arguments, bloom);
        if (!arguments.has("stages")) {
            return plain;
        }
        Path sheet = Path.of(arguments.text("stages"));
        Format.toWrite(sheet);
        Light light = arguments.choice("light", Light.values(), Light.STORED);
        return (shot, means) -> {
            Image result = plain.render(shot, means);
            Image stages = means.devices().run(shot, fx -> {
                Chain bright = fx.filter(shot.picture()).light(light).brightPass(arguments.number(Bloom.THRESHOLD));
                return Sheet.of("input", shot.picture())
                        .and("bright pass", bright.toImage())
                        .and("blur", bright.then(bloom.blur()).toImage())
                        .and("result", result)
                        .columns(2)
                        .toImage();
            });
            Images.write(stages, sheet);
            return result;
        };
    }

    private static Bloom bloom(Arguments arguments) {
        Bloom bloom =
                Bloom.classic().threshold(arguments.number(Bloom.THRESHOLD)).strength(arguments.number(Bloom.STRENGTH));
        if (arguments.has(Bloom.SIZE)) {
            bloom = bloom.size(arguments.whole(Bloom.SIZE));
        }
        return arguments.has(Bloom.SIGMA) ? bloom.sigma(arguments.number(Bloom.SIGMA)) : bloom;
    }
}
