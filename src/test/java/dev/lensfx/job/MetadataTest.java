package dev.lensfx.job;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.io.SyntheticFiles.encode;
import static dev.lensfx.io.SyntheticFiles.join;
import static dev.lensfx.io.SyntheticFiles.withSegment;
import static dev.lensfx.io.SyntheticFiles.withXmp;
import static dev.lensfx.io.SyntheticMetadata.withChunk;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.pixels.NormalizedRect;
import dev.lensfx.internal.pixels.Resolution;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticMetadata;
import dev.lensfx.io.SyntheticPhotos;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a photo carries besides its pixels is kept, or named in a warning. */
class MetadataTest {
    private static final Job UNCHANGED = Job.blur().with(Option.SIGMA, Length.pixels(0));
    private static final Image PHOTO = noise(16, 8, 3, SampleType.UINT8);
    private static final String DC = "xmlns:dc='http://purl.org/dc/elements/1.1/' ";

    @TempDir
    Path folder;

    private record Written(byte[] file, List<String> warnings) {
        String text() {
            return new String(file, StandardCharsets.ISO_8859_1);
        }
    }

    private Written run(Job job, byte[] file, String format) throws IOException {
        Summary summary =
                job.run(Files.write(folder.resolve("in"), file), folder.resolve("out." + format), TestDevice.fastest());
        return new Written(Files.readAllBytes(summary.output()), summary.warnings());
    }

    private Written run(byte[] file, String format) throws IOException {
        return run(UNCHANGED, file, format);
    }

    @ParameterizedTest
    @CsvSource({"jpg,", "png,", "tif, comment", "webp, 'comment, IPTC data'"})
    void keywordsAndRightsTravelAndNoPreviewDoes(String format, String lost) throws IOException {
        Written written = run(SyntheticMetadata.taggedJpeg(PHOTO), format);
        assertThat(written.warnings())
                .hasSize(lost == null ? 0 : 1)
                .allMatch(warning -> warning.endsWith("without its " + lost));
        String again = run(written.file(), "jpg").text();
        assertThat(again)
                .contains("Cam", "xmp:Rating=\"4\"", "orchard &amp; &lt;barn&gt;", "tiff:Orientation=\"1\"")
                .doesNotContain("SHARP");
        assertThat(again.contains("Example Studio") && again.contains("example.org"))
                .isEqualTo(!format.equals("webp"));
        assertThat(again.contains("at dusk")).isEqualTo(lost == null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jpg", "png", "tif", "webp", "bmp", "ppm", "hdr", "exr"})
    void strippingLeavesNothingPersonalAndNeedsNoWarning(String format) throws IOException {
        byte[] jpeg = withSegment(SyntheticMetadata.taggedJpeg(PHOTO), 0xe6, "Maker\0serial");
        byte[] png = withChunk(withChunk(encode(PHOTO, "png"), "tEXtAuthor\0serial"), "prVtserial");
        for (byte[] file : List.of(jpeg, png)) {
            Written written = run(UNCHANGED.with(Option.STRIP, true), file, format);
            assertThat(written.warnings()).isEmpty();
            assertThat(written.text()).doesNotContain("Cam\0", "Rating", "Example", "iptc", "dusk", "serial");
        }
    }

    @Test
    void oneWarningNamesAllThatAFormatCannotHold() throws IOException {
        assertThat(run(SyntheticMetadata.taggedJpeg(PHOTO), "bmp").warnings())
                .containsExactly("the BMP is written without its EXIF data, comment, XMP data, IPTC data");
    }

    @Test
    void aFaceAndTheSubjectAreaTurnWithThePicture() throws IOException {
        // Orientation 6, and a camera directory with a subject of 4 by 2 pixels at 4,1.
        byte[] exif = join(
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
                4 << 16 | 1,
                4 << 16 | 2);
        for (byte[] file : List.of(
                SyntheticMetadata.taggedJpeg(PHOTO), withSegment(encode(PHOTO, "jpg"), 0xe1, "Exif\0\0", exif))) {
            NormalizedRect before = Images.read(file).metadata().subject();
            assertThat(before.centre()).isEqualTo(new NormalizedPoint(0.875, 0.25));
            assertThat(Images.read(run(file, "jpg").file()).metadata().subject())
                    .isEqualTo(before);
        }
    }

    @Test
    void whatDescribesDepthOrAVideoGoes() throws IOException {
        Image depth = noise(16, 8, 1, SampleType.UINT8);
        for (byte[] portrait : List.of(
                SyntheticFiles.gdepth(encode(PHOTO, "jpg"), PHOTO, depth, "RangeLinear"),
                SyntheticFiles.dynamicDepth(encode(PHOTO, "jpg"), PHOTO, depth))) {
            Written written = run(portrait, "jpg");
            assertThat(written.text()).doesNotContain("ns.google.com");
            assertThat(written.warnings()).isEmpty();
        }
        Written motion = run(
                withXmp(
                        encode(PHOTO, "jpg"),
                        DC + "xmlns:c='http://ns.google.com/photos/1.0/camera/' c:MotionPhoto='1' dc:source='kept'>"),
                "jpg");
        assertThat(motion.text()).contains("kept").doesNotContain("MotionPhoto");
        assertThat(motion.warnings()).singleElement().asString().contains("motion photo's video");
    }

    @Test
    void aGainMapSharesOnePacketWithLargeXmp() throws IOException {
        String words = "word ".repeat(30_000);
        byte[] png = withChunk(
                encode(PHOTO, "png"),
                "iTXtXML:com.adobe.xmp\0\0\0\0\0",
                SyntheticMetadata.packet(DC + "dc:source='small'><dc:coverage>" + words + "</dc:coverage>"));
        byte[] map = SyntheticPhotos.isoMap(noise(16, 8, 1, SampleType.UINT8), SyntheticPhotos.isoTerms(2, 1));
        Written jpeg = run(SyntheticPhotos.pair(run(png, "jpg").file(), map), "jpg");
        assertThat(jpeg.text())
                .containsPattern("<x:xmpmeta[^\0]*hdrgm:Version[^\0]*small[^\0]*HasExtendedXMP[^\0]*GainMap");
        assertThat(Images.read(jpeg.file()).metadata().gainMap()).isNotNull();
        Written back = run(jpeg.file(), "png");
        assertThat(back.text()).contains(words, "small").doesNotContain("hdrgm", "HasExtendedXMP");
        assertThat(back.warnings()).singleElement().asString().contains("gain map");
    }

    @Test
    void aPngKeepsItsTextAndWhatIsSafeToCopy() throws IOException {
        List<byte[]> kept = List.of(
                join("tEXtparameters\0an orchard, seed 7"),
                join("zTXtworkflow\0\0", SyntheticMetadata.deflated(join("{}"))),
                join("iTXtTitle\0\0\0de\0Titel\0Garten"),
                join("prVtprivate"),
                join("pHYs", 11811, 11811, "\1"),
                join("bKGD\0\1\0\2\0\3"));
        byte[] file = withChunk(withChunk(encode(PHOTO, "png"), "prVTdepends on the pixels"), "tIME\7\u00e4\1\2\3\4\5");
        for (byte[] chunk : kept) {
            file = withChunk(file, chunk);
        }
        Written png = run(file, "png");
        kept.forEach(chunk -> assertThat(png.file()).containsSequence(chunk));
        assertThat(png.text()).doesNotContain("prVT", "tIME");
        assertThat(png.warnings()).containsExactly("the PNG is written without its prVT chunk");
        assertThat(run(file, "jpg").warnings())
                .singleElement()
                .asString()
                .contains("text parameters", "text workflow", "prVt chunk");
    }

    @Test
    void aPngsGammaAndChromaticitiesAreHonouredAndKept() throws IOException {
        // Linear, with sRGB's red and green swapped.
        byte[] file = withChunk(
                withChunk(encode(Image.of(1, 1, 3, new byte[] {51, 0, 0}), "png"), "gAMA", 100_000),
                "cHRM",
                31270,
                32900,
                30000,
                60000,
                64000,
                33000,
                15000,
                6000);
        byte[] again = run(file, "png").file();
        assertClose(Images.read(again), Images.read(file), 0);
        assertThat(Images.read(run(again, "pfm").file()).toFloats())
                .containsExactly(new float[] {0, 0.2f, 0}, within(1e-3f));
    }

    @Test
    void theResolutionPassesThroughEveryFormatThatHasOne() throws IOException {
        byte[] file = withChunk(encode(PHOTO, "png"), "pHYs", 11811, 5906, "\1");
        for (String format : List.of("jpg", "tif", "bmp", "exr", "png")) {
            Written written = run(file, format);
            file = written.file();
            assertThat(written.warnings()).isEmpty();
            Resolution found = Images.read(file).metadata().ancillary().resolution();
            assertThat(new double[] {found.across(), found.down()})
                    .as(format)
                    .containsExactly(new double[] {300, 150}, within(0.02));
        }
        assertThat(run(file, "ppm").warnings()).singleElement().asString().contains("print resolution");
    }

    @Test
    void theOtherFormatsKeepTheirOwnNotes() throws IOException {
        assertThat(run(join("P5 # from a scanner\n1 1\n255\n\0"), "pgm").text()).startsWith("P5\n# from a scanner\n");
        assertThat(run(
                                join("#?RADIANCE\nEXPOSURE=2\nVIEW= -vtv\n"
                                        + "FORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n\u0080\u0080\u0080\u0080"),
                                "hdr")
                        .text())
                .startsWith("#?RADIANCE\nEXPOSURE=2\nVIEW= -vtv\nFORMAT");
        byte[] webp = join(encode(PHOTO, "webp"), "note\2\0\0\0hi");
        ByteBuffer.wrap(webp).order(ByteOrder.LITTLE_ENDIAN).putInt(4, webp.length - 8);
        assertThat(run(webp, "webp").text()).contains("VP8X").endsWith("note\2\0\0\0hi");
        byte[] jpeg = withSegment(
                withSegment(encode(PHOTO, "jpg"), 0xe6, "Maker\0serial"), 0xe4, "Preview\0\u00ff\u00d8\u00ffSHARP");
        Written written = run(withSegment(jpeg, 0xeb, "JP\0\1", 1, 99, "jumbc2pa"), "jpg");
        assertThat(written.text()).contains("Maker\0serial").doesNotContain("SHARP", "c2pa");
        assertThat(written.warnings()).singleElement().asString().contains("Content Credentials");
    }

    @Test
    void aBmpsProfileIsRead() throws IOException {
        byte[] profile = SyntheticFiles.profile();
        ByteBuffer file = ByteBuffer.allocate(142 + profile.length).order(ByteOrder.LITTLE_ENDIAN);
        file.put(join("BM"))
                .putInt(file.capacity())
                .putInt(0)
                .putInt(138)
                .putInt(124)
                .putInt(1)
                .putInt(1)
                .putInt(24 << 16 | 1);
        file.put(70, join("DEBM")).putInt(126, 128).putInt(130, profile.length).put(142, profile);
        assertThat(Images.read(run(file.array(), "png").file()).metadata().profile())
                .isEqualTo(profile);
    }

    @Test
    void hostileOrOversizedMetadataCostsOnlyItself() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "SECRET");
        byte[] plain = withChunk(encode(PHOTO, "png"), "tEXtTitle\0kept");
        String xmp = "iTXtXML:com.adobe.xmp\0\0\0\0\0";
        for (byte[] file : List.of(
                withChunk(
                        plain,
                        xmp,
                        "<!DOCTYPE x [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]>",
                        SyntheticMetadata.packet(DC + "><dc:source>&e;</dc:source>")),
                withChunk(
                        plain,
                        xmp,
                        SyntheticMetadata.packet(DC + ">" + "<dc:a>".repeat(50_000) + "</dc:a>".repeat(50_000))),
                withChunk(plain, "zTXtComment\0\0", SyntheticMetadata.deflated(new byte[17 << 20])),
                withChunk(plain, "tEXtworkflow\0", new byte[17 << 20]))) {
            Written written = run(file, "png");
            assertThat(written.file()).hasSizeLessThan(2000);
            assertThat(written.text()).contains("Title\0kept").doesNotContain("SECRET");
            assertThat(written.warnings()).singleElement().asString().containsPattern("oversized|limit");
        }
    }
}
