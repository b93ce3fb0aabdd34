package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.metadata.EmbeddedPictures;
import dev.lensfx.internal.metadata.XmpFilter;
import dev.lensfx.internal.pixels.ExrLayer;
import dev.lensfx.internal.pixels.ExrSource;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.Resolution;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Writes an OpenEXR file. If the picture came from one, its attributes, windows, passes and other parts are kept. */
final class ExrWriter {
    private static final int MAGIC = 20000630;
    private static final int VERSION = 2;

    /** The attributes that define the pixels or their colours. They are no description, and are never stripped. */
    static final String STRUCTURAL =
            "channels|compression|dataWindow|displayWindow|lineOrder|pixelAspectRatio|screenWindowCenter"
                    + "|screenWindowWidth|tiles|name|type|version|chunkCount|maxSamplesPerPixel"
                    + "|deepImageState|view|multiView|chromaticities"
                    + "|colorInteropID|dwaCompressionLevel|xDensity|oiio:ColorSpace|oiio:subimagename|oiio:subimages";

    /** The attributes that a compositor needs to make sense of the passes. They are not stripped either. */
    private static final String TECHNICAL =
            "cryptomatte/.*|idManifest|worldToCamera|worldToNDC|framesPerSecond|whiteLuminance"
                    + "|adoptedNeutral|envmap|wrapmodes|originalDataWindow|BlenderMultiChannel";

    /** The attributes that describe the old pixels or how they were stored. */
    static final String OUTDATED =
            "preview|tiles|chunkCount|dwaCompressionLevel|textureformat|oiio:(SHA-1|AverageColor|ConstantColor)"
                    + "|nuke/node_hash|acesImageContainerFlag";

    /** The attributes by name, each whole, and the chunks from their coordinates on. */
    private record EncodedPart(Map<String, ByteSlice> attributes, List<ByteSlice> chunks) {}

    private final Image floats;
    private final byte[] colours;
    private final OutputMetadata metadata;

    private ExrWriter(Image floats, byte[] colours, OutputMetadata metadata) {
        this.floats = floats;
        this.colours = colours;
        this.metadata = metadata;
    }

    /**
     * @param floats the picture's premultiplied samples, with its overscan if it has some
     * @param colours whole attributes that name its colour space
     */
    static byte[] write(Image picture, Image floats, byte[] colours, OutputMetadata metadata) {
        ExrWriter writer = new ExrWriter(floats, colours, metadata);
        ExrSource source = picture.metadata().ancillary().exr();
        if (source != null) {
            List<ExrPart> parts = ExrPart.all(new ByteSlice(source.file()));
            ExrWindow display = ExrPart.displayWindow(parts);
            // A picture that has been scaled or cropped no longer fits its passes.
            if (display.width() == picture.width() && display.height() == picture.height()) {
                return writer.like(source, parts, ExrLayers.canvasOf(picture, parts));
            }
        }
        return writer.alone();
    }

    private List<String> components() {
        return floats.channels() == 1
                ? List.of("Y")
                : List.of("R", "G", "B", "A").subList(0, floats.channels());
    }

    private byte[] alone() {
        ExrWindow window = new ExrWindow(0, 0, floats.width(), floats.height());
        Resolution resolution = metadata.takeResolution();
        Map<String, ByteSlice> attributes = new LinkedHashMap<>();
        put(attributes, "displayWindow", "box2i", window.toBox());
        put(attributes, "pixelAspectRatio", resolution == null ? 1 : resolution.down() / resolution.across());
        if (resolution != null && resolution.absolute() && !resolution.isPlaceholder()) {
            put(attributes, "xDensity", resolution.across());
        }
        put(attributes, "screenWindowCenter", "v2f", new byte[2 * Float.BYTES]);
        put(attributes, "screenWindowWidth", 1);
        ExrScanlines lines = new ExrScanlines(window, window, ExrZip.ZIP);
        for (int index = 0; index < floats.channels(); index++) {
            lines.addPicture(components().get(index), floats, index, false);
        }
        return assemble(0, List.of(picturePart(attributes, lines, window, ExrZip.ZIP)));
    }

    private byte[] like(ExrSource source, List<ExrPart> parts, ExrWindow covered) {
        metadata.take(MetadataBlock.Kind.EXR);
        metadata.takeResolution();
        List<EncodedPart> written = new ArrayList<>();
        for (int index = 0; index < parts.size(); index++) {
            ExrPart part = parts.get(index);
            List<ExrLayer> layers = layersIn(index, source);
            try {
                written.add(
                        layers.isEmpty()
                                ? new EncodedPart(kept(part), part.chunks())
                                : filtered(source, index, part, layers, covered, true));
            } catch (MalformedFileException damaged) {
                metadata.lose(
                        layers.isEmpty()
                                ? "damaged part " + XmpFilter.printable(part.text("name"))
                                : "damaged or oversized passes");
                if (!layers.isEmpty()) {
                    written.add(filtered(source, index, part, layers, covered, false));
                }
            }
        }
        int flags = new ByteSlice(source.file()).littleEndian().s32(4);
        return assemble(flags & (ExrPart.LONG_NAMES | ExrPart.MULTIPART | ExrPart.DEEP), written);
    }

    private Map<String, ByteSlice> kept(ExrPart part) {
        Map<String, ByteSlice> attributes = part.attributes();
        attributes
                .keySet()
                .removeIf(name ->
                        name.equals("preview") || (metadata.strips() && !name.matches(STRUCTURAL + "|" + TECHNICAL)));
        for (String name : List.copyOf(attributes.keySet())) {
            if (!name.matches(STRUCTURAL + "|" + TECHNICAL + "|idManifest")
                    && EmbeddedPictures.mayBeIn(Objects.requireNonNull(attributes.get(name)))) {
                attributes.remove(name);
                metadata.lose("attribute " + XmpFilter.printable(name) + EmbeddedPictures.REASON);
            }
        }
        return attributes;
    }

    /** The picture and the filtered layers that lie in a part, each with the samples that are stored. */
    private List<ExrLayer> layersIn(int part, ExrSource source) {
        List<ExrLayer> layers = new ArrayList<>();
        if (part == source.part()) {
            Map<String, String> oldNames = new HashMap<>();
            source.channels().forEach((name, component) -> oldNames.put(component, name));
            boolean sameChannels = oldNames.keySet().equals(Set.copyOf(components()));
            layers.add(new ExrLayer(
                    part,
                    sameChannels ? components().stream().map(oldNames::get).toList() : components(),
                    "",
                    false,
                    floats));
        }
        source.filtered().stream()
                .filter(layer -> layer.part() == part)
                .forEach(layer -> layers.add(layer.with(ExrLayers.stored(layer))));
        return layers;
    }

    private EncodedPart filtered(
            ExrSource source, int index, ExrPart part, List<ExrLayer> layers, ExrWindow covered, boolean withPasses) {
        ExrWindow old = part.window("dataWindow");
        if (!covered.contains(old)) {
            metadata.lose("overscan");
        }
        ExrWindow data = old.intersection(covered).isEmpty() ? covered : old.intersection(covered);
        for (ExrLayer layer : layers) {
            data = grown(data, layer.picture(), covered);
        }
        int compression = part.compression() == ExrZip.NONE || part.compression() == ExrZip.ZIPS
                ? part.compression()
                : ExrZip.ZIP;
        ExrScanlines lines = new ExrScanlines(covered, data, compression);
        List<String> others = new ArrayList<>(part.channels());
        // Where the picture's channels have changed, as luminance and chroma do, the new ones take the old precision.
        String lead = index == source.part() ? Collections.min(source.channels().keySet()) : "";
        others.removeIf(name -> index == source.part() && source.channels().containsKey(name));
        for (ExrLayer layer : layers) {
            others.removeAll(layer.channels());
            for (String name : layer.channels()) {
                boolean half = source.keepsHalves()
                        && part.channelFields(part.channels().contains(name) ? name : lead)
                                        .s32(0)
                                == ExrPixelType.HALF;
                lines.addPicture(name, layer.picture(), layer.channels().indexOf(name), half);
            }
        }
        if (withPasses) {
            lines.addPasses(
                    part, new ExrPasses(part, others, name -> metadata.lose("pass " + XmpFilter.printable(name))));
        }
        Map<String, ByteSlice> attributes = kept(part);
        attributes.keySet().removeIf(name -> name.matches(OUTDATED));
        if (attributes.containsKey("type")) {
            put(attributes, "type", "string", "scanlineimage".getBytes(StandardCharsets.US_ASCII));
        }
        return picturePart(attributes, lines, data, compression);
    }

    /** The old data window, grown as far as the blur has spread light beyond it. */
    private static ExrWindow grown(ExrWindow old, Image floats, ExrWindow covered) {
        ExrWindow window = old;
        float[] values = (float[]) Pixels.array(floats);
        int channels = floats.channels();
        int row = floats.width() * channels;
        for (int y = 0; y < floats.height() && !window.contains(covered); y++) {
            int first = 0;
            int end = row;
            while (first < end && values[y * row + first] == 0) {
                first++;
            }
            while (first < end && values[y * row + end - 1] == 0) {
                end--;
            }
            if (first < end) {
                int left = first / channels;
                window = window.union(
                        new ExrWindow(covered.x() + left, covered.y() + y, (end - 1L) / channels + 1 - left, 1));
            }
        }
        return window;
    }

    private EncodedPart picturePart(
            Map<String, ByteSlice> attributes, ExrScanlines lines, ExrWindow data, int compression) {
        put(attributes, "channels", "chlist", lines.channelList());
        put(attributes, "compression", "compression", new byte[] {(byte) compression});
        put(attributes, "dataWindow", "box2i", data.toBox());
        put(attributes, "lineOrder", "lineOrder", new byte[1]);
        attributes.keySet().removeAll(ExrColours.ATTRIBUTES);
        attributes.put(String.join(" ", ExrColours.ATTRIBUTES), new ByteSlice(colours));
        return new EncodedPart(attributes, lines.chunks());
    }

    private static void put(Map<String, ByteSlice> attributes, String name, double value) {
        put(
                attributes,
                name,
                "float",
                ByteSlice.littleEndian(Float.BYTES).putFloat((float) value).array());
    }

    private static void put(Map<String, ByteSlice> attributes, String name, String type, byte[] value) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        ExrPart.writeAttribute(whole, name + '\0' + type + '\0', value);
        attributes.put(name, new ByteSlice(whole.toByteArray()));
    }

    /** All headers, then all tables of offsets, then all chunks. In a multi-part file a chunk names its part first. */
    private static byte[] assemble(int flags, List<EncodedPart> parts) {
        boolean multipart = (flags & ExrPart.MULTIPART) != 0;
        ByteArrayOutputStream headers = new ByteArrayOutputStream();
        long count = 0;
        long bytes = 0;
        for (EncodedPart part : parts) {
            if (multipart) {
                put(
                        part.attributes(),
                        "chunkCount",
                        "int",
                        ByteSlice.littleEndian(Integer.BYTES)
                                .putInt(part.chunks().size())
                                .array());
            }
            part.attributes().values().forEach(attribute -> headers.writeBytes(attribute.toArray()));
            headers.write(0);
            count += part.chunks().size();
            bytes += part.chunks().stream()
                    .mapToLong(chunk -> chunk.length() + (multipart ? 4L : 0))
                    .sum();
        }
        headers.writeBytes(new byte[multipart ? 1 : 0]);
        long offset = 8L + headers.size() + Long.BYTES * count;
        if (offset + bytes > Integer.MAX_VALUE - 8) {
            throw new LensFxException("the EXR would be over the limit of 2 GB for a file");
        }
        ByteBuffer file = ByteBuffer.allocate((int) (offset + bytes))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .putInt(VERSION | flags)
                .put(headers.toByteArray());
        int entry = file.position();
        file.position((int) offset);
        for (int index = 0; index < parts.size(); index++) {
            for (ByteSlice chunk : parts.get(index).chunks()) {
                file.putLong(entry, file.position());
                entry += Long.BYTES;
                if (multipart) {
                    file.putInt(index);
                }
                file.put(chunk.toBuffer().rewind());
            }
        }
        return file.array();
    }
}
