package dev.lensfx.io;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthFiles;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.metadata.DepthMetadata;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The depth, the matte and the original inside the photos of today's phones. */
class PortraitPhotosTest {
    private static final Image RAMP = paint(16, 8, 1, SampleType.UINT8, (x, y, channel) -> x / 15.0);
    private static final byte[] PHOTO = SyntheticFiles.encode(noise(32, 16, 3, SampleType.UINT8), "jpg");
    private static final byte[] SHARP =
            SyntheticFiles.encode(paint(32, 16, 3, SampleType.UINT8, (x, y, channel) -> x / 31.0), "jpg");
    private static final byte[] GAIN_MAP = SyntheticPhotos.isoMap(RAMP, SyntheticPhotos.isoTerms(2, 1));

    @TempDir
    Path folder;

    private Path saved(byte[] file) throws IOException {
        return Files.write(folder.resolve("photo"), file);
    }

    private StoredDepth inside(byte[] file) throws IOException {
        return Objects.requireNonNull(DepthFiles.findInside(saved(file), ReadSettings.DEFAULT));
    }

    @Test
    void picturesThatBelongToTwoItemsAreRead() throws IOException {
        Fixtures.requireLibheif();
        byte[] file = SyntheticHeif.iphone("relative");
        Image photo = Images.read(file);
        Image red = paint(64, 64, 1, SampleType.UINT8, photo::sample);
        assertClose(photo, Images.read(new SyntheticHeif().toBytes()), 0);
        StoredDepth depth = inside(file);
        assertThat(depth.origin().kind()).isEqualTo(DepthKind.NEAR_WHITE);
        assertClose(depth.values(), red, 0);
        assertClose(Objects.requireNonNull(depth.matte()), red, 0);
    }

    @Test
    void aHeicsAbsoluteDepthIsInMetresAndTurnsWithThePhoto() throws IOException {
        Fixtures.requireLibheif();
        byte[] file = SyntheticHeif.iphone("absolute", SyntheticHeif.box("irot", "\3"));
        Image photo = Images.read(file);
        StoredDepth depth = inside(file);
        assertThat(depth.origin())
                .returns(DepthKind.DISTANCE, DepthMetadata::kind)
                .returns(1.0, DepthMetadata::metresPerUnit);
        assertClose(
                depth.values(), paint(64, 64, 1, (x, y, channel) -> 1 / (0.25 + 0.75 * photo.sample(x, y, 0))), 1e-5);
    }

    @Test
    void aPublicPhotoInTheNewLayoutHasTheDepthOfTheOldOne() {
        assertClose(
                DepthMaps.read(Fixtures.sample("samples/modern/ios18_layout_pug.heic"))
                        .toImage(),
                DepthMaps.read(Fixtures.sample("samples/portrait/iphone13pro_pug.heic"))
                        .toImage(),
                0);
    }

    @ParameterizedTest
    @CsvSource({
        "Meters, RangeLinear, 1, 4, 1, 4, 1",
        "Diopters, RangeLinear, 2, 0.25, 0.5, 4, 1",
        "Diopters, RangeInverse, 0.3, 8, 0.3, 8, 0",
        "Diopters, RangeLinear, 0.3, 8, 0.3, 8, 0"
    })
    void googlesStoredZeroIsTheNearEnd(
            String units, String format, double near, double far, float first, float last, double metres)
            throws IOException {
        String terms = "D:Units='" + units + "' D:Format='" + format + "' D:Near='" + near + "' D:Far='" + far + "'";
        StoredDepth depth = inside(SyntheticPhotos.pixel(PHOTO, GAIN_MAP, SHARP, RAMP, terms));
        assertThat(depth.origin())
                .returns(DepthKind.DISTANCE, DepthMetadata::kind)
                .returns(metres, DepthMetadata::metresPerUnit);
        assertThat(new float[] {depth.values().sample(0, 0, 0), depth.values().sample(15, 0, 0)})
                .containsExactly(new float[] {first, last}, within(1e-4f));
    }

    @Test
    void aPixelsOriginalLiesBehindItsGainMap() throws IOException {
        Path file = saved(SyntheticPhotos.pixel(PHOTO, GAIN_MAP, SHARP, RAMP, ""));
        assertClose(Images.readOriginal(file, ReadOptions.DEFAULT), Images.read(SHARP), 0);
    }

    @Test
    void aSegmentationOfTwoLevelsIsAMatteToo() throws IOException {
        String terms = "D:ItemSemantic='Segmentation' D:Format='RangeLinear' D:Near='0.3' D:Far='8'";
        Image person = paint(16, 8, 1, SampleType.UINT8, (x, y, channel) -> x < 6 ? 0.1 : 0.9);
        Image matte = inside(SyntheticPhotos.pixel(PHOTO, GAIN_MAP, SHARP, person, terms))
                .matte();
        assertClose(Objects.requireNonNull(matte), paint(16, 8, 1, (x, y, channel) -> x < 6 ? 1 : 0), 0);
        assertThat(inside(SyntheticPhotos.pixel(PHOTO, GAIN_MAP, SHARP, RAMP, terms))
                        .matte())
                .isNull();
    }

    @Test
    void xdmGivesMetres() throws IOException {
        StoredDepth depth = inside(SyntheticPhotos.xdm(PHOTO, RAMP));
        assertThat(depth.origin().metresPerUnit()).isEqualTo(1);
        assertClose(depth.values(), paint(16, 8, 1, (x, y, channel) -> 1 + x / 5.0), 1e-5);
    }

    @Test
    void samsungsTrailerIsReadOrNamed() throws IOException {
        byte[] levels = {0, 17, 34, 51, 68, 85, 102, 119};
        byte[] file = SyntheticPhotos.samsung(PHOTO, SHARP, "DualShot_DepthMap_1", 4, levels);
        assertThat(inside(file).origin().kind()).isEqualTo(DepthKind.NEAR_BLACK);
        assertClose(inside(file).values(), Image.of(4, 2, 1, levels), 0);
        assertClose(Images.readOriginal(saved(file), ReadOptions.DEFAULT), Images.read(SHARP), 0);
        Path other = saved(SyntheticPhotos.samsung(PHOTO, SHARP, "SingeShot_DepthMap_1", 4, levels));
        assertThatThrownBy(() -> DepthMaps.read(other)).hasMessageContainingAll("Samsung", "SingeShot_DepthMap_1");
    }
}
