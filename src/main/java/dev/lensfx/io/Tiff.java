package dev.lensfx.io;

import dev.lensfx.image.ToneCurve;
import dev.lensfx.opencv.Mats;
import java.io.ByteArrayOutputStream;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** A TIFF file's first picture (TIFF 6.0). */
final class Tiff implements Container {
    private static final int WIDTH = 256;
    private static final int HEIGHT = 257;
    private static final int BITS = 258;
    private static final int PHOTOMETRIC = 262;
    private static final int SAMPLES = 277;
    private static final int PLANAR = 284;
    private static final int EXTRA_SAMPLES = 338;
    private static final int PROFILE = 34675;
    private static final int DNG_VERSION = 50706;
    /** The tags of the offsets and the lengths of strips, and of tiles. */
    private static final int[][] PIXEL_DATA = {{273, 279}, {324, 325}};

    private static final int WHITE_IS_ZERO = 0;
    private static final int RGB = 2;
    private static final int PREMULTIPLIED = 1;
    private static final int STRAIGHT = 2;

    private final Bytes file;
    private final TiffDirectory tags;

    Tiff(Bytes file) {
        this.file = file;
        this.tags = TiffDirectory.of(file);
        if (tags.entries.containsKey(DNG_VERSION) || file.has(8, "CR")) {
            throw new BadFile("it is a camera's raw file; develop it to TIFF or JPEG first");
        }
    }

    @Override
    public Header header() {
        Orientation orientation = Orientation.ofTag(tags.number(Exif.ORIENTATION, 1));
        return new Header(
                tags.number(WIDTH, 0),
                tags.number(HEIGHT, 0),
                orientation,
                tags.bytes(PROFILE),
                Exif.extract(tags),
                ToneCurve.SRGB);
    }

    @Override
    public Mat decode(Mats mats) {
        checkComplete();
        byte[] copy = file.toArray();
        // OpenCV would turn the picture itself, and libtiff would multiply straight 8-bit colour by its alpha.
        tags.patch(copy, Exif.ORIENTATION, 1);
        tags.patch(copy, EXTRA_SAMPLES, PREMULTIPLIED);
        long samples = tags.number(SAMPLES, 1);
        long photometric = tags.number(PHOTOMETRIC, RGB);
        boolean deep = tags.number(BITS, 1) > 8;
        // OpenCV drops the alpha of grey pictures, and takes deep planes for interleaved samples.
        boolean misread = samples == 2 || (samples > 1 && deep && tags.number(PLANAR, 1) == 2);
        Mat pixels = misread ? JavaDecoder.tiffSamples(mats, copy) : Codec.decode(mats, copy);
        if (photometric == WHITE_IS_ZERO && !misread && pixels.depth() == CvType.CV_16U) {
            Core.bitwise_not(pixels, pixels);
        }
        if (pixels.channels() != 4) {
            return pixels;
        }
        long extra = photometric > RGB ? 0 : tags.number(EXTRA_SAMPLES, STRAIGHT);
        return extra == PREMULTIPLIED
                ? Alpha.straighten(mats, pixels)
                : extra == STRAIGHT ? pixels : Alpha.drop(mats, pixels);
    }

    private void checkComplete() {
        for (int[] pair : PIXEL_DATA) {
            TiffDirectory.Entry offsets = tags.entries.get(pair[0]);
            TiffDirectory.Entry lengths = tags.entries.get(pair[1]);
            if (offsets != null && lengths != null) {
                for (int index = 0; index < offsets.count(); index++) {
                    file.slice(offsets.number(index), lengths.number(index));
                }
                return;
            }
        }
        throw BadFile.truncated();
    }

    /** A file from OpenCV with a new directory, which also says what its fourth channel is. */
    static byte[] withMetadata(byte[] plain, byte @Nullable [] profile, byte @Nullable [] exif) {
        TiffDirectory old = TiffDirectory.of(new Bytes(plain));
        ByteArrayOutputStream out = new ByteArrayOutputStream(plain.length + (1 << 16));
        out.writeBytes(plain);
        SortedMap<Integer, TiffDirectory.Entry> entries = new TreeMap<>(old.entries);
        if (old.number(SAMPLES, 1) == 4) {
            entries.put(EXTRA_SAMPLES, TiffDirectory.Entry.of(TiffDirectory.SHORT, STRAIGHT));
        }
        if (profile != null) {
            entries.put(PROFILE, new TiffDirectory.Entry(TiffDirectory.UNDEFINED, 0, new Bytes(profile)));
        }
        if (exif != null) {
            entries.putAll(Exif.copy(TiffDirectory.of(new Bytes(exif)), out));
        }
        return TiffDirectory.finish(out, TiffDirectory.append(out, entries));
    }
}
