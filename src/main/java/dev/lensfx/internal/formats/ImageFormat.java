package dev.lensfx.internal.formats;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.NamedColourSpace;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The file formats: how each is recognised, and what it can hold. */
public enum ImageFormat {
    JPEG("jpg jpeg jpe jfif", false, SampleType.UINT8),
    PNG("png", true, SampleType.UINT8, SampleType.UINT16),
    TIFF("tif tiff", true, SampleType.UINT8, SampleType.UINT16, SampleType.FLOAT),
    WEBP("webp", true, SampleType.UINT8),
    BMP("bmp", false, SampleType.UINT8),
    PNM("ppm pgm pnm pbm", false, SampleType.UINT8, SampleType.UINT16),
    PFM("pfm", false, SampleType.FLOAT),
    HDR("hdr", false, SampleType.FLOAT),
    EXR("exr", true, SampleType.FLOAT),
    HEIF("heic heif hif avif", true),
    NUMPY("npy npz", false);

    private final String extensions;
    private final boolean alpha;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<SampleType> writable;

    ImageFormat(String extensions, boolean alpha, SampleType... writable) {
        this.extensions = extensions;
        this.alpha = alpha;
        this.writable = List.of(writable);
    }

    /** The format that the extension names, in any letter case. */
    public static Optional<ImageFormat> named(String fileName) {
        return Stream.of(values())
                .filter(format -> format.extensions().contains(extensionOf(fileName)))
                .findFirst();
    }

    /** In lower case; empty if there is none. */
    public static String extensionOf(String fileName) {
        int dot = fileName.lastIndexOf('.');
        return dot < 0 ? "" : fileName.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    /** The format that a file of this name is written in. */
    public static ImageFormat toWrite(Path file) {
        String name = String.valueOf(file.getFileName());
        return named(name).filter(ImageFormat::canBeWritten).orElseThrow(() -> {
            String known = Stream.of(values())
                    .filter(ImageFormat::canBeWritten)
                    .map(format -> "." + format.extensions().get(0))
                    .collect(Collectors.joining(" "));
            return new IllegalArgumentException("cannot write " + file + ": its name must end in one of " + known);
        });
    }

    /** Recognises a format by the file's first bytes. */
    public static ImageFormat of(ByteSlice file) {
        if (file.length() == 0) {
            throw new MalformedFileException("the file is empty");
        }
        UnsupportedFormats.refuse(file);
        for (ImageFormat format : values()) {
            if (format.matches(file)) {
                return format;
            }
        }
        if (file.has(0, "version https://git-lfs")) {
            throw new MalformedFileException("it is a Git LFS pointer; fetch the file with git lfs pull");
        }
        throw new MalformedFileException("it is not a picture in a known format"
                + " (JPEG, PNG, TIFF, WebP, BMP, PNM, PFM, HDR, EXR, HEIC, AVIF); convert it to PNG or TIFF");
    }

    private boolean matches(ByteSlice file) {
        boolean netpbm = file.has(0, "P") && file.length() > 2 && Character.isWhitespace(file.u8(2));
        return switch (this) {
            case JPEG -> file.has(0, "\u00ff\u00d8\u00ff");
            case PNG -> file.has(0, "\u0089PNG");
            case TIFF -> file.has(0, "II*\0") || file.has(0, "MM\0*") || file.has(0, "II+\0") || file.has(0, "MM\0+");
            case WEBP -> file.has(0, "RIFF") && file.has(8, "WEBP");
            case BMP -> file.has(0, "BM") && file.has(15, "\0\0\0");
            case PNM -> netpbm && file.u8(1) >= '1' && file.u8(1) <= '6';
            case PFM -> netpbm && (file.has(1, "F") || file.has(1, "f"));
            case HDR -> file.has(0, "#?RADIANCE") || file.has(0, "#?RGBE");
            case EXR -> file.has(0, "v/1\u0001");
            case HEIF -> file.has(4, "ftyp");
            case NUMPY -> file.has(0, "\u0093NUMPY") || file.has(0, "PK\u0003\u0004");
        };
    }

    List<String> extensions() {
        return List.of(extensions.split(" ", -1));
    }

    public boolean canBeWritten() {
        return !writable.isEmpty();
    }

    public boolean holdsAlpha() {
        return alpha;
    }

    public boolean holds(SampleType type) {
        return writable.contains(type);
    }

    /** The given sample type if the format holds it, else the deepest one that it holds. */
    public SampleType nearest(SampleType type) {
        return holds(type) ? type : writable.get(writable.size() - 1);
    }

    /** Whether a file of this format and type can name a picture's colour space as its source did. */
    public boolean keepsSpace(Metadata picture, SampleType type) {
        NamedColourSpace space = picture.space();
        // PQ and HLG band in 8 bits.
        return space != null
                && space.format().equals(name())
                && (picture.curve().peak() == 1 || type != SampleType.UINT8);
    }

    boolean holdsMetadata() {
        return this == JPEG || this == PNG || this == TIFF || this == WEBP;
    }
}
