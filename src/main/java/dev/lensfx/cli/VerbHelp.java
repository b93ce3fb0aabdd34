package dev.lensfx.cli;

import dev.lensfx.internal.job.verbs.Verb;
import java.util.List;

/**
 * What the help says of a verb, apart from its options.
 *
 * @param examples whole command lines without the program's name
 */
record VerbHelp(String summary, List<String> examples) {
    static final VerbHelp STUDIO = of(
            "Opens a page on which you click to focus.",
            "studio photo.jpg",
            "studio photo.jpg --depth depth.png --look swirl");

    static VerbHelp of(Verb verb) {
        return switch (verb) {
            case DOF ->
                of(
                        "Depth of field for any photo, or from a depth map, a matte or a mask.",
                        "dof photo.jpg -o out.jpg",
                        "dof photo.jpg --depth depth.png --focus-at 50%,40% --radius 24 -o out.jpg",
                        "dof render.exr --focal-length 50 --f-number 1.8 --focus 2.5 --blades 6 -o out.exr",
                        "dof photos/ --depth depths/ -o out/",
                        "dof clip.mp4 --look anamorphic -o out.mp4");
            case COC ->
                of(
                        "The blur radius that dof would use: signed in .pfm, .exr and .tif, a mask in .png.",
                        "coc photo.jpg --depth depth.png --preview -o where.jpg",
                        "coc photo.jpg --depth depth.png --focus 2 --radius 24 -o radius.pfm");
            case DEPTH ->
                of(
                        "Saves the depth that dof would use: estimated, extracted or repaired.",
                        "depth photo.jpg -o photo_depth.png",
                        "depth portrait.heic -o depth.png",
                        "depth render.exr --depth-channel ViewLayer.Depth.Z -o z.tif");
            case HEXAGON ->
                of(
                        "Hexagonal bokeh, everywhere or under a mask.",
                        "hexagon night.jpg --radius 12 --brightness 0.6 -o out.jpg",
                        "hexagon portrait.jpg --mask person.png --invert-mask -o out.jpg");
            case BLOOM ->
                of(
                        "A glow around bright things.",
                        "bloom night.jpg -o out.jpg",
                        "bloom night.jpg --threshold 0.7 --sigma 20 --stages stages.png -o out.jpg");
            case BLUR ->
                of(
                        "A Gaussian or a box blur.",
                        "blur photo.jpg --sigma 8 -o out.jpg",
                        "blur photo.jpg --box 20 -o out.jpg");
            case DILATE ->
                of("Grows bright things into a shape.", "dilate night.jpg --size 8 --shape diamond -o out.jpg");
        };
    }

    private static VerbHelp of(String summary, String... examples) {
        return new VerbHelp(summary, List.of(examples));
    }
}
