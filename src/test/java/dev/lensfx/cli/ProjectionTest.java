package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.Projection;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticHeif;
import dev.lensfx.io.SyntheticMetadata;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Light crosses the seam of a panorama, and does not cross between the eyes of a stereo pair. */
class ProjectionTest extends VideoTestBase {
    private static final String SPHERE =
            "xmlns:g='http://ns.google.com/photos/1.0/panorama/' g:ProjectionType='equirectangular'"
                    + " g:CroppedAreaImageWidthPixels='96' g:FullPanoWidthPixels=";

    /** A lamp that touches this column from the right. */
    private static Image lamp(int left) {
        return Pictures.paint(
                WIDTH,
                HEIGHT,
                3,
                SampleType.UINT8,
                (x, y, channel) -> x >= left && x < left + 6 && Math.abs(y - 32) < 4 ? 1 : 0);
    }

    private Image rendered(byte[] file, String verb) throws IOException {
        Files.write(folder.resolve("in"), file);
        Images.write(
                Pictures.paint(WIDTH, HEIGHT, 1, SampleType.UINT8, (x, y, channel) -> 1), folder.resolve("white.png"));
        succeed(verb + " ~in -o ~out.pfm");
        return Images.read(folder.resolve("out.pfm"));
    }

    private static double lightBefore(Image picture, int column) {
        return Pictures.sum(picture, 1, (x, y) -> x < column && x >= column - 16 ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dof --mask ~white.png --radius 8 --highlights 0",
                "dof --mask ~white.png --radius 8 --method diffusion",
                "dof --mask ~white.png --radius 8 --method hexagon",
                "dof --mask ~white.png --radius 8 --method mix",
                "bloom --size 15",
                "blur --sigma 4"
            })
    void aLampSpreadsAcrossTheSeamAsItDoesInTheMiddle(String verb) throws IOException {
        String command = verb + " --quiet";
        double middle = lightBefore(
                rendered(SyntheticFiles.withXmp(SyntheticFiles.encode(lamp(48), "jpg"), SPHERE + "'96'>"), command),
                48);
        byte[] atTheSeam = SyntheticFiles.encode(lamp(0), "jpg");
        assertThat(middle).isGreaterThan(0.5);
        assertThat(lightBefore(rendered(SyntheticFiles.withXmp(atTheSeam, SPHERE + "'96'>"), command), WIDTH) / middle)
                .isBetween(0.97, 1.03);
        assertThat(lightBefore(rendered(SyntheticFiles.withXmp(atTheSeam, SPHERE + "'200'>"), command), WIDTH))
                .isLessThan(0.01);
    }

    @Test
    void aClippedLampIsRecoveredBeyondTheSeamToo() throws IOException {
        byte[] file = SyntheticFiles.withXmp(SyntheticFiles.encode(lamp(0), "jpg"), SPHERE + "'96'>");
        double plain = lightBefore(rendered(file, "dof --mask ~white.png --radius 8 --highlights 0"), WIDTH);
        assertThat(lightBefore(rendered(file, "dof --mask ~white.png --radius 8"), WIDTH))
                .isGreaterThan(1.5 * plain);
    }

    @Test
    void eachEyeOfAStereoPictureKeepsItsLight() throws IOException {
        byte[] png = SyntheticFiles.encode(lamp(48), "png");
        assertThat(lightBefore(rendered(png, "blur --sigma 4"), 48)).isGreaterThan(0.5);
        assertThat(lightBefore(rendered(SyntheticMetadata.withChunk(png, "sTER\1"), "blur --sigma 4"), 48))
                .isZero();
    }

    @Test
    void eachEyeOfAStereoVideoKeepsItsLight() {
        Images.write(lamp(48), folder.resolve("lamp.png"));
        ffmpeg("-i lamp.png -c:v ffv1 -metadata:s:v:0 stereo_mode=left_right in.mkv");
        succeed("blur ~in.mkv --sigma 4 -o ~out.mkv");
        assertThat(lightBefore(frame("out.mkv", 0), 48)).isZero();
        assertThat(lightBefore(frame("out.mkv", 0), 64)).isGreaterThan(10);
    }

    @Test
    void aLampCrossesTheSeamOfASphericalVideo() throws IOException {
        Images.write(
                Pictures.paint(
                        WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> 0.2 + 0.8 * lamp(0).sample(x, y, 0)),
                folder.resolve("lamp.png"));
        ffmpeg("-i lamp.png " + H264 + " plain.mp4");
        byte[] plain = Files.readAllBytes(folder.resolve("plain.mp4"));
        // Spherical Video V1: a uuid box in the track, which comes last but for the user data.
        byte[] sphere = SyntheticHeif.box(
                "uuid",
                HexFormat.of().parseHex("ffcc8263f8554a938814587a02521fdd"),
                "<GSpherical:Spherical>true</GSpherical:Spherical><GSpherical:Stitched>true</GSpherical:Stitched>"
                        + "<GSpherical:StitchingSoftware>a</GSpherical:StitchingSoftware>"
                        + "<GSpherical:ProjectionType>equirectangular</GSpherical:ProjectionType>");
        String text = new String(plain, StandardCharsets.ISO_8859_1);
        for (String parent : List.of("moov", "trak")) {
            int start = text.lastIndexOf(parent) - 4;
            ByteBuffer.wrap(plain).putInt(start, plain.length - start + sphere.length);
        }
        Files.write(folder.resolve("in.mp4"), SyntheticFiles.join(plain, sphere));
        succeed("blur ~in.mp4 --sigma 4 -o ~out.mp4");
        assertThat(frame("out.mp4", 0).sample(WIDTH - 1, 32, 1)).isGreaterThan(0.35f);
    }

    @Test
    void aCoarserMapOfAPaneStillLiesOnItsPicture() {
        Image whole =
                Pixels.withProjection(Pictures.noise(200, 40, 3), new Projection(Projection.Eyes.TOP_AND_BOTTOM, true));
        Pane lower = Pane.allOf(whole, 13).get(1);
        Image part = lower.of(
                Pictures.paint(50, 10, 1, (x, y, channel) -> y < 5 ? 9 : Math.sin((x + 0.5) / 50 * 2 * Math.PI)));
        Pictures.assertClose(
                part,
                Pictures.paint(
                        part.width(),
                        5,
                        1,
                        (x, y, channel) -> Math.sin(((x + 0.5) / part.width() * 226 - 13) / 200 * 2 * Math.PI)),
                0.006);
    }
}
