package dev.lensfx.cli;

import dev.lensfx.batch.Job;
import dev.lensfx.depth.BlurViews;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Format;
import dev.lensfx.io.Sheet;
import java.util.List;

/** {@code lensfx coc}. */
final class CocVerb implements Verb {
    @Override
    public Help help() {
        return new Help(
                "coc",
                "The blur radius that dof would use: signed in .pfm, .exr and .tif, a mask in .png.",
                List.of(
                        "coc photo.jpg --depth depth.png --preview -o where.jpg",
                        "coc photo.jpg --depth depth.png --focus 2 --radius 24 -o radius.pfm"));
    }

    @Override
    public void declare(Options options) {
        options.flag("preview", "the photo, tinted orange in front of the focus and blue behind");
        BlurOptions.declare(options);
        // So that any dof command can be checked by changing its verb.
        DofVerb.declareMethods(options.hidden());
    }

    @Override
    public boolean usesDevice() {
        return false;
    }

    @Override
    public boolean needsDepth(Arguments arguments) {
        return BlurOptions.needsDepth(arguments);
    }

    @Override
    public Job job(Arguments arguments) {
        BlurOptions options = new BlurOptions(arguments);
        DofVerb.method(arguments);
        return (shot, means) -> {
            BlurMap blur = options.blur(shot, means);
            if (arguments.has("preview")) {
                return BlurViews.preview(Sheet.toSrgb(shot.picture()), blur);
            }
            if (means.format() == Format.HDR) {
                throw new IllegalArgumentException(
                        "HDR has no negative values; write the radius to .pfm, .exr or .tif");
            }
            SampleType type =
                    means.typeFor(means.format().holds(SampleType.FLOAT) ? SampleType.FLOAT : SampleType.UINT8);
            return type == SampleType.FLOAT ? blur.toImage() : BlurViews.mask(blur, type);
        };
    }
}
