package dev.lensfx.internal.formats;

import static dev.lensfx.internal.metadata.TiffDirectory.PHOTOMETRIC;
import static dev.lensfx.internal.metadata.TiffDirectory.SAMPLES;
import static dev.lensfx.internal.metadata.TiffDirectory.SUBFILE_TYPE;
import static dev.lensfx.internal.metadata.TiffDirectory.WIDTH;

import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.List;
import java.util.Set;

/** Formats that are known but not read, each refused by its name and with the way out. */
final class UnsupportedFormats {
    private static final int COMPRESSION = 259;

    private static final int DNG_VERSION = 50706;
    /** A sensor's colour filter pattern, and its size. */
    private static final List<Integer> FILTER_PATTERN = List.of(33421, 33422);

    /** A colour filter array, and linear raw. */
    private static final Set<Long> RAW_PHOTOMETRICS = Set.of(32803L, 34892L);

    /** The compression codes of raw files from Sony, Epson, Samsung (two), Nikon, Kodak and Pentax. */
    private static final Set<Long> RAW_COMPRESSIONS = Set.of(32767L, 32769L, 32770L, 32772L, 34713L, 65000L, 65535L);

    /** The first bytes of raw files from Olympus (three), Panasonic, Fujifilm, Sigma and Minolta. */
    private static final List<String> RAW_STARTS =
            List.of("IIRO", "IIRS", "MMOR", "IIU\0", "FUJIFILMCCD-RAW", "FOVb", "\0MRM");

    private UnsupportedFormats() {}

    /** Throws if the first bytes are those of such a format. */
    static void refuse(ByteSlice file) {
        boolean raw =
                file.has(4, "ftypcrx ") || file.has(6, "HEAPCCDR") || (file.has(0, "II*\0") && file.has(8, "CR\2"));
        if (raw || RAW_STARTS.stream().anyMatch(start -> file.has(0, start))) {
            throw raw();
        }
        if (file.has(0, "\u00ff\n") || file.has(4, "JXL \r\n")) {
            throw new MalformedFileException(
                    "it is JPEG XL, which is not supported; convert it to PNG, for example with djxl");
        }
        if (file.has(0, "GIF87a") || file.has(0, "GIF89a")) {
            throw new MalformedFileException(
                    "it is a GIF, which is not supported; convert it to PNG, for example with ffmpeg");
        }
        if (file.has(0, "8BPS")) {
            throw new MalformedFileException(
                    "it is a Photoshop document (PSD), which is not supported; export it as TIFF or PNG");
        }
        if (file.has(0, "\u00ffO\u00ffQ") || file.has(4, "jP  \r\n")) {
            throw new MalformedFileException("it is JPEG 2000, which is not supported; convert it to PNG or TIFF");
        }
    }

    /** Most raw files are TIFFs whose first picture is a preview. */
    static void refuse(TiffDirectory first) {
        List<TiffDirectory> all = first.family();
        for (TiffDirectory picture : all) {
            if (picture.entries.containsKey(DNG_VERSION)
                    // A developed picture may still carry its sensor's tags.
                    || (picture.number(SAMPLES, 1) == 1
                            && FILTER_PATTERN.stream().anyMatch(picture.entries::containsKey))
                    || RAW_PHOTOMETRICS.contains(picture.number(PHOTOMETRIC, 0))
                    || RAW_COMPRESSIONS.contains(picture.number(COMPRESSION, 0))) {
                throw raw();
            }
        }
        if ((first.number(SUBFILE_TYPE, 0) & 1) != 0
                && all.stream().anyMatch(other -> other.number(WIDTH, 0) > first.number(WIDTH, 0))) {
            throw new MalformedFileException("its first picture is only a thumbnail, as in a camera's raw"
                    + " file; export the full picture as TIFF or JPEG");
        }
    }

    private static MalformedFileException raw() {
        return new MalformedFileException("it is a camera's raw file; develop it to TIFF or JPEG first,"
                + " for example with darktable or RawTherapee");
    }
}
