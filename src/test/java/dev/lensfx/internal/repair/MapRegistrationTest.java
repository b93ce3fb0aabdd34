package dev.lensfx.internal.repair;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.pixels.DisparityRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapRegistrationTest {
    private static final DisparityRange RANGE = new DisparityRange(0, 1);

    /** How far inside one of many discs and wires a point lies. */
    private static double inside(double x, double y) {
        double disc = 22 + 6 * Math.sin(x / 90 + y / 70) - Math.hypot((x + 97) % 97 - 48, (y + 83) % 83 - 41);
        return Math.max(disc, 1.5 - Math.abs((y + 0.3 * x + 190) % 190 - 95));
    }

    private static Image photo(int scale) {
        return paint(600 * scale, 500 * scale, 3, SampleType.UINT8, (x, y, channel) -> {
            double cover = Math.max(0, Math.min(1, 0.5 + scale * inside((x + 0.5) / scale, (y + 0.5) / scale)));
            return 0.2 * cover + (1 - cover) * (0.6 + 0.1 * Math.sin(x * 0.37 + channel) * Math.cos(y * 0.23));
        });
    }

    /** Its first cell shows the photo from {@code start} on, and it spans so much more than the photo. */
    private static Image map(double start, double moreAcross, double moreDown, double excess) {
        return paint(
                600,
                500,
                1,
                (x, y, channel) -> 1
                        / (1
                                + Math.exp(-1.5
                                        * (excess
                                                + inside(
                                                        start + (x + 0.5) * (1 + moreAcross / 600),
                                                        start + (y + 0.5) * (1 + moreDown / 500))))));
    }

    private static double meanError(Image map, Image truth) {
        return Pictures.sum(
                paint(600, 500, 1, (x, y, channel) -> Math.abs(map.sample(x, y, 0) - truth.sample(x, y, 0))),
                0,
                (x, y) -> 1);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, -8, -6, 0", "1, -3, 6, 6, 0", "1, 3, 0, 0, 2", "3, 0, -6, 5, 1", "4, 3, -6, -6, 0"})
    void aCroppedOrPaddedMapIsMovedBackToWithinACell(
            int scale, double start, double moreAcross, double moreDown, double excess) {
        Image given = map(start, moreAcross, moreDown, excess);
        Image truth = map(0, 0, 0, excess);

        Image moved = MapRegistration.registered(given, RANGE, photo(scale), true);

        assertThat(meanError(map(1, 0, 0, excess), truth)).isBetween(meanError(moved, truth), meanError(given, truth));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1, 3", "1, -1.5", "4, 0", "4, 2"})
    void aMapInRegisterStaysThoughItsThingsAreTooWideOrTooThin(int scale, double excess) {
        Image given = map(0, 0, 0, excess);

        assertThat(MapRegistration.registered(given, RANGE, photo(scale), true)).isSameAs(given);
    }

    @Test
    void noFrameOfASequenceOrOfARenderedVideoIsMoved() {
        Image truth = map(0, 0, 0, 0);
        Image given = map(3, 0, 0, 0);
        Image metres = paint(600, 500, 1, (x, y, channel) -> 1 / (0.1 + given.sample(x, y, 0)));
        DepthPipeline alone =
                DepthMap.of(metres).pipeline().kind(DepthKind.DISTANCE).fitTo(photo(1));
        Image ofLaterFrame = alone.readLike(alone).toNearWhite(SampleType.FLOAT);

        assertThat(meanError(ofLaterFrame, truth))
                .isGreaterThan(1.5 * meanError(alone.toNearWhite(SampleType.FLOAT), truth));
        Pictures.assertClose(alone.filtered(same -> same).toNearWhite(SampleType.FLOAT), ofLaterFrame, 0);
    }

    @Test
    void aMapOfAnotherPictureStays() {
        Image given = map(40, 0, 0, 0);

        assertThat(MapRegistration.registered(given, RANGE, Pictures.noise(600, 500, 3), true))
                .isSameAs(given);
    }
}
