package dev.lensfx.internal.formats;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.Cicp;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * A HEIC or AVIF photo, its depth and its gain map. libheif turns all upright, so the EXIF orientation is not applied
 * again.
 */
final class Heif implements Container {
    /** From libheif's enums. */
    private static final int COLOURSPACE_RGB = 1;

    private static final int CHROMA_RGB = 10;
    private static final int CHROMA_RGB_16_LE = 14;
    private static final int CHANNEL_INTERLEAVED = 10;
    private static final int UNIFORM_Z = 2;
    /** The offset of the type in {@code heif_depth_representation_info}, after five bytes and four doubles. */
    private static final int REPRESENTATION_OFFSET = 40;

    private static final String[] DEPTH = {"urn:mpeg:hevc:2015:auxid:2", "urn:mpeg:mpegB:cicp:systems:auxiliary:depth"};

    /** The auxiliary type of Adobe's gain maps, from before ISO 21496-1. */
    private static final String ADOBE_GAIN_MAP = "urn:com:photo:aux:hdrgainmap";

    private final HeifItems items;
    private final SamsungTrailer samsung;
    private final ReadSettings settings;
    private final ImageHeader header;

    Heif(ByteSlice bytes, ReadSettings settings) {
        if (bytes.latin1(8, 4).matches("qt  |isom|mp4.|M4V ")) {
            throw new MalformedFileException("it is a video; extract its frames first, for example with ffmpeg");
        }
        this.items = new HeifItems(bytes);
        this.samsung = new SamsungTrailer(bytes);
        this.settings = settings;
        this.header = with(items.primary(), this::header);
    }

    private <T> T with(long item, Function<Pointer, T> reader) {
        byte[] file = items.showing(item);
        Pointer context = LibHeif.pointer("context_alloc");
        try {
            LibHeif.check("context_read_from_memory", context, file, (long) file.length, null);
            PointerByReference handle = new PointerByReference();
            LibHeif.check("context_get_primary_image_handle", context, handle);
            return releasing(handle.getValue(), reader);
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

    private ImageHeader header(Pointer photo) {
        ByteSlice block =
                items.metadata(items.primary(), "Exif").stream().findFirst().orElse(null);
        // The block starts with the offset of the TIFF header.
        ByteSlice exif =
                block == null || block.length() <= 4 ? null : block.from(Math.min(block.length(), 4 + block.u32(0)));
        return new ImageHeader(
                LibHeif.number("image_handle_get_width", photo),
                LibHeif.number("image_handle_get_height", photo),
                Orientation.UPRIGHT,
                items.profile(items.primary()),
                exif,
                ToneCurve.SRGB);
    }

    @Override
    public String unreadDepth() {
        return samsung.unread();
    }

    @Override
    public @Nullable Cicp code() {
        return items.code(items.primary());
    }

    @Override
    public ImageHeader header() {
        return header;
    }

    @Override
    public Mat decode(MatScope mats) {
        Mat pixels = with(items.primary(), photo -> pixels(mats, photo));
        return pixels.channels() == 4 && items.isPremultiplied() ? Alpha.straighten(mats, pixels) : pixels;
    }

    @Override
    public @Nullable EmbeddedDepth depth(MatScope mats, DepthMetadata origin) {
        Long item = items.auxiliary(DEPTH);
        if (item == null) {
            EmbeddedDepth appended = samsung.depth(mats, origin, settings);
            return appended == null
                    ? null
                    : new EmbeddedDepth(metadataOrientation().show(mats, appended.values()), appended.origin());
        }
        Mat levels = mats.channel(decodeAuxiliary(mats, item), 0);
        Xmp own = xmp(item, "pixeldatainfo");
        String type = own.text(JpegPortrait.APPLE_PIXELS, "AuxiliaryImageType");
        EmbeddedDepth depth = type.equals("disparity") || type.equals("depth")
                ? JpegPortrait.appleDepth(mats, levels, own, type.equals("disparity"), origin)
                : new EmbeddedDepth(levels, origin.stating(kind(item.intValue()), 0, Holes.NONE));
        return depth.with(auxiliary(mats, JpegPortrait.APPLE_MATTE));
    }

    /** The first channel of the photo's auxiliary picture of this type; null if it has none. */
    @Nullable
    Mat auxiliary(MatScope mats, String type) {
        Long item = items.auxiliary(type);
        return item == null ? null : mats.channel(decodeAuxiliary(mats, item), 0);
    }

    /**
     * In ISO 21496-1, a {@code tmap} item is derived from the photo and its gain map, and holds a version and the
     * parameters.
     */
    @Override
    public @Nullable EmbeddedGainMap gain(MatScope mats) {
        for (long item : items.referring("dimg", items.primary())) {
            List<Long> inputs = items.inputs(item);
            ByteSlice data = items.type(item).equals("tmap") && inputs.size() == 2 && inputs.get(0) == items.primary()
                    ? items.data(item)
                    : null;
            if (data != null && data.has(0, "\0")) {
                return new EmbeddedGainMap(
                        GainMapMetadata.ofIso(data.from(1)), decodeAuxiliary(mats, inputs.get(1)), space(item));
            }
        }
        Long item = items.auxiliary(GainMapMetadata.APPLE_TYPE, ADOBE_GAIN_MAP);
        if (item == null) {
            return null;
        }
        Xmp own = xmp(item, "GainMap");
        GainMapMetadata adobe = GainMapMetadata.ofAdobe(own);
        return new EmbeddedGainMap(
                adobe != null ? adobe : GainMapMetadata.ofApple(own, header.exif()), decodeAuxiliary(mats, item), null);
    }

    static boolean listsGainMap(HeifItems items) {
        return items.auxiliary(GainMapMetadata.APPLE_TYPE, ADOBE_GAIN_MAP) != null
                || items.referring("dimg", items.primary()).stream()
                        .anyMatch(item -> items.type(item).equals("tmap"));
    }

    private @Nullable Metadata space(long item) {
        ByteSlice profile = items.profile(item);
        Cicp code = items.code(item);
        if (profile != null) {
            return new Metadata(ToneCurve.SRGB, profile.toArray(), null, 1, null);
        }
        return code == null ? null : Metadata.NONE.withSpace(code.curve(), code.space());
    }

    /**
     * Decodes an auxiliary picture in the orientation of the upright photo. One that states no rotation is stored as
     * the sensor recorded it.
     */
    private Mat decodeAuxiliary(MatScope mats, long item) {
        Mat values = with(item, handle -> pixels(mats, handle));
        Orientation turn = items.rotation(item) == null ? items.rotation(items.primary()) : null;
        boolean across =
                Integer.signum(values.cols() - values.rows()) * Long.signum(header.width() - header.height()) < 0;
        if (!across) {
            return turn == null || (turn.transposed() && values.cols() != values.rows())
                    ? values
                    : turn.show(mats, values);
        }
        return (turn != null && turn.transposed() ? turn : metadataOrientation()).show(mats, values);
    }

    @Override
    public Xmp xmp(String word) {
        return xmp(items.primary(), word);
    }

    private Xmp xmp(long item, String word) {
        return new Xmp(items.metadata(item, "mime"), List.of(), word);
    }

    /** Subject areas are in the sensor's orientation, but libheif has turned the picture upright. */
    @Override
    public Orientation metadataOrientation() {
        return Exif.orientation(header.exif());
    }

    @Override
    public void collect(MetadataCollector into) {
        for (ByteSlice data : items.metadata(items.primary(), "mime")) {
            if (data.latin1(0, data.length()).contains("rdf-syntax-ns")) {
                into.xmp(data);
            }
        }
        if (samsung.hasVideo()) {
            into.loseContent("motion photo's video");
        }
        if (items.hasSequence()) {
            into.loseContent("image sequence");
        }
    }

    private DepthKind kind(int id) {
        return with(items.primary(), photo -> {
            if (LibHeif.number("image_handle_has_depth_image", photo) == 0) {
                return DepthKind.NEAR_WHITE;
            }
            PointerByReference handle = new PointerByReference();
            LibHeif.check("image_handle_get_depth_image_handle", photo, id, handle);
            return releasing(handle.getValue(), depth -> kind(depth, id));
        });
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

    private Mat pixels(MatScope mats, Pointer handle) {
        settings.checkSize(
                LibHeif.number("image_handle_get_width", handle), LibHeif.number("image_handle_get_height", handle));
        int alpha = LibHeif.number("image_handle_has_alpha_channel", handle) != 0 ? 1 : 0;
        int bits = LibHeif.number("image_handle_get_luma_bits_per_pixel", handle);

        PointerByReference decoded = new PointerByReference();
        int chroma = (bits > 8 ? CHROMA_RGB_16_LE : CHROMA_RGB) + alpha;
        LibHeif.check("decode_image", handle, decoded, COLOURSPACE_RGB, chroma, null);
        Pointer image = decoded.getValue();
        mats.onClose(() -> LibHeif.release("image_release", image));
        int[] stride = new int[1];
        Pointer plane = LibHeif.pointer("image_get_plane_readonly", image, CHANNEL_INTERLEAVED, stride);
        int height = LibHeif.number("image_get_height", image, CHANNEL_INTERLEAVED);
        int type = CvType.makeType(bits > 8 ? CvType.CV_16U : CvType.CV_8U, 3 + alpha);
        int width = LibHeif.number("image_get_width", image, CHANNEL_INTERLEAVED);
        Mat borrowed =
                mats.own(new Mat(height, width, type, plane.getByteBuffer(0, (long) stride[0] * height), stride[0]));
        return bits > 8 ? mats.convert(borrowed, borrowed.depth(), 65535.0 / ((1 << bits) - 1), 0) : borrowed;
    }
}
