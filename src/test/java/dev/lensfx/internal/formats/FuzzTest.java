package dev.lensfx.internal.formats;

import static dev.lensfx.Pictures.noise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.colour.IccProfile;
import dev.lensfx.internal.depth.source.DepthReader;
import dev.lensfx.internal.files.BadFile;
import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.io.Crafted;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * A damaged file is read or refused, and never causes another exception. docs/development.md shows how to run Jazzer on
 * this.
 */
public class FuzzTest {
    private static final ReadRules SMALL = ReadRules.of(Values.NONE.with(ReadRules.MAX_MEGAPIXELS, 0.1));

    /** Jazzer's entry point. */
    public static void fuzzerTestOneInput(byte[] file) {
        // The decoders are slow and not ours, so most inputs stop before them.
        if (file.length % 16 == 0) {
            isRead(file);
        } else {
            succeeds(() -> parse(new Bytes(file)));
        }
    }

    private static Object parse(Bytes file) {
        if (Format.of(file) == Format.NUMPY) {
            return DepthReader.read(file, "map", SMALL, null);
        }
        if (Format.of(file) == Format.EXR) {
            ExrPart.all(file).forEach(part -> part.channels().forEach(name -> part.repacked(Map.of(name, "Y"))));
        }
        Container container = Container.of(file, SMALL);
        Header header = container.header();
        Exif.forShownPicture(header.exif(), 1, 1);
        if (header.profile() != null) {
            new IccProfile(header.profile()).curve();
            new IccProfile(header.profile()).toSrgb();
        }
        return container instanceof Jpeg jpeg && new Portrait(jpeg, SMALL).original() != null;
    }

    private static boolean isRead(byte[] file) {
        Bytes bytes = new Bytes(file);
        Supplier<Object> picture = () -> {
            Container container = Container.of(bytes, SMALL);
            Image image = PictureReader.read(container, container);
            return List.of(Crafted.encode(image, "tif"), Crafted.encode(image, "bmp"));
        };
        Supplier<Object> original =
                () -> Container.of(bytes, SMALL) instanceof Jpeg jpeg && new Portrait(jpeg, SMALL).original() != null;
        return succeeds(picture)
                | (succeeds(() -> DepthAccess.DOOR
                                .open()
                                .of(DepthReader.read(bytes, "map", SMALL, null))
                                .autoFocus())
                        & succeeds(original));
    }

    private static boolean succeeds(Supplier<Object> reader) {
        try {
            return BadFile.naming("the file", reader) != null;
        } catch (LensFxException refused) {
            return false;
        }
    }

    private static List<byte[]> filesIn(String folder) throws IOException {
        List<byte[]> files = new ArrayList<>();
        try (Stream<Path> paths = Files.list(Path.of("testdata", folder))) {
            // libheif is not ours to test, and may be missing.
            for (Path path : paths.filter(file -> !file.toString().endsWith(".heic"))
                    .sorted()
                    .toList()) {
                files.add(Files.readAllBytes(path));
            }
        }
        return files;
    }

    private static List<byte[]> seeds() throws IOException {
        Image grey = noise(8, 8, 1, SampleType.UINT8);
        byte[] photo = Crafted.withProfile(Crafted.orientedJpeg(noise(8, 8, 3, SampleType.UINT8), 6));
        List<byte[]> seeds = filesIn("formats");
        seeds.addAll(List.of(
                Crafted.gdepth(photo, grey, grey, "RangeInverse"),
                Crafted.dynamicDepth(photo, grey, grey),
                Crafted.iphone(photo, grey, "absolute"),
                Crafted.npy("<u2", true, "(3, 2, 2)", new byte[24])));
        for (String format : "jpg png tif webp bmp ppm pfm hdr".split(" ")) {
            seeds.add(Crafted.encode(Images.read(photo), format));
        }
        return seeds;
    }

    @Test
    void seededDamageIsReadOrRefused() throws IOException {
        Random random = new Random(7);
        Path corpus = Files.createDirectories(Path.of("target/fuzz-seeds"));
        int[] outcomes = new int[2];
        for (byte[] seed : seeds()) {
            Files.write(corpus.resolve(Integer.toHexString(Arrays.hashCode(seed))), seed);
            for (int turn = 0; turn < 60; turn++) {
                byte[] damaged = seed.clone();
                for (int change = random.nextInt(3); change >= 0; change--) {
                    damaged[random.nextInt(damaged.length)] =
                            (byte) (random.nextBoolean() ? random.nextInt() : -random.nextInt(2));
                }
                outcomes[isRead(damaged) ? 1 : 0]++;
            }
        }
        assertThat(Math.min(outcomes[0], outcomes[1]))
                .as("both refusals and readings")
                .isGreaterThan(100);
    }

    @Test
    void whatFuzzingFoundStaysFixed() throws IOException {
        assertThat(filesIn("fuzz"))
                .isNotEmpty()
                .allSatisfy(file -> assertThat(isRead(file)).isFalse());
    }
}
