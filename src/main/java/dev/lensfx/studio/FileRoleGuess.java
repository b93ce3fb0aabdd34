package dev.lensfx.studio;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.FileNames;
import dev.lensfx.internal.depth.DepthFiles;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.NumpyStack;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.VideoClip;
import dev.lensfx.internal.job.VideoJob;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.pixels.Alpha;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;

/**
 * What a dropped file is likely to be. Its name and its pixels have to agree, so {@code carnival mask.jpg} is a photo.
 *
 * @param role when nothing else is known
 * @param besidePhoto its role if it comes with a photo that it may belong to
 */
record FileRoleGuess(FileRole role, FileRole besidePhoto) {
    private static final Pattern DEPTH_WORD =
            word("depth(?![-_ ]?of[-_ ]?field)[-_ ]?(?:map)?|disp(?:arity)?|midas|dpt");
    private static final Pattern MATTE_WORD = word("matte|mask|alpha|cutout");
    private static final Pattern FOCUS_WORD = word("focus[-_ ]?mask");
    private static final Pattern SHAPE_WORD = word("aperture|bokeh[-_ ]?shape");
    private static final int SAMPLES_A_SIDE = 32;

    /** Differences below this fraction of white are a lossy codec's noise. */
    private static final double NOISE = 0.04;

    /** At least this fraction of a matte is black or white. */
    private static final double SOLID = 0.7;

    /** Decodes the file, and throws if it cannot be read in its role. */
    static FileRoleGuess of(Path file, JobSpec job) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        String whole = name.replaceFirst("\\.[^.]*$", "");
        ImageFormat format = ImageFormat.named(name).orElse(null);
        boolean namedDepth = DEPTH_WORD.matcher(whole).find();
        boolean namedMatte = MATTE_WORD.matcher(whole).find();
        if (VideoJob.isVideo(name)) {
            // A video is judged by its name alone.
            new VideoClip(file, job).close();
            return sure(namedDepth ? FileRole.DEPTH : namedMatte ? FileRole.MATTE : FileRole.PHOTO);
        }
        if (format == ImageFormat.NUMPY || (namedDepth && format == ImageFormat.EXR)) {
            return sure(format == ImageFormat.EXR && isRender(file, job) ? FileRole.PHOTO : readAsDepth(file, job));
        }
        Image picture = PictureFiles.read(file, job.reading());
        boolean grey = picture.channels() == 1
                || fraction(
                                picture,
                                (x, y) -> Math.abs(picture.sample(x, y, 0) - picture.sample(x, y, 1))
                                        + Math.abs(picture.sample(x, y, 2) - picture.sample(x, y, 1)))
                        > 0.99;
        int channel = picture.hasAlpha() && !Alpha.isOpaque(picture) ? 3 : 0;
        boolean solid = (grey || channel == 3)
                && fraction(picture, (x, y) -> 0.5 - Math.abs(picture.sample(x, y, channel) - 0.5)) > SOLID;
        boolean fromCamera = format == ImageFormat.JPEG || format == ImageFormat.HEIF;
        if (FOCUS_WORD.matcher(whole).find() && grey) {
            return sure(FileRole.FOCUS_MASK);
        }
        if (SHAPE_WORD.matcher(whole).find() && solid) {
            return sure(FileRole.SHAPE);
        }
        if (namedDepth) {
            // A map in false colours is seldom a JPEG.
            return grey || (!fromCamera && FileNames.isNamedAsMap(name))
                    ? sure(readAsDepth(file, job))
                    : new FileRoleGuess(FileRole.PHOTO, FileRole.DEPTH);
        }
        if (namedMatte && (solid || (grey && !fromCamera))) {
            return sure(FileRole.MATTE);
        }
        FileRole besidePhoto = !grey || fromCamera ? FileRole.PHOTO : solid ? FileRole.MATTE : FileRole.DEPTH;
        return new FileRoleGuess(FileRole.PHOTO, besidePhoto);
    }

    private static Pattern word(String alternatives) {
        return Pattern.compile("(?<!\\p{L})(?:" + alternatives + ")(?!\\p{L})");
    }

    static FileRoleGuess sure(FileRole role) {
        return new FileRoleGuess(role, role);
    }

    private static boolean isRender(Path exr, JobSpec job) {
        StoredDepth inside = DepthFiles.findInside(exr, job.reading());
        try {
            return inside != null
                    && PictureFiles.read(exr, job.reading()).channels() > 1
                    && inside.origin().pass() == DepthMetadata.ZPass.BESIDE_COLOURS;
        } catch (LensFxException noColours) {
            return false;
        }
    }

    /** A broken map must fail here, before it takes a good one's place. */
    private static FileRole readAsDepth(Path file, JobSpec job) {
        try (NumpyStack frames = NumpyStack.open(file, Integer.MAX_VALUE, job.reading())) {
            if (frames == null) {
                new DepthPipeline(DepthFiles.read(file, job.reading(), null)).disparity();
            }
        }
        return FileRole.DEPTH;
    }

    /** Of a grid of pixels, the fraction at which {@code error} is no more than noise. */
    private static double fraction(Image picture, ToDoubleBiFunction<Integer, Integer> error) {
        int count = 0;
        for (int row = 0; row < SAMPLES_A_SIDE; row++) {
            int y = (int) ((row + 0.5) * picture.height() / SAMPLES_A_SIDE);
            for (int column = 0; column < SAMPLES_A_SIDE; column++) {
                int x = (int) ((column + 0.5) * picture.width() / SAMPLES_A_SIDE);
                count += error.applyAsDouble(x, y) < NOISE ? 1 : 0;
            }
        }
        return (double) count / (SAMPLES_A_SIDE * SAMPLES_A_SIDE);
    }
}
