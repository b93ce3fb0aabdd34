package dev.lensfx.internal.formats;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.colour.IccProfile;
import dev.lensfx.internal.depth.reading.Origin;
import dev.lensfx.internal.depth.source.DepthReader;
import dev.lensfx.internal.files.BadFile;
import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.metadata.AppleNote;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.io.Crafted;
import dev.lensfx.io.CraftedHeif;
import dev.lensfx.io.CraftedPhotos;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.ByteOrder;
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

    private static final Image PHOTO = noise(24, 24, 3, SampleType.UINT8);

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
            for (ExrPart part : ExrPart.all(file)) {
                ExrColours.of(part, part);
                part.channels().forEach(name -> part.repacked(Map.of(name, name.endsWith("R") ? "R" : "Y")));
            }
        }
        if (Format.of(file) == Format.HEIF) {
            return walk(new HeifItems(file));
        }
        Container container = Container.of(file, SMALL);
        Header header = container.header();
        Exif.forShownPicture(header.exif(), 1, 1);
        if (header.profile() != null) {
            new IccProfile(header.profile()).curve();
            new IccProfile(header.profile()).toSrgb();
        }
        container.code();
        if (container instanceof Jpeg jpeg) {
            try (Mats mats = new Mats()) {
                jpeg.gain(mats);
                jpeg.depth(mats, Origin.named("map"));
            }
            return new Portrait(jpeg, SMALL).original() != null;
        }
        return container;
    }

    /** All that is read of a HEIF file without libheif, which is not ours to test and may be missing. */
    private static Object walk(HeifItems items) {
        List<Long> all = new ArrayList<>(List.of(items.primary()));
        for (String link : List.of("auxl", "dimg")) {
            all.addAll(items.referring(link, items.primary()));
        }
        items.auxiliary(GainMapTerms.APPLE_TYPE);
        for (long item : all.subList(0, Math.min(8, all.size()))) {
            items.profile(item);
            items.code(item);
            items.rotation(item);
            items.showing(item);
            items.metadata(item, "Exif").forEach(exif -> AppleNote.headroom(exif.from(10)));
            GainMapTerms.ofAdobe(new Xmp(items.metadata(item, "mime"), List.of(), "pixeldatainfo"));
            if (items.type(item).equals("tmap")) {
                GainMapTerms.ofIso(items.data(item).from(1));
            }
        }
        return all;
    }

    private static boolean isRead(byte[] file) {
        Bytes bytes = new Bytes(file);
        if (bytes.has(4, "ftyp")) {
            return succeeds(() -> parse(bytes));
        }
        Supplier<Object> picture = () -> {
            Container container = Container.of(bytes, SMALL);
            Image image = PictureReader.read(container, container, SMALL);
            return List.of(Crafted.encode(image, "tif"), Crafted.encode(image, "bmp"), Crafted.encode(image, "jpg"));
        };
        Supplier<Object> original =
                () -> Container.of(bytes, SMALL) instanceof Jpeg jpeg && new Portrait(jpeg, SMALL).original() != null;
        return succeeds(picture)
                | (succeeds(() -> DepthAccess.DOOR
                                .open()
                                .of(DepthReader.read(bytes, "map", SMALL, () -> PHOTO))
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
            for (Path path : paths.sorted().toList()) {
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
        seeds.addAll(todaysFiles(photo, grey));
        for (String format : "jpg png tif webp bmp ppm pfm hdr".split(" ")) {
            seeds.add(Crafted.encode(Images.read(photo), format));
        }
        return seeds;
    }

    private static List<byte[]> todaysFiles(byte[] photo, Image grey) {
        byte[] iso = CraftedPhotos.isoMap(grey, CraftedPhotos.isoTerms(2, 1));
        byte[] note = CraftedPhotos.appleExif(1200, 5);
        byte[] plain = Crafted.encode(grey, "jpg");
        Image slope = paint(32, 8, 1, (x, y, channel) -> 0.01 + (x + 32 * y) / 9000.0);
        return List.of(
                CraftedPhotos.pair(photo, iso),
                CraftedPhotos.pair(
                        photo, Crafted.withProfile(CraftedPhotos.adobeMap(noise(8, 8, 3, SampleType.UINT8)))),
                CraftedPhotos.pair(photo, CraftedPhotos.appleMap(grey, true)),
                CraftedPhotos.pair(
                        Crafted.withSegment(plain, 0xe1, "Exif\0\0", note), CraftedPhotos.appleMap(grey, false)),
                CraftedPhotos.pixel(photo, iso, plain, grey, "D:ItemSemantic='Segmentation' D:Near='1' D:Far='4'"),
                CraftedPhotos.samsung(photo, plain, "DualShot_DepthMap_1", 4, new byte[16]),
                CraftedPhotos.xdm(photo, grey),
                CraftedHeif.iphone(
                        "absolute",
                        CraftedHeif.box("colr", "nclx", 9 << 16 | 16, "\0\6\0"),
                        CraftedHeif.box("irot", "\1")),
                CraftedHeif.olderIphone(note),
                CraftedPhotos.coded(noise(8, 8, 3, SampleType.UINT16), 9, 18),
                CraftedPhotos.thumbnailOver(262, 32803),
                CraftedPhotos.pgm(slope, ByteOrder.LITTLE_ENDIAN),
                Crafted.encode(
                        paint(
                                48,
                                24,
                                1,
                                SampleType.UINT8,
                                (x, y, channel) -> x < 24 ? PHOTO.sample(x, y, 1) : y / 24.0),
                        "pgm"));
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
