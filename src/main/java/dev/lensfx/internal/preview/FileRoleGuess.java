package dev.lensfx.internal.preview;

import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.VideoJob;
import dev.lensfx.internal.pixels.Alpha;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a dropped file is likely to be. Its name and its pixels have to agree, so {@code carnival mask.jpg} is a photo.
 *
 * @param role when nothing else is known
 * @param besidePhoto its role if it comes with a photo, or is named after the open one
 * @param stem its name in lower case, without the extension and the word that marks a map
 */
public record FileRoleGuess(FileRole role, FileRole besidePhoto, String stem) {
    private static final Pattern DEPTH_WORD = word("depth[-_ ]?(?:map)?|disp(?:arity)?|midas|dpt");
    private static final Pattern MATTE_WORD = word("matte|mask|alpha|cutout");
    private static final Pattern FOCUS_WORD = word("focus[-_ ]?mask");
    private static final int SAMPLES_A_SIDE = 32;

    /** Differences below this fraction of white are a lossy codec's noise. */
    private static final double NOISE = 0.04;

    /** At least this fraction of a matte is black or white. */
    private static final double SOLID = 0.7;

    /** Decodes the file, and throws if it is neither a picture nor named as a depth map. */
    public static FileRoleGuess of(Path file, JobSpec job) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        String whole = name.replaceFirst("\\.[^.]*$", "");
        ImageFormat format = ImageFormat.named(name).orElse(null);
        boolean namedDepth = DEPTH_WORD.matcher(whole).find();
        if (VideoJob.isVideo(name)) {
            // A video is judged by its name alone.
            FileRole role =
                    namedDepth ? FileRole.DEPTH : MATTE_WORD.matcher(whole).find() ? FileRole.MATTE : FileRole.PHOTO;
            return new FileRoleGuess(role, role, without(MATTE_WORD, without(DEPTH_WORD, whole)));
        }
        if (format == ImageFormat.NUMPY || (namedDepth && format == ImageFormat.EXR)) {
            return new FileRoleGuess(FileRole.DEPTH, FileRole.DEPTH, without(DEPTH_WORD, whole));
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
            return new FileRoleGuess(FileRole.FOCUS_MASK, FileRole.FOCUS_MASK, without(FOCUS_WORD, whole));
        }
        if (namedDepth) {
            // A map in false colours is seldom a JPEG.
            FileRole role = grey || !fromCamera ? FileRole.DEPTH : FileRole.PHOTO;
            return new FileRoleGuess(role, FileRole.DEPTH, without(DEPTH_WORD, whole));
        }
        if (MATTE_WORD.matcher(whole).find() && (solid || (grey && !fromCamera))) {
            return new FileRoleGuess(FileRole.MATTE, FileRole.MATTE, without(MATTE_WORD, whole));
        }
        FileRole besidePhoto = !grey || fromCamera ? FileRole.PHOTO : solid ? FileRole.MATTE : FileRole.DEPTH;
        return new FileRoleGuess(FileRole.PHOTO, besidePhoto, whole);
    }

    private static Pattern word(String alternatives) {
        return Pattern.compile("[-_. ]*(?<!\\p{L})(?:" + alternatives + ")(?!\\p{L})");
    }

    private static String without(Pattern word, String stem) {
        return word.matcher(stem).replaceAll("").replaceAll("^[-_. ]+|[-_. ]+$", "");
    }

    /** Of a grid of pixels, the fraction at which {@code error} is no more than noise. */
    private static double fraction(Image picture, ToDoubleBiFunction<Integer, Integer> error) {
        return IntStream.range(0, SAMPLES_A_SIDE * SAMPLES_A_SIDE)
                        .filter(cell -> error.applyAsDouble(
                                        (int) ((cell % SAMPLES_A_SIDE + 0.5) * picture.width() / SAMPLES_A_SIDE),
                                        (int) ((Math.floorDiv(cell, SAMPLES_A_SIDE) + 0.5)
                                                * picture.height()
                                                / SAMPLES_A_SIDE))
                                < NOISE)
                        .count()
                / (double) (SAMPLES_A_SIDE * SAMPLES_A_SIDE);
    }
}
