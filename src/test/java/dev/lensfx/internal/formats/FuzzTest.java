package dev.lensfx.internal.formats;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Exhaustive;
import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthReader;
import dev.lensfx.internal.depth.FocusSelector;
import dev.lensfx.internal.metadata.AppleMakerNote;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.IccProfile;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import dev.lensfx.io.Images;
import dev.lensfx.io.SyntheticFiles;
import dev.lensfx.io.SyntheticHeif;
import dev.lensfx.io.SyntheticMetadata;
import dev.lensfx.io.SyntheticPhotos;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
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
    private static final ReadSettings SMALL =
            ReadSettings.of(SettingValues.NONE.with(ReadSettings.MAX_MEGAPIXELS, 0.1));

    private static final Image PHOTO = noise(24, 24, 3, SampleType.UINT8);

    /** Jazzer's entry point. */
    public static void fuzzerTestOneInput(byte[] file) {
        // The decoders are slow and not ours, so most inputs stop before them.
        if (file.length % 16 == 0) {
            isRead(file);
        } else {
            succeeds(() -> parse(new ByteSlice(file)));
        }
    }

    private static Object parse(ByteSlice file) {
        if (ImageFormat.of(file) == ImageFormat.NUMPY) {
            return DepthReader.read(file, "map", SMALL, null);
        }
        if (ImageFormat.of(file) == ImageFormat.EXR) {
            for (ExrPart part : ExrPart.all(file)) {
                ExrColours.of(part, part);
                if (part.compression() <= ExrZip.ZIP && !part.isDeep()) {
                    unpack(part);
                }
                part.channels().forEach(name -> part.repacked(Map.of(name, name.endsWith("R") ? "R" : "Y"), false));
            }
        }
        if (ImageFormat.of(file) == ImageFormat.HEIF) {
            return walk(new HeifItems(file));
        }
        Container container = PictureFiles.open(file, SMALL);
        ImageHeader header = container.header();
        MetadataCollector found = new MetadataCollector(Orientation.ofTag(7), 1, 1);
        found.exif(header.exif());
        found.reading("metadata", () -> container.collect(found));
        found.finish();
        if (header.profile() != null) {
            new IccProfile(header.profile()).curve();
            new IccProfile(header.profile()).toSrgb();
        }
        container.code();
        if (container instanceof Jpeg jpeg) {
            try (MatScope mats = new MatScope()) {
                jpeg.gain(mats);
                jpeg.depth(mats, DepthMetadata.named("map"));
            }
            return new JpegPortrait(jpeg.segments(), SMALL).original() != null;
        }
        return container;
    }

    private static void unpack(ExrPart part) {
        ExrWindow data = part.window("dataWindow");
        SMALL.checkSize(data.width(), data.height());
        new ExrPasses(part, part.channels(), lost -> {}).band(data);
    }

    /** All that is read of a HEIF file without libheif, which is not ours to test and may be missing. */
    private static Object walk(HeifItems items) {
        List<Long> all = new ArrayList<>(List.of(items.primary()));
        for (String link : List.of("auxl", "dimg")) {
            all.addAll(items.referring(link, items.primary()));
        }
        items.auxiliary(GainMapMetadata.APPLE_TYPE);
        for (long item : all.subList(0, Math.min(8, all.size()))) {
            items.profile(item);
            items.code(item);
            items.rotation(item);
            items.showing(item);
            items.metadata(item, "Exif").forEach(exif -> AppleMakerNote.headroom(exif.from(10)));
            GainMapMetadata.ofAdobe(new Xmp(items.metadata(item, "mime"), List.of(), "pixeldatainfo"));
            if (items.type(item).equals("tmap")) {
                GainMapMetadata.ofIso(items.data(item).from(1));
            }
        }
        return all;
    }

    private static boolean isRead(byte[] file) {
        ByteSlice bytes = new ByteSlice(file);
        if (bytes.has(4, "ftyp")) {
            return succeeds(() -> parse(bytes));
        }
        Supplier<Object> picture = () -> {
            Container container = PictureFiles.open(bytes, SMALL);
            Image image = PictureReader.read(container, container, SMALL);
            return List.of(
                    SyntheticFiles.encode(image, "tif"),
                    SyntheticFiles.encode(image, "bmp"),
                    SyntheticFiles.encode(image, "png"),
                    SyntheticFiles.encode(image, "exr"),
                    SyntheticFiles.encode(image, "jpg"));
        };
        Supplier<Object> original = () -> PictureFiles.open(bytes, SMALL) instanceof Jpeg jpeg
                && new JpegPortrait(jpeg.segments(), SMALL).original() != null;
        return succeeds(picture)
                | (succeeds(() -> new FocusSelector(
                                        new DepthPipeline(DepthReader.read(bytes, "map", SMALL, () -> PHOTO)))
                                .autoFocus())
                        & succeeds(original));
    }

    private static boolean succeeds(Supplier<Object> reader) {
        try {
            return MalformedFileException.naming("the file", reader) != null;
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
        byte[] photo = SyntheticFiles.withProfile(SyntheticFiles.orientedJpeg(noise(8, 8, 3, SampleType.UINT8), 6));
        List<byte[]> seeds = filesIn("formats");
        seeds.addAll(List.of(
                SyntheticFiles.gdepth(photo, grey, grey, "RangeInverse"),
                SyntheticFiles.dynamicDepth(photo, grey, grey),
                SyntheticFiles.iphone(photo, grey, "absolute"),
                SyntheticFiles.npy("<u2", true, "(3, 2, 2)", new byte[24])));
        seeds.addAll(todaysFiles(photo, grey));
        for (String format : "jpg png tif webp ppm".split(" ")) {
            seeds.add(SyntheticFiles.encode(Images.read(SyntheticMetadata.taggedJpeg(grey)), format));
        }
        for (String format : "jpg png tif webp bmp ppm pfm hdr".split(" ")) {
            seeds.add(SyntheticFiles.encode(Images.read(photo), format));
        }
        return seeds;
    }

    private static List<byte[]> todaysFiles(byte[] photo, Image grey) {
        byte[] iso = SyntheticPhotos.isoMap(grey, SyntheticPhotos.isoTerms(2, 1));
        byte[] note = SyntheticPhotos.appleExif(1200, 5);
        byte[] plain = SyntheticFiles.encode(grey, "jpg");
        Image slope = paint(32, 8, 1, (x, y, channel) -> 0.01 + (x + 32 * y) / 9000.0);
        return List.of(
                SyntheticPhotos.pair(photo, iso),
                SyntheticPhotos.pair(
                        photo, SyntheticFiles.withProfile(SyntheticPhotos.adobeMap(noise(8, 8, 3, SampleType.UINT8)))),
                SyntheticPhotos.pair(photo, SyntheticPhotos.appleMap(grey, true)),
                SyntheticPhotos.pair(
                        SyntheticFiles.withSegment(plain, 0xe1, "Exif\0\0", note),
                        SyntheticPhotos.appleMap(grey, false)),
                SyntheticPhotos.pixel(photo, iso, plain, grey, "D:ItemSemantic='Segmentation' D:Near='1' D:Far='4'"),
                SyntheticPhotos.samsung(photo, plain, "DualShot_DepthMap_1", 4, new byte[16]),
                SyntheticPhotos.xdm(photo, grey),
                SyntheticHeif.iphone(
                        "absolute",
                        SyntheticHeif.box("colr", "nclx", 9 << 16 | 16, "\0\6\0"),
                        SyntheticHeif.box("irot", "\1")),
                SyntheticHeif.olderIphone(note),
                SyntheticPhotos.coded(noise(8, 8, 3, SampleType.UINT16), 9, 18),
                SyntheticPhotos.thumbnailOver(262, 32803),
                SyntheticPhotos.pgm(slope, ByteOrder.LITTLE_ENDIAN),
                SyntheticFiles.encode(
                        paint(
                                48,
                                24,
                                1,
                                SampleType.UINT8,
                                (x, y, channel) -> x < 24 ? PHOTO.sample(x, y, 1) : y / 24.0),
                        "pgm"));
    }

    @Test
    @Exhaustive
    void seededDamageIsReadOrRefused() throws IOException {
        Random random = new Random(7);
        Path corpus = Files.createDirectories(Path.of("target/fuzz-seeds"));
        int[] outcomes = new int[2];
        for (byte[] seed : seeds()) {
            Files.write(corpus.resolve(Integer.toHexString(Arrays.hashCode(seed))), seed);
            for (int turn = 0; turn < 60; turn++) {
                outcomes[isRead(damaged(seed, random)) ? 1 : 0]++;
            }
        }
        assertThat(Math.min(outcomes[0], outcomes[1]))
                .as("both refusals and readings")
                .isGreaterThan(100);
    }

    private static byte[] damaged(byte[] seed, Random random) {
        byte[] damaged = seed.clone();
        for (int change = random.nextInt(3); change >= 0; change--) {
            damaged[random.nextInt(damaged.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : -random.nextInt(2));
        }
        return damaged;
    }

    /** A chunk's checksum would keep damage from its parser, so here each chunk gets the right one. */
    @Test
    @Exhaustive
    void damagedMetadataNeverCostsThePicture() throws IOException {
        byte[] plain = SyntheticFiles.encode(noise(2, 2, 3, SampleType.UINT8), "png");
        byte[] resources = SyntheticMetadata.photoshop();
        Random random = new Random(24);
        int[] outcomes = new int[2];
        for (byte[] chunk : List.of(
                SyntheticFiles.join("iTXtXML:com.adobe.xmp\0\0\0\0\0", SyntheticMetadata.packet(SyntheticMetadata.XMP)),
                SyntheticFiles.join(
                        "tEXtRaw profile type iptc\0\niptc\n",
                        resources.length + "\n",
                        HexFormat.of().formatHex(resources)),
                SyntheticFiles.join("zTXtComment\0\0", SyntheticMetadata.deflated(resources)),
                SyntheticFiles.join("eXIf", SyntheticPhotos.appleExif(1200, 5)),
                SyntheticFiles.join("eXIf", SyntheticFiles.exif(6)),
                SyntheticFiles.join("cHRM", 31270, 32900, 30000, 60000, 64000, 33000, 15000, 6000),
                SyntheticFiles.join("pHYs", 11811, 11811, "\1"),
                SyntheticFiles.join("bKGD\0\1\0\2\0\3"))) {
            for (int turn = 0; turn < 100; turn++) {
                byte[] content = damaged(Arrays.copyOfRange(chunk, 4, chunk.length - (turn % 10 == 0 ? 3 : 0)), random);
                Image picture = Images.read(SyntheticMetadata.withChunk(
                        SyntheticMetadata.withChunk(plain, "eXIf", SyntheticFiles.exif(7)),
                        Arrays.copyOf(chunk, 4),
                        content));
                outcomes[
                        picture.metadata().ancillary().blocks().stream()
                                        .anyMatch(block -> block.name().startsWith("damaged"))
                                ? 1
                                : 0]++;
                for (String format : List.of("jpg", "png", "tif", "webp")) {
                    assertThat(Images.read(SyntheticFiles.encode(picture, format))
                                    .width())
                            .isEqualTo(2);
                }
            }
        }
        assertThat(Math.min(outcomes[0], outcomes[1]))
                .as("both losses and readings")
                .isGreaterThan(100);
    }

    @Test
    void whatFuzzingFoundStaysFixed() throws IOException {
        assertThat(filesIn("fuzz"))
                .isNotEmpty()
                .allSatisfy(file -> assertThat(isRead(file)).isFalse());
    }
}
