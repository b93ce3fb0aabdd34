package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.XmpFilter;
import dev.lensfx.internal.pixels.AncillaryData;
import dev.lensfx.internal.pixels.ExrSource;
import dev.lensfx.internal.pixels.MetadataBlock;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Names what an EXR file holds besides its picture, for the warning when another format is written. */
final class ExrContents {
    private static final int LISTED = 4;

    /** Attributes that only name the program that wrote the file, and when. */
    private static final String SIGNATURES = "(?i)software|Exif:ImageHistory|capDate|utcOffset";

    private ExrContents() {}

    /** A pixel's width over its height. */
    static double pixelAspect(ExrPart part) {
        double stated = part.number("pixelAspectRatio");
        return stated > 0 && Double.isFinite(stated) ? stated : 1;
    }

    /** With a block for the passes, one for the attributes and one for the overscan, if there are such. */
    static AncillaryData listed(List<ExrPart> parts, ExrSource source, AncillaryData data) {
        ExrPart own = parts.get(source.part());
        Set<String> passes = new LinkedHashSet<>();
        Set<String> attributes = new LinkedHashSet<>();
        for (ExrPart part : parts) {
            if (part.equals(own)) {
                own.channels().stream()
                        .filter(channel -> !source.channels().containsKey(channel))
                        .forEach(channel -> passes.add(channel.replaceFirst("\\.[^.]*\\z", "")));
            } else {
                passes.add(part.text("name"));
            }
            attributes.addAll(part.attributes().keySet());
        }
        attributes.removeIf(
                name -> name.matches(ExrWriter.STRUCTURAL + "|" + ExrWriter.OUTDATED) || name.matches(SIGNATURES));
        AncillaryData all = and(data, MetadataBlock.Purpose.CONTENT, "other passes", passes);
        all = and(all, MetadataBlock.Purpose.DESCRIPTIVE, "attributes", attributes);
        return ExrPart.displayWindow(parts).contains(own.window("dataWindow"))
                ? all
                : all.and(new MetadataBlock(
                        MetadataBlock.Kind.EXR, MetadataBlock.Purpose.CONTENT, "overscan", new byte[0]));
    }

    private static AncillaryData and(
            AncillaryData data, MetadataBlock.Purpose purpose, String title, Set<String> names) {
        String some = names.stream().limit(LISTED).map(XmpFilter::printable).collect(Collectors.joining(", "));
        String name = title + " (" + some + (names.size() > LISTED ? " and more)" : ")");
        return names.isEmpty() ? data : data.and(new MetadataBlock(MetadataBlock.Kind.EXR, purpose, name, new byte[0]));
    }
}
