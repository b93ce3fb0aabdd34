package dev.lensfx.depth;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPaint;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusSelector;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubjectFocusTest {
    @TempDir
    Path folder;

    /** A floor, a person on it who leans back, and a second one at the left. Larger is nearer. */
    private static DepthMap scene() {
        return DepthMap.of(paint(200, 150, 1, (x, y, channel) -> {
                    double floor = Math.max(0.05, (y - 40) / 110.0);
                    boolean person = Math.abs(x - 105) < 18 && y > 15 && y < 120;
                    return person ? 0.55 + 0.177 * (y - 15) / 105 : Math.hypot(x - 30, y - 40) < 14 ? 0.35 : floor;
                }))
                .kind(DepthKind.NEAR_WHITE);
    }

    @Test
    void theWholeSubjectIsSharpAndTheFloorIsNoPartOfIt() {
        for (Focus focus : List.of(scene().autoFocus(), scene().subjectAt(100, 30))) {
            BlurMap blur = focus.radius(20);
            for (int y = 17; y < 110; y++) {
                assertThat(blur.radiusAt(105, y)).as("row %d", y).isCloseTo(0, within(0.3f));
            }
            assertThat(blur.radiusAt(180, 10)).isCloseTo(20, within(0.01f));
            assertThat(blur.radiusAt(180, 149)).isLessThan(-10);
            assertThat(blur.radiusAt(30, 40)).isGreaterThan(7);
        }
    }

    private static DepthMap nearWhite(Pictures.Field disparity) {
        return DepthMap.of(paint(200, 150, 1, (x, y, channel) -> disparity.at(x, y)))
                .kind(DepthKind.NEAR_WHITE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void aWallAsFarBackAsTheSubjectsFeetIsBlurredAndTheFeetAreNot(int scale) {
        DepthMap depth = DepthMap.of(paint(200 * scale, 150 * scale, 1, (column, row, channel) -> {
                    double x = (double) column / scale;
                    double y = (double) row / scale;
                    return Math.abs(x - 70) < 20 && y > 30 ? 0.8 - 0.2 * (y - 30) / 120 : x > 160 && y > 75 ? 0.62 : 0;
                }))
                .kind(DepthKind.NEAR_WHITE);
        BlurMap blur = depth.subjectAt(70 * scale, 50 * scale).backgroundRadius(20);
        for (int y = 32; y < 147; y++) {
            assertThat(blur.radiusAt(70 * scale, y * scale)).as("row %d", y).isZero();
        }
        // The subject's median is 0.7, and the background lies at 0.
        assertThat(blur.radiusAt(180 * scale, 120 * scale)).isCloseTo(20 * (0.7f - 0.62f) / 0.7f, within(0.1f));
        for (int x : new int[] {10, 45, 95, 150}) {
            assertThat(blur.radiusAt(x * scale, 100 * scale)).as("column %d", x).isCloseTo(20, within(0.01f));
        }
    }

    @Test
    void aSceneWithoutASubjectKeepsItsForegroundSharp() {
        DepthMap field = nearWhite((x, y) -> Math.max(0, (y - 40) / 110.0));
        BlurMap automatic = field.autoFocus().backgroundRadius(10);
        assertThat(automatic.min()).isZero();
        assertThat(automatic.radiusAt(100, 10)).isCloseTo(10, within(0.01f));
        assertThat(field.subjectAt(100, 95).backgroundRadius(10).min())
                .as("a point that was chosen")
                .isLessThan(-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {75, 93, 115})
    void aLandscapeIsSharpAndItsSkyBlurredHoweverMuchSkyThereIs(int horizon) {
        BlurMap blur = nearWhite((x, y) -> Math.max(0, (y - horizon) / (150.0 - horizon)))
                .autoFocus()
                .backgroundRadius(10);
        assertThat(blur.radiusAt(100, 10)).isCloseTo(10, within(0.01f));
        assertThat(blur.radiusAt(100, 145)).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.8, 1})
    void aSubjectContinuesBehindAPole(double pole) {
        DepthMap depth = nearWhite((x, y) ->
                Math.abs(x - 80) < 4 ? pole : Math.abs(x - 100) < 70 && y > 30 ? 0.7 - 0.2 * (y - 30) / 120 : 0);
        BlurMap blur = depth.subjectAt(50, 60).backgroundRadius(20);
        assertThat(blur.radiusAt(160, 140)).isZero();
        assertThat(blur.radiusAt(80, 140)).isNegative();
    }

    @Test
    void paintInTheSubjectsRangeIsSharpWhereverItLies() {
        DepthPipeline depth = nearWhite((x, y) -> Math.abs(x - 90) < 20 && y > 30 ? 0.8 - 0.2 * (y - 30) / 120 : 0)
                .pipeline()
                .painted(paint(200, 150, 1, (x, y, channel) -> x == 185 && y > 50 ? 0.62 : DepthPaint.UNPAINTED));
        FocusSelector selector = new FocusSelector(depth);
        for (FocalPlane plane : List.of(selector.autoFocus(), selector.subjectAt(90, 50))) {
            BlurMap blur = new Focus(plane).backgroundRadius(20);
            assertThat(blur.radiusAt(185, 100)).isZero();
            assertThat(blur.radiusAt(184, 100)).isCloseTo(20, within(0.01f));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 32})
    void theFocusIsSharpBetweenTheCellsOfATinyMap(int columns) {
        DepthMap depth = DepthMap.of(paint(columns, columns * 3 / 4, 1, (x, y, channel) -> (double) y / columns))
                .kind(DepthKind.NEAR_WHITE)
                .fitTo(paint(480, 360, 3, (x, y, channel) -> 0.5));
        assertThat(depth.focusAt(240, 180).nearBlur(0).radius(30).radiusAt(240, 180))
                .isZero();
    }

    @Test
    void aRedFlowerWinsOverLargerLeaves() {
        Pictures.Field flower = (x, y) -> Math.hypot(x - 115, y - 85) < 9 ? 1 : 0;
        Pictures.Field leaves = (x, y) -> Math.hypot(x - 88, y - 62) < 16 ? 1 : 0;
        DepthMap depth = nearWhite((x, y) -> flower.at(x, y) + 0.6 * leaves.at(x, y));
        assertThat(depth.autoFocus().radius(20).radiusAt(115, 85))
                .as("by depth alone")
                .isLessThan(-5);
        Image photo = paint(
                200,
                150,
                3,
                SampleType.UINT8,
                (x, y, channel) ->
                        0.3 + (channel == 0 ? 0.6 * flower.at(x, y) : channel == 1 ? 0.08 * leaves.at(x, y) : 0));
        assertThat(depth.fitTo(photo).autoFocus().radius(20).radiusAt(115, 85)).isZero();
    }

    @Test
    void allOfAGroupIsSharpButNotATreeBesideIt() {
        DepthMap depth = nearWhite((x, y) ->
                Math.abs(x - 110) < 22 && y > 20 ? 0.9 : Math.abs(x - 50) < 16 && y > 60 ? 0.7 : x > 170 ? 0.65 : 0);
        BlurMap blur = depth.autoFocus().radius(20);
        assertThat(blur.radiusAt(110, 80)).isZero();
        assertThat(blur.radiusAt(50, 80)).isZero();
        assertThat(blur.radiusAt(190, 80)).isGreaterThan(1);
        assertThat(depth.subjectAt(110, 80).radius(20).radiusAt(50, 80))
                .as("one that was clicked")
                .isGreaterThan(3);
    }

    @Test
    void aDeepSubjectDoesNotPullSomethingFarBehindItIntoItsGroup() {
        DepthMap depth = nearWhite((x, y) ->
                Math.abs(x - 110) < 22 && y > 20 ? 0.55 + 0.003 * y : Math.abs(x - 50) < 16 && y > 60 ? 0.43 : 0);
        BlurMap blur = depth.autoFocus().radius(20);
        assertThat(blur.radiusAt(110, 80)).isZero();
        assertThat(blur.radiusAt(50, 80)).isGreaterThan(3);
    }

    @Test
    void theFocusLiesOnABodyAndNotOnItsSpoke() {
        DepthMap depth = nearWhite((x, y) -> Math.abs(x - 130) < 15 && y > 30 || Math.abs(x - 100) < 2 ? 0.9 : 0);
        assertThat(depth.autoFocus().toString()).containsPattern("at 1[1-4]\\d,");
    }

    @Test
    void aSliverOfForegroundDoesNotTakeTheBackgroundsBlur() {
        Focus focus = nearWhite((x, y) -> x < 10 ? 1 : x < 20 ? 0.35 : x < 120 ? 0.25 : 0)
                .focusOn(0.25);
        assertThat(focus.radius(12).radiusAt(190, 9)).isCloseTo(4, within(0.01f));
        BlurMap blur = focus.backgroundRadius(12);
        assertThat(blur.radiusAt(190, 9)).isCloseTo(12, within(0.01f));
        assertThat(blur.radiusAt(15, 9)).isCloseTo(-4.8f, within(0.01f));
        assertThat(blur.radiusAt(5, 9)).isEqualTo(-12);
    }

    @Test
    void aSubjectBesideTheCentreDrawsNoWarningAndItsInverseIsNotMisreadInSilence() {
        Pictures.Field pole = (x, y) -> Math.abs(x - 150) < 14 ? 1 : Math.max(0, y - 120) / 400.0;
        DepthMap right = DepthMap.of(paint(200, 150, 1, SampleType.UINT8, (x, y, channel) -> pole.at(x, y)));
        DepthMap inverse = DepthMap.of(paint(200, 150, 1, SampleType.UINT8, (x, y, channel) -> 1 - pole.at(x, y)));
        assertThat(right.warnings()).isEmpty();
        assertThat(right.kind()).isEqualTo(DepthKind.NEAR_WHITE);
        assertThat(inverse.kind() == DepthKind.NEAR_BLACK || !inverse.warnings().isEmpty())
                .isTrue();
    }

    @Test
    void aPointOnTheFloorAFocusAndARealLensHaveOnePlane() {
        assertClose(
                scene().subjectAt(170, 100).radius(9).toImage(),
                scene().focusAt(170, 100).radius(9).toImage(),
                0);
        assertThat(scene().focusAt(105, 100).radius(20).radiusAt(105, 20)).isGreaterThan(3);
        DepthMap metres = DepthMap.of(paint(200, 150, 1, (x, y, channel) -> Math.abs(x - 100) < 20 ? 2 - y / 500.0 : 9))
                .unit(1);
        assertThat(metres.subjectAt(100, 70).describe()).contains(" m to ");
        assertClose(
                metres.subjectAt(100, 70).lens(85, 1).toImage(),
                metres.focusAt(100, 70).lens(85, 1).toImage(),
                0);
    }

    private static String region(String type, double x, double y, double side) {
        return "<rdf:li><rdf:Description r:Type='" + type + "'><r:Area a:x='" + x + "' a:y='" + y + "' a:w='" + side
                + "' a:h='" + side + "'/></rdf:Description></rdf:li>";
    }

    private static double focusOf(byte[] jpeg) {
        return scene().fitTo(Images.read(jpeg)).autoFocus().value();
    }

    @Test
    void aFaceInXmpOrASubjectAreaInExifIsPreferred() {
        byte[] plain = SyntheticFiles.encode(paint(200, 150, 3, SampleType.UINT8, (x, y, channel) -> 0.5), "jpg");
        String spaces = "xmlns:r='http://www.metadataworkinggroup.com/schemas/regions/'"
                + " xmlns:a='http://ns.adobe.com/xmp/sType/Area#'>";
        assertThat(focusOf(plain)).isGreaterThan(0.55);
        assertThat(focusOf(SyntheticFiles.withXmp(
                        plain,
                        spaces
                                + region("Focus", 0.5, 0.5, 0.3)
                                + region("Face", 0.5, 0.2, 0.02)
                                + region("Face", 0.15, 0.27, 0.1))))
                .isCloseTo(0.35, within(1e-6));
        assertThat(focusOf(SyntheticFiles.withXmp(plain, spaces + "<broken"))).isEqualTo(focusOf(plain));

        // Stored on its side, with orientation 6: the point 30,40 of what is shown is stored at 40,169.
        byte[] exif = SyntheticFiles.join(
                "MM\0*",
                8,
                "\0\2",
                274 << 16 | 3,
                1,
                6 << 16,
                34665 << 16 | 4,
                1,
                38,
                0,
                "\0\1",
                37396 << 16 | 3,
                4,
                56,
                0,
                40 << 16 | 169,
                20 << 16 | 20);
        byte[] turned = SyntheticFiles.encode(paint(150, 200, 3, SampleType.UINT8, (x, y, channel) -> 0.5), "jpg");
        assertThat(focusOf(SyntheticFiles.withSegment(turned, 0xe1, "Exif\0\0", exif)))
                .isCloseTo(0.35, within(1e-6));
    }

    @Test
    void aPortraitsOwnMatteGivesTheOutline() throws IOException {
        byte[] photo = SyntheticFiles.encode(paint(64, 48, 3, SampleType.UINT8, (x, y, channel) -> 0.5), "jpg");
        Image disparity = paint(16, 12, 1, SampleType.UINT8, (x, y, channel) -> x < 8 ? 1 : 0);
        byte[] matte = SyntheticFiles.withXmp(
                SyntheticFiles.encode(paint(32, 24, 1, SampleType.UINT8, (x, y, channel) -> x < 12 ? 1 : 0), "jpg"),
                "xmlns:a='http://ns.apple.com/pixeldatainfo/1.0/' a:AuxiliaryImageType='urn:"
                        + "com:apple:photo:2018:aux:portraiteffectsmatte'>");
        Path file =
                Files.write(folder.resolve("portrait.jpg"), SyntheticFiles.iphone(photo, matte, disparity, "relative"));
        DepthMap depth = DepthMaps.read(file).fitTo(Images.read(file));
        assertThat(depth.describe()).endsWith("outline from a matte");
        assertThat(depth.autoFocus().radius(8).radiusAt(10, 20)).isZero();
        assertThat(depth.repair(Repair.OFF).describe()).doesNotContain("matte");
    }

    @Test
    void aFaceWinsOverALargerBlueCar() {
        Pictures.Field face = (x, y) -> Math.hypot(x - 125, y - 60) < 12 ? 1 : 0;
        Pictures.Field car = (x, y) -> Math.abs(x - 75) < 24 && Math.abs(y - 90) < 12 ? 1 : 0;
        DepthMap depth = nearWhite((x, y) -> 0.7 * face.at(x, y) + car.at(x, y));
        double[] skin = {0.62, 0.47, 0.38};
        double[] paint = {0.42, 0.46, 0.55};
        Image photo = paint(
                200,
                150,
                3,
                SampleType.UINT8,
                (x, y, channel) -> face.at(x, y) > 0
                        ? skin[channel]
                        : car.at(x, y) > 0 ? paint[channel] : channel == 1 ? 0.3 + 0.3 * (x / 9 % 2) : 0.4);
        assertThat(depth.autoFocus().radius(20).radiusAt(125, 60))
                .as("by depth alone")
                .isGreaterThan(3);
        assertThat(depth.fitTo(photo).autoFocus().radius(20).radiusAt(125, 60)).isZero();
    }

    /** A street runs to the middle of the picture, and nothing stands out in it. */
    @Test
    void theFocusLeavesABackground() {
        DepthMap street = nearWhite((x, y) -> Math.max(Math.abs(x - 100) / 100.0, (y - 72) / 78.0));
        assertThat(street.autoFocus().value()).isGreaterThan(0.2);
    }
}
