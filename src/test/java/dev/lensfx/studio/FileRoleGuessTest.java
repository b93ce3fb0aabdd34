package dev.lensfx.studio;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.io.Images;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileRoleGuessTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "carnival mask.jpg, colour, PHOTO, PHOTO",
        "carnival mask.png, colour, PHOTO, PHOTO",
        "carnival mask.jpg, grey, PHOTO, PHOTO",
        "damask.png, solid, PHOTO, MATTE",
        "Cat_mask.jpg, solid, MATTE, MATTE",
        "cat-matte.png, grey, MATTE, MATTE",
        "ocean depth.jpg, colour, PHOTO, DEPTH",
        "cat_depth.png, viridis, DEPTH, DEPTH",
        "depth.jpg, grey, DEPTH, DEPTH",
        "shallow depth of field.png, colour, PHOTO, PHOTO",
        "shallow depth of field.png, grey, PHOTO, DEPTH",
        "star aperture.png, solid, SHAPE, SHAPE",
        "0001.png, grey, PHOTO, DEPTH",
        "cat_focus-mask.png, grey, FOCUS_MASK, FOCUS_MASK"
    })
    void theNameAndThePixelsMustAgree(String name, String content, FileRole role, FileRole besidePhoto) {
        Image picture = paint(64, 64, 3, SampleType.UINT8, (x, y, channel) -> switch (content) {
            case "colour" -> (x + 20 * channel) / 128.0;
            case "grey" -> x / 64.0;
            case "viridis" -> (x < 32 ? new int[] {68, 1, 84} : new int[] {253, 231, 37})[channel] / 255.0;
            default -> x < 32 ? 1 : 0;
        });
        Images.write(picture, folder.resolve(name));
        assertThat(FileRoleGuess.of(folder.resolve(name), JobSpec.of(Verb.DOF)))
                .isEqualTo(new FileRoleGuess(role, besidePhoto));
    }
}
