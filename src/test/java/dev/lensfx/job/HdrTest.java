package dev.lensfx.job;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.sum;
import static dev.lensfx.io.SyntheticPhotos.pair;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.effect.Look;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Hdr;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticHeif;
import dev.lensfx.io.SyntheticPhotos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Gain maps, and colours that are named by code. */
class HdrTest {
    private static final Job UNCHANGED = Job.blur().with(Option.SIGMA, Length.pixels(0));
    /** The linear light of the level 128. */
    private static final double GREY = 0.21586;

    @TempDir
    Path folder;

    private static Image flat(double level) {
        return paint(16, 16, 1, SampleType.UINT8, (x, y, channel) -> level);
    }

    private static byte[] grey() {
        return SyntheticFiles.encode(paint(32, 32, 3, SampleType.UINT8, (x, y, channel) -> 128 / 255.0), "jpg");
    }

    /** A night with a lamp at 24,32 that is 16 times white, and some texture from x = 72 on. */
    private static byte[] night() {
        Image texture = noise(96, 64, 3, SampleType.UINT8);
        Image lamp = paint(96, 64, 1, SampleType.UINT8, (x, y, channel) -> Math.hypot(x - 24, y - 32) < 2 ? 1 : 0);
        Image photo = paint(
                96,
                64,
                3,
                SampleType.UINT8,
                (x, y, channel) -> x >= 72 ? texture.sample(x, y, channel) : Math.max(0.1, lamp.sample(x, y, 0)));
        return pair(SyntheticFiles.encode(photo, "jpg"), SyntheticPhotos.isoMap(lamp, SyntheticPhotos.isoTerms(4, 1)));
    }

    private Job leftHalfBlurred() {
        Images.write(paint(96, 64, 1, SampleType.UINT8, (x, y, channel) -> x < 48 ? 1 : 0), folder.resolve("mask.png"));
        return Job.dof().with(Option.MASK, folder.resolve("mask.png")).with(Option.RADIUS, Length.pixels(8));
    }

    private Summary run(Job job, byte[] file, String output) throws IOException {
        return job.run(Files.write(folder.resolve("in"), file), folder.resolve(output), TestDevice.fastest());
    }

    private Image made(Job job, byte[] file, String output) throws IOException {
        return Images.read(run(job, file, output).output());
    }

    private Image light(byte[] file) throws IOException {
        return made(UNCHANGED, file, "light.pfm");
    }

    private static double lampOf(Image light) {
        return sum(light, 1, (x, y) -> x < 40 ? 1 : 0);
    }

    @Test
    void ultraHdrGainsEachColourByItsOwnNumber() throws IOException {
        Image light = light(pair(grey(), SyntheticPhotos.adobeMap(flat(1))));
        assertClose(light, paint(32, 32, 3, (x, y, channel) -> (GREY + 1 / 64.0) * (2 << channel) - 1 / 64.0), 1e-3);
    }

    @Test
    void isoLevelsRunInStopsAfterTheirGamma() throws IOException {
        Image light = light(pair(grey(), SyntheticPhotos.isoMap(flat(64 / 255.0), SyntheticPhotos.isoTerms(3, 2))));
        assertThat((double) light.sample(9, 9, 1))
                .isCloseTo(GREY * Math.pow(2, 3 * Math.sqrt(64 / 255.0)), within(1e-3));
    }

    /** The level 128 is 0.2615 by BT.709. The older maps' stops follow from Apple's formula. */
    @ParameterizedTest
    @CsvSource({
        "true, 0, 0, 2",
        "false, 900, 5, 1.7",
        "false, 900, 1000, 1.5",
        "false, 1200, 5, 2.65",
        "false, 1200, 1000, 2"
    })
    void applesHeadroomIsInTheMapOrInTheMakerNote(boolean stated, int headroom, int gain, double stops)
            throws IOException {
        byte[] photo = SyntheticFiles.withSegment(grey(), 0xe1, "Exif\0\0", SyntheticPhotos.appleExif(headroom, gain));
        Image light = light(pair(photo, SyntheticPhotos.appleMap(flat(128 / 255.0), stated)));
        assertThat((double) light.sample(9, 9, 1))
                .isCloseTo(GREY * (1 + 0.2615 * (Math.pow(2, stops) - 1)), within(1e-3));
    }

    @Test
    void aHeicsGainMapIsReadInBothLayouts() throws IOException {
        Fixtures.requireLibheif();
        byte[] newer = SyntheticHeif.iphone("relative");
        Image stored = Images.read(newer);
        Image plain = made(UNCHANGED.with(Option.HDR, Hdr.OFF), newer, "plain.pfm");
        // Each picture of the file is its own gain map.
        assertThat((double) light(newer).sample(9, 8, 0))
                .isCloseTo(plain.sample(9, 8, 0) * Math.pow(4, stored.sample(9, 8, 0)), within(1e-3));
        // Apple's own map is grey, and the green of this one is black.
        assertClose(light(SyntheticHeif.olderIphone(SyntheticPhotos.appleExif(1200, 1000))), plain, 0.03);
        assertThat(run(UNCHANGED, SyntheticHeif.olderIphone(SyntheticFiles.exif(1)), "out.png")
                        .warnings())
                .singleElement()
                .asString()
                .contains("gain map", "maker note");
    }

    @Test
    void aGainMapIsTurnedWithItsPhoto() throws IOException {
        byte[] photo = SyntheticFiles.orientedJpeg(paint(32, 16, 3, SampleType.UINT8, (x, y, channel) -> 1), 6);
        Image left = paint(32, 16, 1, SampleType.UINT8, (x, y, channel) -> x < 16 ? 1 : 0);
        Image light = light(pair(photo, SyntheticPhotos.isoMap(left, SyntheticPhotos.isoTerms(1, 1))));
        assertClose(light, paint(16, 32, 3, (x, y, channel) -> y < 16 ? 2 : 1), 0.01);
    }

    @Test
    void aPortraitsOriginalSharesThePhotosGainMap() throws IOException {
        byte[] black = SyntheticFiles.encode(paint(32, 32, 3, SampleType.UINT8, (x, y, channel) -> 0), "jpg");
        byte[] map = SyntheticPhotos.isoMap(flat(1), SyntheticPhotos.isoTerms(2, 1));
        byte[] file = SyntheticPhotos.pixel(black, map, grey(), flat(0.5), "");
        Image light = made(Job.dof().with(Option.RADIUS, Length.pixels(0)), file, "out.pfm");
        assertThat((double) light.sample(9, 9, 1)).isCloseTo(4 * GREY, within(1e-3));
    }

    @Test
    void aDamagedGainMapCostsOnlyItself() throws IOException {
        byte[] file = pair(grey(), SyntheticPhotos.isoMap(flat(1), SyntheticPhotos.isoTerms(2, 0)));
        Summary summary = run(UNCHANGED, file, "out.pfm");
        assertThat(summary.warnings()).singleElement().asString().contains("gain map is left out");
        assertClose(Images.read(summary.output()), light(grey()), 0);
    }

    @Test
    void readingGivesTheOrdinaryPictureAndOffIgnoresTheMap() throws IOException {
        byte[] file = pair(grey(), SyntheticPhotos.adobeMap(flat(1)));
        assertThat(Images.read(file).type()).isEqualTo(SampleType.UINT8);
        assertClose(Images.read(file), Images.read(grey()), 0);
        Job off = UNCHANGED.with(Option.HDR, Hdr.OFF);
        assertClose(made(off, file, "off.pfm"), light(grey()), 0);
        assertClose(light(Files.readAllBytes(run(off, file, "off.jpg").output())), light(grey()), 0);
    }

    @Test
    void everyOutputHoldsWhatItCanOfTheBlurredLight() throws IOException {
        Job dof = leftHalfBlurred();
        Image real = made(dof, night(), "out.pfm");
        assertThat(lampOf(real)).isCloseTo(lampOf(light(night())), withinPercentage(2));
        assertThat(lampOf(light(Files.readAllBytes(run(dof, night(), "out.jpg").output()))))
                .isCloseTo(lampOf(real), withinPercentage(4));
        Image ordinary = made(dof, night(), "out.png");
        assertClose(crop(ordinary, 64, 0, 32, 64), crop(Images.read(night()), 64, 0, 32, 64), 0);
        Image without = made(dof.with(Option.HDR, Hdr.OFF).with(Option.HIGHLIGHTS, 0.0), night(), "off.png");
        assertThat(ordinary.sample(29, 32, 1)).as("the lamp's disc").isGreaterThan(2 * without.sample(29, 32, 1));
    }

    @Test
    void noHighlightsAreGuessedOnTopOfAGainMap() throws IOException {
        // This lamp was no brighter than white.
        byte[] photo = SyntheticFiles.encode(Images.read(night()), "png");
        byte[] file = pair(
                SyntheticFiles.encode(Images.read(photo), "jpg"),
                SyntheticPhotos.isoMap(
                        paint(48, 32, 1, SampleType.UINT8, (x, y, channel) -> 0), SyntheticPhotos.isoTerms(2, 1)));
        Job dof = leftHalfBlurred();
        double plain = lampOf(made(dof, file, "out.pfm"));
        for (Job guessing : new Job[] {
            dof.with(Option.AUTO_HIGHLIGHTS), dof.with(Option.LOOK, Look.MIRROR), dof.with(Option.HIGHLIGHTS, 1)
        }) {
            assertThat(lampOf(made(guessing, file, "out.pfm"))).isCloseTo(plain, withinPercentage(3));
            assertThat(lampOf(made(guessing.with(Option.HDR, Hdr.OFF), file, "out.pfm")))
                    .isGreaterThan(1.5 * plain);
        }
        assertThat(run(dof.with(Option.HIGHLIGHTS, 1), file, "out.jpg").warnings())
                .singleElement()
                .asString()
                .contains("Option.HIGHLIGHTS", "Option.HDR");
    }

    @Test
    void grainIsAsStrongWithAGainMapAsWithout() throws IOException {
        Job grainy = leftHalfBlurred().with(Option.GRAIN, 4);
        Image with = crop(made(grainy, night(), "with.png"), 0, 0, 40, 16);
        assertThat(difference(with, crop(made(grainy.with(Option.HDR, Hdr.OFF), night(), "off.png"), 0, 0, 40, 16)))
                .isLessThan(2.5 / 255);
    }

    /** White is 58.07 % of PQ's signal and 75 % of HLG's (BT.2408). */
    @ParameterizedTest
    @CsvSource({"16, 0.5807, 1", "16, 0.7518, 4.926", "18, 0.75, 1", "18, 1, 4.926"})
    void pqAndHlgHaveWhiteAt203Nits(int transfer, double signal, double expected) throws IOException {
        byte[] file = SyntheticPhotos.coded(paint(4, 4, 3, SampleType.UINT16, (x, y, channel) -> signal), 9, transfer);
        assertClose(light(file), paint(4, 4, 3, (x, y, channel) -> expected), 0.003 * expected);
        assertClose(
                light(Files.readAllBytes(run(UNCHANGED, file, "again.png").output())), light(file), 0.002 * expected);
    }

    @Test
    void inEightBitsLightsRollOff() throws IOException {
        // From 100 to 1400 cd/m².
        byte[] file =
                SyntheticPhotos.coded(paint(8, 1, 3, SampleType.UINT16, (x, y, channel) -> 0.51 + 0.04 * x), 9, 16);
        Image shown = made(UNCHANGED.with(Option.BITS, SampleType.UINT8), file, "out.png");
        assertThat(shown.sample(0, 0, 1)).isCloseTo(0.735f, within(0.01f));
        for (int x = 1; x < 8; x++) {
            assertThat(shown.sample(x, 0, 1)).isStrictlyBetween(shown.sample(x - 1, 0, 1), 1f);
        }
    }

    /** The first columns of the matrices from Display P3 and from BT.2020 to BT.709. */
    @ParameterizedTest
    @CsvSource({"12, 1.2249, -0.0421, -0.0196", "9, 1.6605, -0.1246, -0.0182"})
    void widePrimariesAreKnownByTheirCode(int primaries, float red, float green, float blue) throws IOException {
        byte[] file = SyntheticPhotos.coded(
                paint(1, 1, 3, SampleType.UINT8, (x, y, channel) -> channel == 0 ? 1 : 0), primaries, 13);
        assertThat(light(file).toFloats()).containsExactly(new float[] {red, green, blue}, within(1e-3f));
    }

    @Test
    void aHeicNamesItsCurveByCodeToo() throws IOException {
        Fixtures.requireLibheif();
        byte[] file = new SyntheticHeif(SyntheticHeif.box("colr", "nclx", 9 << 16 | 16, "\0\6\u0080")).toBytes();
        assertClose(
                light(file),
                light(SyntheticPhotos.coded(paint(64, 64, 3, SampleType.UINT8, Images.read(file)::sample), 9, 16)),
                0);
        assertThat(light(file).sample(9, 8, 0)).isGreaterThan(4);
    }

    @ParameterizedTest
    @CsvSource({"ultra_hdr_paris.jpg, 0.97", "colors_hdr_rec2020.avif, 1.29"})
    void publicSamplesHaveTheirLight(String name, double mean) throws IOException {
        Image light = light(Files.readAllBytes(Fixtures.sample("samples/modern/" + name)));
        double[] weights =
                name.endsWith("jpg") ? new double[] {1 / 3.0, 1 / 3.0, 1 / 3.0} : new double[] {0.2126, 0.7152, 0.0722};
        double total = 0;
        for (int channel = 0; channel < 3; channel++) {
            total += weights[channel] * sum(light, channel, (x, y) -> 1);
        }
        assertThat(total / light.width() / light.height()).isCloseTo(mean, within(0.02));
    }

    @Test
    void pqKeepsItsLightInAJpegAndSaysWhereItCannot(@TempDir Path own) throws IOException {
        Image stored = Pictures.paint(64, 32, 3, SampleType.UINT16, (x, y, channel) -> x < 32 ? 0.4 : 0.75);
        Path pq = Files.write(own.resolve("pq.png"), SyntheticPhotos.coded(stored, 1, 16));
        Job keep = Job.of("blur").with("sigma", "0.5");
        assertThat(keep.run(pq, own.resolve("job.jpg")).warnings()).isEmpty();
        Images.write(Images.read(pq), own.resolve("library.jpg"));
        keep.run(pq, own.resolve("right.pfm"));
        Image right = Images.read(own.resolve("right.pfm"));
        assertThat(right.sample(56, 16, 1)).isGreaterThan(4);
        for (String name : List.of("job.jpg", "library.jpg")) {
            keep.run(own.resolve(name), own.resolve("light.pfm"));
            for (int x : new int[] {8, 56}) {
                assertThat(Images.read(own.resolve("light.pfm")).sample(x, 16, 1) / right.sample(x, 16, 1))
                        .isBetween(0.97f, 1.03f);
            }
        }
        assertThat(keep.run(pq, own.resolve("out.webp")).warnings())
                .singleElement()
                .asString()
                .contains("HDR is lost");
    }
}
