package dev.lensfx.job;

import static dev.lensfx.Pictures.noise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Exhaustive;
import dev.lensfx.Fixtures;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * ExifTool writes random tags into pictures, and lists them before and after a blur of radius 0. The two lists differ
 * only as the table in docs/files.md says.
 */
class ExifToolPropertyTest {
    private static final List<String> FORMATS = List.of("jpg", "png", "tif", "webp");

    /** What ExifTool lists of a file itself and of how its pixels are coded. */
    private static final String CODING = "(ExifTool|System|Composite|RIFF|JFIF):.*|File:(?!Comment).*"
            + "|PNG:(Image(Width|Height)|BitDepth|ColorType|Compression|Filter|Interlace)|XMP-x:XMPToolkit"
            + "|IFD0:(Image(Width|Height)|BitsPerSample|Compression|PhotometricInterpretation"
            + "|Strip.*|SamplesPerPixel|RowsPerStrip"
            + "|PlanarConfiguration|Predictor|SampleFormat|YCbCr.*)";

    /** The resolution moves between EXIF and a format's own field. MetadataTest follows it. */
    private static final String RESOLUTION = "PNG-pHYs:.*|IFD0:([XY]Resolution|ResolutionUnit)";

    private static final String OUTDATED =
            "IFD1:.*|XMP-GDepth:.*|XMP-xmpMM:InstanceID|IPTC:ObjectPreview.*|PNG:ModifyDate";

    private static final List<String> TEXT_TAGS = List.of(
            "EXIF:Artist",
            "EXIF:Copyright",
            "EXIF:Model",
            "EXIF:DocumentName",
            "EXIF:XPKeywords",
            "EXIF:LensModel",
            "EXIF:UserComment",
            "EXIF:SerialNumber",
            "GPS:GPSMapDatum",
            "XMP-dc:Subject",
            "XMP-dc:Rights",
            "XMP-dc:Title-de",
            "XMP-lr:HierarchicalSubject",
            "XMP-photoshop:City",
            "XMP-iptcCore:CreatorWorkEmail",
            "XMP-xmpMM:InstanceID",
            "XMP-GDepth:Software",
            "IPTC:Keywords",
            "IPTC:By-line",
            "IPTC:Caption-Abstract",
            "Comment",
            "PNG:Author",
            "PNG:Parameters",
            "PNG:Title");

    private static final List<String> OTHER_TAGS = List.of(
            "XMP-xmp:Rating=3",
            "EXIF:FNumber=1.8",
            "EXIF:ISO=200",
            "GPS:GPSLatitude=10.5",
            "EXIF:DateTimeOriginal=2020:01:02 03:04:05",
            "InteropIFD:InteropIndex#=R98",
            "IFD1:XResolution=72",
            "PNG:ModifyDate=2020:01:02 03:04:05",
            "IPTC:ObjectPreviewData=sharp",
            "XMP-iptcExt:LocationShown={City=Town,CountryName=Land}",
            "XMP-dc:Description=" + "long ".repeat(20_000));

    @TempDir
    Path folder;

    private String exiftool(List<String> arguments) throws IOException {
        Path file = Files.write(folder.resolve("arguments"), arguments);
        return Fixtures.run(List.of("exiftool", "-@", file.toString()), Map.of())
                .output();
    }

    private static String text(Random random) {
        String letters = "abcXYZ09 &<>\"'\u00e9\u00df";
        return "a"
                + random.ints(random.nextInt(12), 0, letters.length())
                        .mapToObj(at -> letters.substring(at, at + 1))
                        .collect(Collectors.joining())
                + "z";
    }

    private List<Path> taggedFiles(Random random) throws IOException {
        List<Path> files = new ArrayList<>();
        List<String> arguments = new ArrayList<>();
        for (int index = 0; index < 12; index++) {
            Path file = folder.resolve(index + "." + FORMATS.get(index % FORMATS.size()));
            Images.write(noise(8, 8, 3, SampleType.UINT8), file);
            files.add(file);
            TEXT_TAGS.stream()
                    .filter(tag -> random.nextBoolean())
                    .forEach(tag -> arguments.add("-" + tag + "=" + text(random)));
            OTHER_TAGS.stream().filter(tag -> random.nextBoolean()).forEach(tag -> arguments.add("-" + tag));
            arguments.addAll(List.of("-overwrite_original", file.toString(), "-execute"));
        }
        exiftool(arguments);
        return files;
    }

    /** For each file's name, its lines of group, tag and value. */
    private Map<String, Set<String>> listed() throws IOException {
        Map<String, Set<String>> files = new HashMap<>();
        Set<String> tags = new HashSet<>();
        for (String line : exiftool(List.of("-a", "-G1", "-args", "-m", folder.toString()))
                .lines()
                .toList()) {
            if (line.startsWith("========")) {
                tags = files.computeIfAbsent(
                        Path.of(line.substring(9)).getFileName().toString(), name -> new TreeSet<>());
            } else if (line.startsWith("-")
                    && !line.substring(1, line.indexOf('=')).matches(CODING + "|" + RESOLUTION + "|XMP-xmpNote:.*")) {
                tags.add(line.substring(1).replaceFirst("^(File|PNG):Comment=", "Comment="));
            }
        }
        return files;
    }

    /** The word of the warning for a tag that the format cannot hold; empty if it can. */
    private static String lossOf(String tag, String format) {
        if (tag.startsWith("Comment")) {
            return format.matches("jpg|png") ? "" : "comment";
        }
        if (tag.startsWith("PNG:")) {
            return format.equals("png") ? "" : "text";
        }
        return tag.startsWith("IPTC:") && format.equals("webp") ? "IPTC" : "";
    }

    @Test
    @Exhaustive
    void tagsDifferOnlyAsTheTableSays() throws IOException {
        Fixtures.require(
                Fixtures.run(List.of("sh", "-c", "command -v exiftool"), Map.of())
                                .status()
                        == 0,
                "ExifTool");
        Job unchanged = Job.blur().with(Option.SIGMA, Length.pixels(0));
        List<Path> inputs = taggedFiles(new Random(24));
        Map<String, List<String>> warnings = new HashMap<>();
        for (Path input : inputs) {
            for (String format : FORMATS) {
                String name = input.getFileName() + "." + format;
                warnings.put(
                        name,
                        unchanged
                                .run(input, folder.resolve(name), TestDevice.fastest())
                                .warnings());
                unchanged.with(Option.STRIP, true).run(input, folder.resolve("stripped-" + name), TestDevice.fastest());
            }
        }
        Map<String, Set<String>> listed = listed();
        for (Path input : inputs) {
            Set<String> before = listed.get(input.getFileName().toString());
            assertThat(before).as("the tags of %s", input).hasSizeGreaterThan(5);
            for (String format : FORMATS) {
                String name = input.getFileName() + "." + format;
                List<String> current = before.stream()
                        .filter(tag -> !tag.split("=", 2)[0].matches(OUTDATED))
                        .toList();
                assertThat(listed.get(name))
                        .as(name)
                        .containsExactlyElementsOf(current.stream()
                                .filter(tag -> lossOf(tag, format).isEmpty())
                                .toList());
                List<String> lost = current.stream()
                        .map(tag -> lossOf(tag, format))
                        .filter(word -> !word.isEmpty())
                        .toList();
                assertThat(warnings.get(name))
                        .as(name)
                        .hasSize(lost.isEmpty() ? 0 : 1)
                        .allSatisfy(warning -> assertThat(warning).contains(lost));
                assertThat(listed.get("stripped-" + name)).as(name).isEmpty();
            }
        }
    }
}
