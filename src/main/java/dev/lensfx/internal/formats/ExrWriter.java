package dev.lensfx.internal.formats;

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
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes an OpenEXR file. If the picture came from one, its attributes, windows, passes and other parts are kept.
 *
 * @param floats the picture's premultiplied samples, with its overscan if it has some
 * @param colours whole attributes that name its colour space
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record ExrWriter(Image floats, byte[] colours, OutputMetadata metadata) {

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

    byte[] write(Image picture) {
        ExrSource source = picture.metadata().ancillary().exr();
        if (source != null) {
            List<ExrPart> parts = ExrPart.all(new ByteSlice(source.file()));
            ExrWindow display = ExrPart.displayWindow(parts);
            // A picture that has been scaled or cropped no longer fits its passes.
            if (display.width() == picture.width() && display.height() == picture.height()) {
                return like(source, parts, ExrLayers.canvasOf(picture, parts));
            }
        }
        return alone();
    }

    private List<String> components() {
        return floats.channels() == 1
                ? List.of("Y")
                : List.of("R", "G", "B", "A").subList(0, floats.channels());
    }

    private byte[] alone() {
        ExrWindow window = new ExrWindow(0, 0, floats.width(), floats.height());
        Resolution resolution = metadata.takeResolution();
        ExrDraft draft = new ExrDraft();
        draft.put("displayWindow", "box2i", window.toBox());
        draft.put("pixelAspectRatio", resolution == null ? 1 : resolution.down() / resolution.across());
        if (resolution != null && resolution.absolute() && !resolution.isPlaceholder()) {
            draft.put("xDensity", resolution.across());
        }
        draft.put("screenWindowCenter", "v2f", new byte[2 * Float.BYTES]);
        draft.put("screenWindowWidth", 1);
        ExrScanlines lines = new ExrScanlines(window, window, ExrZip.ZIP);
        for (int index = 0; index < floats.channels(); index++) {
            lines.addPicture(components().get(index), floats, index, false);
        }
        return ExrDraft.assemble(0, List.of(withPicture(draft, lines)));
    }

    private byte[] like(ExrSource source, List<ExrPart> parts, ExrWindow covered) {
        metadata.take(MetadataBlock.Kind.EXR);
        metadata.takeResolution();
        List<ExrDraft> written = new ArrayList<>();
        for (int index = 0; index < parts.size(); index++) {
            ExrPart part = parts.get(index);
            List<ExrLayer> layers = layersIn(index, source);
            try {
                written.add(layers.isEmpty() ? copied(part) : filtered(source, index, part, layers, covered, true));
            } catch (MalformedFileException damaged) {
                if (layers.isEmpty()) {
                    metadata.lose("damaged part " + XmpFilter.printable(part.text("name")));
                } else {
                    metadata.lose("damaged or oversized passes");
                    written.add(filtered(source, index, part, layers, covered, false));
                }
            }
        }
        int flags = new ByteSlice(source.file()).littleEndian().s32(4);
        return ExrDraft.assemble(flags & (ExrDraft.LONG_NAMES | ExrDraft.MULTIPART | ExrDraft.DEEP), written);
    }

    private ExrDraft copied(ExrPart part) {
        ExrDraft draft = keptAttributes(part);
        draft.chunks.addAll(part.chunks());
        return draft;
    }

    private ExrDraft keptAttributes(ExrPart part) {
        ExrDraft draft = new ExrDraft();
        part.attributes().forEach((name, whole) -> {
            boolean needed = name.matches(STRUCTURAL + "|" + TECHNICAL);
            boolean wanted = !metadata.strips() && !name.equals("preview");
            if (needed || (wanted && !EmbeddedPictures.mayBeIn(whole))) {
                draft.attributes.put(name, whole);
            } else if (wanted) {
                metadata.lose("attribute " + XmpFilter.printable(name) + EmbeddedPictures.REASON);
            }
        });
        return draft;
    }

    /** The picture and the filtered layers that lie in a part, each with the samples that are stored. */
    private List<ExrLayer> layersIn(int part, ExrSource source) {
        List<ExrLayer> layers = new ArrayList<>();
        if (part == source.part()) {
            Map<String, String> oldNames = new HashMap<>();
            source.channels().forEach((name, component) -> oldNames.put(component, name));
            boolean sameChannels = oldNames.keySet().equals(Set.copyOf(components()));
            List<String> names =
                    sameChannels ? components().stream().map(oldNames::get).toList() : components();
            layers.add(new ExrLayer(part, names, "", false, floats));
        }
        source.filtered().stream()
                .filter(layer -> layer.part() == part)
                .forEach(layer -> layers.add(layer.with(ExrLayers.stored(layer))));
        return layers;
    }

    private ExrDraft filtered(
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
                int type = part.typeOf(part.channels().contains(name) ? name : lead);
                boolean half = source.keepsHalves() && type == ExrPixelType.HALF;
                lines.addPicture(name, layer.picture(), layer.channels().indexOf(name), half);
            }
        }
        if (withPasses) {
            lines.addPasses(
                    part, new ExrPasses(part, others, name -> metadata.lose("pass " + XmpFilter.printable(name))));
        }
        ExrDraft draft = keptAttributes(part);
        draft.attributes.keySet().removeIf(name -> name.matches(OUTDATED));
        if (draft.attributes.containsKey("type")) {
            draft.put("type", "string", "scanlineimage".getBytes(StandardCharsets.US_ASCII));
        }
        return withPicture(draft, lines);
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

    private ExrDraft withPicture(ExrDraft draft, ExrScanlines lines) {
        lines.writeTo(draft);
        draft.attributes.keySet().removeAll(ExrColours.ATTRIBUTES);
        draft.attributes.put(String.join(" ", ExrColours.ATTRIBUTES), new ByteSlice(colours));
        return draft;
    }
}
