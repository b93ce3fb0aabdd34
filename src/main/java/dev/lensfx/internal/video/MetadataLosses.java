package dev.lensfx.internal.video;

import dev.lensfx.internal.metadata.XmpFilter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds the tags, chapters and side data that a written video lacks, by probing it and comparing it with its source.
 */
final class MetadataLosses {
    /** Tags that each muxer or encoder writes for itself. */
    private static final String BOOKKEEPING =
            "encoder|encoder_options|handler_name|vendor_id|creation_time|" + String.join("|", StreamMapping.BRANDS)
                    + "|" + String.join("|", StreamMapping.STATISTICS).toLowerCase(Locale.ROOT);

    /** Side data that has been applied to the pixels, or that describes the source's encoding. */
    private static final Pattern USED_UP = Pattern.compile(
            "matrix|cropping|cpb|unregistered|timecode|pan ?scan|afd|active format|film grain|qp|encoding param|view id"
                    + "|blockadditional|stream id",
            Pattern.CASE_INSENSITIVE);

    /** Side data that is only true of HDR pictures. */
    private static final Pattern OF_HDR =
            Pattern.compile("mastering|light level|ambient|dovi|dolby|hdr", Pattern.CASE_INSENSITIVE);

    private static final int MOST_NAMED = 12;

    private MetadataLosses() {}

    /** @param toneMapped whether the output is an SDR view of an HDR source */
    static List<String> find(VideoInfo source, StreamMapping mapping, boolean toneMapped, Path written) {
        Set<String> sideData = new LinkedHashSet<>(source.sideData().keySet());
        sideData.removeIf(kind -> USED_UP.matcher(kind).find()
                || (toneMapped && OF_HDR.matcher(kind).find()));
        List<ProbeSection> tagged = new ArrayList<>(mapping.kept());
        tagged.add(source.report().container());
        List<Map.Entry<String, String>> tags = tagged.stream()
                .flatMap(section -> section.tags().entrySet().stream())
                .filter(tag -> mapping.keepsTags() && !tag.getKey().matches("(" + BOOKKEEPING + ")(-[a-z]{3})?"))
                .filter(tag -> !tag.getValue().matches("|und"))
                .toList();
        boolean chapters = mapping.keepsTags() && !source.report().chapters().isEmpty();
        if (sideData.isEmpty() && tags.isEmpty() && !chapters) {
            return List.of();
        }
        ProbeReport output = ProbeReport.of(written);
        List<String> losses = new ArrayList<>();
        output.mainVideo()
                .ifPresent(stream -> sideData.removeAll(stream.sideData().keySet()));
        if (!sideData.isEmpty()) {
            sideData.removeAll(ProbeReport.firstFrame(written).sideData().keySet());
        }
        sideData.forEach(kind -> losses.add("its " + kind));
        if (chapters && output.chapters().size() < source.report().chapters().size()) {
            losses.add("its chapters");
        }
        List<String> names = missing(tags, source.report().container(), output);
        if (!names.isEmpty()) {
            losses.add((names.size() == 1 ? "the tag " : "the tags ")
                    + String.join(", ", names.subList(0, Math.min(names.size(), MOST_NAMED)))
                    + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : ""));
        }
        return losses;
    }

    /**
     * Containers rename and move tags, so a tag counts as kept if its value is anywhere. A tag of the container, such
     * as a place, may also be reformatted.
     */
    private static List<String> missing(
            List<Map.Entry<String, String>> tags, ProbeSection container, ProbeReport output) {
        Set<String> values = new HashSet<>(output.container().tags().values());
        output.streams().forEach(stream -> values.addAll(stream.tags().values()));
        return tags.stream()
                .filter(tag -> !values.contains(tag.getValue()))
                .filter(tag -> !container.tags().entrySet().contains(tag)
                        || output.container()
                                .tag(tag.getKey().replaceFirst("-eng$", ""))
                                .isEmpty())
                .map(tag -> XmpFilter.printable(tag.getKey()))
                .distinct()
                .toList();
    }
}
