package dev.lensfx.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.Pictures;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.ToneCurve;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A real lens on maps with and without distances. */
class RealLensTest {
    private static final Image PHOTO = Pictures.noise(360, 40, 3, SampleType.UINT8);

    /** Near is white: a far wall, a subject from x = 120 on, and something nearer from 240 on. */
    private static final Image NEARNESS =
            Pictures.paint(360, 40, 1, (x, y, channel) -> 0.1 + 0.4 * Math.floorDiv(x, 120));

    private static final Job COC =
            Job.coc().with("depth-kind", "near-white").with("repair", "off").with("focus-at", "180,20");

    private static Rendered render(Job job, Image photo) {
        return job.render(Input.of(photo).with(Option.DEPTH, NEARNESS), TestDevice.fastest());
    }

    /** Of the thin lens, in pixels of 0.1 mm. */
    private static double radius(double focal, double fNumber, double focus, double distance) {
        return 10 * focal * focal / (2 * fNumber * (1000 * focus - focal)) * (1 - focus / distance);
    }

    @Test
    void theSubjectsDistanceIsGivenOrRecordedOrAPortraits() {
        Job lens = COC.with("focal-length", "85mm").with("f-number", "T2").with("sensor-width", "Full Frame");
        byte[] exif = HexFormat.of()
                .parseHex("4d4d002a00000008" + "0001" + "876900040000000100" + "00001a" + "00000000" + "0001"
                        + "92060005000000010000002c" + "00000000" + "0000000700000002");
        Image withExif = PHOTO.withMetadata(new Metadata(ToneCurve.SRGB, null, exif, 1, null));
        Map.of(
                        render(lens.with("subject-distance", "500cm"), withExif),
                        "5 m,",
                        render(lens, withExif),
                        "3.5 m by EXIF",
                        render(lens, PHOTO),
                        "2.45 m assumed")
                .forEach((result, said) -> {
                    assertThat(result.notes().get("lens"))
                            .contains("85 mm at f/2, subject at " + said, "far end assumed at infinity");
                    double focus = Double.parseDouble(said.split(" ", 2)[0]);
                    assertThat((double) result.image().sample(10, 20, 0))
                            .isCloseTo(radius(85, 2, focus, 1e9), withinPercentage(0.3));
                    assertThat((double) result.image().sample(350, 20, 0))
                            .isCloseTo(radius(85, 2, focus, focus / 2), withinPercentage(0.3));
                });
    }

    @Test
    void aRangeInMetresGivesARelativeMapItsDistances() {
        Job job = COC.with("lens", "Petzval").with("f-number", "4").with("depth-range", "1m,4m");
        Rendered result = render(job, PHOTO);
        assertThat(result.notes()).containsEntry("focus", "1.6 m at 180,20").containsEntry("lens", "85 mm at f/4");
        assertThat((double) result.image().sample(10, 20, 0)).isCloseTo(radius(85, 4, 1.6, 4), withinPercentage(0.3));
        assertThat(job).isNotEqualTo(job.with("depth-range", "1,4"));
        assertThatThrownBy(() -> render(job.with("subject-distance", "2"), PHOTO))
                .hasMessageContaining("is for a map without distances");
    }

    @Test
    void aNamedLensIsWideOpenUnlessARadiusGivesTheSize() {
        Job job = COC.with(Option.LENS, "biotar");
        assertThat(render(job, PHOTO).notes().get("lens")).startsWith("58 mm at f/1.4");
        assertThat(render(job.with("background-radius", "3"), PHOTO).notes()).containsEntry("radius", "3 px");
        assertThatThrownBy(() -> render(job.with("f-number", "1"), PHOTO))
                .hasMessageContaining("biotar opens only to f/1.4");
        assertThatThrownBy(() -> render(job.with("lens", "helios"), PHOTO))
                .hasMessageContaining("'helios' is no file, and none of angenieux");
        assertThat(job.with("sensor-width", "Super-35")).isEqualTo(job.with("sensor-width", "24.89mm"));
    }
}
