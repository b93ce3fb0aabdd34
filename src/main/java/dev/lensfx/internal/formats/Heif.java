package dev.lensfx.internal.formats;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.depth.reading.Origin;
import dev.lensfx.internal.files.BadFile;
import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.metadata.SubjectAreas;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.pixels.Area;
import dev.lensfx.internal.pixels.ToneCurve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** A HEIC photo and its depth. libheif turns both upright, so the EXIF orientation is not applied again. */
final class Heif implements Container {
    /** From libheif's enums. */
    private static final int COLOURSPACE_RGB = 1;

    private static final int CHROMA_RGB = 10;
    private static final int CHROMA_RGB_16_LE = 14;
    private static final int CHANNEL_INTERLEAVED = 10;
    private static final int UNIFORM_Z = 2;
    /** Of the type in {@code heif_depth_representation_info}, after five bytes and four doubles. */
    private static final int REPRESENTATION_OFFSET = 40;

    private static final int MOST_ITEMS = 32;
    private static final int LARGEST_METADATA = 16 << 20;

    private final byte[] file;
    private final ReadRules rules;
    private final Header header;

    Heif(Bytes bytes, ReadRules rules) {
        if (bytes.latin1(8, 4).matches("qt  |isom|mp4.|M4V ")) {
            throw new BadFile("it is a video; extract its frames first, for example with ffmpeg");
        }
        this.file = bytes.toArray();
        this.rules = rules;
        this.header = withPhoto(Heif::header);
    }

    private <T> T withPhoto(Function<Pointer, T> reader) {
        Pointer context = LibHeif.pointer("context_alloc");
        try {
            LibHeif.check("context_read_from_memory", context, file, (long) file.length, null);
            return releasing(LibHeif.make("context_get_primary_image_handle", 1, context), reader);
        } finally {
            LibHeif.release("context_free", context);
        }
    }

    private static <T> T releasing(Pointer handle, Function<Pointer, T> reader) {
        try {
            return reader.apply(handle);
        } finally {
            LibHeif.release("image_handle_release", handle);
        }
    }

    private static Header header(Pointer photo) {
        byte[] profile = room(LibHeif.number("image_handle_get_raw_color_profile_size", photo));
        if (profile.length > 0) {
            LibHeif.check("image_handle_get_raw_color_profile", photo, profile);
        }
        List<Bytes> blocks = metadata(photo, "Exif");
        // The block starts with the offset of the TIFF header.
        Bytes exif = blocks.isEmpty()
                ? null
                : blocks.get(0)
                        .from(Math.min(blocks.get(0).length(), 4 + blocks.get(0).u32(0)));
        return new Header(
                LibHeif.number("image_handle_get_width", photo),
                LibHeif.number("image_handle_get_height", photo),
                Orientation.UPRIGHT,
                profile.length == 0 ? null : new Bytes(profile),
                exif,
                ToneCurve.SRGB);
    }

    private static byte[] room(int size) {
        return new byte[size > 0 && size <= LARGEST_METADATA ? size : 0];
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public Mat decode(Mats mats) {
        return withPhoto(photo -> pixels(mats, photo));
    }

    @Override
    public @Nullable Found depth(Mats mats, Origin origin) {
        int[] id = new int[1];
        if (withPhoto(photo -> LibHeif.number("image_handle_get_list_of_depth_image_IDs", photo, id, 1)) == 0) {
            return null;
        }
        return withPhoto(photo ->
                releasing(LibHeif.make("image_handle_get_depth_image_handle", 2, photo, id[0]), depth -> {
                    Mat values = plane(mats, depth);
                    return new Found(
                            values,
                            origin.stating(kind(depth, id[0]), 0, Holes.NONE),
                            auxiliary(mats, Portrait.APPLE_MATTE));
                }));
    }

    /** The picture of this type that belongs to the photo, as one channel. */
    @Nullable
    Mat auxiliary(Mats mats, String type) {
        int[] ids = new int[MOST_ITEMS];
        int count = withPhoto(
                photo -> LibHeif.number("image_handle_get_list_of_auxiliary_image_IDs", photo, 0, ids, ids.length));
        for (int id : Arrays.copyOf(ids, count)) {
            Optional<Mat> found = withPhoto(photo -> releasing(
                    LibHeif.make("image_handle_get_auxiliary_image_handle", 2, photo, id),
                    handle -> typeOf(handle).equals(type) ? Optional.of(plane(mats, handle)) : Optional.empty()));
            if (found.isPresent()) {
                return found.get();
            }
        }
        return null;
    }

    private static String typeOf(Pointer auxiliary) {
        PointerByReference type = new PointerByReference();
        LibHeif.check("image_handle_get_auxiliary_type", auxiliary, type);
        String text = type.getValue().getString(0);
        LibHeif.release("image_handle_free_auxiliary_types", auxiliary, type);
        return text;
    }

    /** One without a rotation of its own lies like the sensor. */
    private Mat plane(Mats mats, Pointer handle) {
        Mat values = mats.channel(pixels(mats, handle), 0);
        boolean turned =
                Integer.signum(values.cols() - values.rows()) * Long.signum(header.width() - header.height()) < 0;
        return turned ? Exif.orientation(header.exif()).show(mats, values) : values;
    }

    @Override
    public Xmp xmp(String word) {
        List<Bytes> packets = withPhoto(photo -> metadata(photo, "mime"));
        return new Xmp(packets, List.of(), word);
    }

    /** Areas lie like the sensor, and libheif has turned the picture. */
    @Override
    public @Nullable Area subject() {
        Orientation turn = Exif.orientation(header.exif());
        Area stored = SubjectAreas.find(
                () -> xmp(SubjectAreas.REGIONS),
                header.exif(),
                turn.transposed() ? header.height() : header.width(),
                turn.transposed() ? header.width() : header.height());
        return stored == null ? null : turn.show(stored);
    }

    private static List<Bytes> metadata(Pointer photo, String type) {
        int[] ids = new int[MOST_ITEMS];
        List<Bytes> blocks = new ArrayList<>();
        for (int id : Arrays.copyOf(
                ids, LibHeif.number("image_handle_get_list_of_metadata_block_IDs", photo, type, ids, ids.length))) {
            byte[] block = room(LibHeif.number("image_handle_get_metadata_size", photo, id));
            if (block.length > 4) {
                LibHeif.check("image_handle_get_metadata", photo, id, block);
                blocks.add(new Bytes(block));
            }
        }
        return blocks;
    }

    private static DepthKind kind(Pointer depth, int id) {
        PointerByReference info = new PointerByReference();
        if (LibHeif.number("image_handle_get_depth_image_representation_info", depth, id, info) == 0) {
            return DepthKind.NEAR_WHITE;
        }
        int type = info.getValue().getInt(REPRESENTATION_OFFSET);
        LibHeif.release("depth_representation_info_free", info.getValue());
        return type == UNIFORM_Z ? DepthKind.NEAR_BLACK : DepthKind.NEAR_WHITE;
    }

    private Mat pixels(Mats mats, Pointer handle) {
        rules.checkSize(
                LibHeif.number("image_handle_get_width", handle), LibHeif.number("image_handle_get_height", handle));
        int alpha = LibHeif.number("image_handle_has_alpha_channel", handle) != 0 ? 1 : 0;
        int bits = LibHeif.number("image_handle_get_luma_bits_per_pixel", handle);
        Pointer image = LibHeif.make(
                "decode_image", 1, handle, COLOURSPACE_RGB, (bits > 8 ? CHROMA_RGB_16_LE : CHROMA_RGB) + alpha, null);
        try {
            int[] stride = new int[1];
            Pointer plane = LibHeif.pointer("image_get_plane_readonly", image, CHANNEL_INTERLEAVED, stride);
            int height = LibHeif.number("image_get_height", image, CHANNEL_INTERLEAVED);
            int type = CvType.makeType(bits > 8 ? CvType.CV_16U : CvType.CV_8U, 3 + alpha);
            Mat borrowed = mats.own(new Mat(
                    height,
                    LibHeif.number("image_get_width", image, CHANNEL_INTERLEAVED),
                    type,
                    plane.getByteBuffer(0, (long) stride[0] * height),
                    stride[0]));
            return mats.convert(borrowed, borrowed.depth(), bits > 8 ? 65535.0 / ((1 << bits) - 1) : 1, 0);
        } finally {
            LibHeif.release("image_release", image);
        }
    }
}
