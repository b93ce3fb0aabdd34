package dev.lensfx.internal.video;

import dev.lensfx.internal.metadata.EmbeddedPictures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries a source's other streams, its tags and its chapters into the output. What a container holds differs between
 * releases of ffmpeg, so each kind of stream is tried on a few packets first.
 *
 * <p>In the options, input 0 is the rendered frames and input 1 is the source. ffmpeg copies the tags itself, so none
 * of their values becomes an argument.
 */
final class StreamMapping {
    /** Tags that describe the source's container, and would be false of the output. */
    static final List<String> BRANDS = List.of("major_brand", "minor_version", "compatible_brands");

    /** Tags that describe the source's encoding of its pictures. Matroska's may have a language appended. */
    static final List<String> STATISTICS = List.of(
            "BPS",
            "DURATION",
            "NUMBER_OF_FRAMES",
            "NUMBER_OF_BYTES",
            "_STATISTICS_WRITING_APP",
            "_STATISTICS_WRITING_DATE_UTC",
            "_STATISTICS_TAGS",
            "alpha_mode",
            "rotate");

    private static final String COPY = "copy";

    private final VideoInfo source;
    private final VideoContainer container;

    private final boolean keepsTags;
    private final Path scratch;

    /** Null unless both files are of QuickTime's family, and tags are kept. */
    private final @Nullable QuickTimeMetadata boxes;

    private final Map<String, Optional<String>> codecByKind = new HashMap<>();
    private final List<ProbeSection> kept = new ArrayList<>();
    private final List<String> options = new ArrayList<>();

    private final List<String> losses = new ArrayList<>();

    /**
     * @param strips whether all that is personal is left out
     * @param scratch a file that the trials may overwrite
     */
    StreamMapping(VideoInfo source, VideoContainer container, boolean strips, Path scratch) {
        this.source = source;
        this.container = container;

        QuickTimeMetadata own = !strips && source.isQuickTime() && container.isQuickTime()
                ? new QuickTimeMetadata(source.file())
                : null;
        this.keepsTags = !strips
                && Math.max(source.report().tagLength(), own == null ? 0 : own.size())
                        <= QuickTimeMetadata.MOST_METADATA;
        this.boxes = keepsTags ? own : null;
        this.scratch = scratch;
        if (!strips && !keepsTags) {
            losses.add("its tags and chapters, which are over the limit of 16 MB");
        }
        options.addAll(List.of(
                "-map", "0:v", "-map_metadata", keepsTags ? "1" : "-1", "-map_chapters", keepsTags ? "1" : "-1"));
        keep(source.stream());
        for (ProbeSection stream : source.report().streams()) {
            boolean stripped = strips && !stream.type().equals("video") && StreamPrivacy.isPersonal(stream);
            if (stream.index() == source.stream().index() || isRewritten(stream) || stripped) {
                continue;
            }
            if (StreamPrivacy.mayHoldPicture(stream, source.file(), scratch)) {
                losses.add(describe(stream) + EmbeddedPictures.REASON);
            } else if (strips && StreamPrivacy.mayHoldPosition(stream, source.file())) {
                losses.add(describe(stream) + " (it may hold a position)");
            } else {
                map(stream);
            }
        }
        if (boxes != null) {
            boxes.pictures().forEach(name -> losses.add(name + EmbeddedPictures.REASON));
        }
        if (keepsTags) {
            mapTags();
        }
        if (container.isQuickTime()) {
            options.addAll(List.of(
                    "-movflags",
                    "+write_colr"
                            + (boxes != null ? "" : needsKeys() ? "+faststart+use_metadata_tags" : "+faststart")));
            // MP4's boxes for 360-degree and stereoscopic video count as unofficial.
            options.addAll(List.of("-strict", "unofficial"));
        }
    }

    /** The muxer writes timecode and chapter tracks anew. Hint tracks point into the old frames. */
    private boolean isRewritten(ProbeSection stream) {
        return stream.text("codec_tag_string").matches("tmcd|rtp ")
                || stream.codec().equals("dvd_nav_packet")
                || isChapterTrack(stream);
    }

    /** QuickTime keeps the titles of chapters in a text track, which the other tracks refer to. */
    private boolean isChapterTrack(ProbeSection stream) {
        List<ProbeSection> streams = source.report().streams();
        int chapters = source.report().chapters().size();
        // In ffmpeg 5.1's files, a timecode replaces the video track's reference. Without sound, it then reads as
        // subtitles.
        boolean orphaned = stream.number("nb_frames") == chapters
                && stream.text("disposition.default").equals("0")
                && streams.stream()
                        .anyMatch(other -> other.text("codec_tag_string").equals("tmcd"))
                && streams.stream().noneMatch(other -> other.type().equals("audio"));
        return chapters > 0
                && stream.text("codec_tag_string").equals("text")
                && (stream.type().equals("data") || orphaned);
    }

    private void map(ProbeSection stream) {
        String kind = Stream.of("codec_type", "codec_name", "codec_tag", "channels", "sample_rate")
                .map(stream::text)
                .collect(Collectors.joining(" "));
        String codec =
                codecByKind.computeIfAbsent(kind, key -> codecFor(stream)).orElse(null);
        if (codec == null) {
            losses.add(describe(stream));
            return;
        }
        options.addAll(List.of("-map", "1:" + stream.index(), "-c:" + kept.size(), codec));
        if (!codec.equals(COPY) && !stream.codec().matches("subrip|mov_text|webvtt|text")) {
            losses.add("the codec of " + describe(stream) + ", which is converted with " + codec);
        }
        keep(stream);
    }

    /** {@link #COPY}, an encoder, or nothing if the stream cannot be kept. */
    private Optional<String> codecFor(ProbeSection stream) {
        if (stream.type().equals("attachment")) {
            return container == VideoContainer.MATROSKA ? Optional.of(COPY) : Optional.empty();
        }
        // ffmpeg would copy the packets of an unknown codec, or of Apple's spatial sound, without the box that
        // configures their decoder.
        if (stream.codec().matches("|apple_apac")) {
            return Optional.empty();
        }
        if (stream.codec().equals("aac") && stream.number("channels") > 0 && container != VideoContainer.WEBM) {
            return Optional.of(COPY);
        }
        // ffmpeg puts Vorbis into MP4 in a way of its own, which players do not read.
        boolean mayCopy = !(stream.codec().equals("vorbis") && container.isQuickTime());
        return Stream.concat(mayCopy ? Stream.of(COPY) : Stream.empty(), container.encodersFor(stream.type()).stream())
                .filter(codec -> canWrite(stream, codec))
                .findFirst();
    }

    private boolean canWrite(ProbeSection stream, String codec) {
        List<String> input = FfmpegProcess.input(source.file());
        String map = "0:" + stream.index();
        return FfmpegProcess.attempt(
                        input, "-map", map, "-c", codec, "-frames", "4", "-f", container.muxer(), "file:" + scratch)
                .isPresent();
    }

    /** Makes it the next stream of the output, with its tags. A language is not personal, and a font needs its name. */
    private void keep(ProbeSection stream) {
        if (keepsTags || stream.type().equals("attachment")) {
            options.addAll(List.of("-map_metadata:s:" + kept.size(), "1:s:" + stream.index()));
        } else if (stream.tag("language").matches("[a-z]{3}")) {
            options.addAll(List.of("-metadata:s:" + kept.size(), "language=" + stream.tag("language")));
        }
        kept.add(stream);
    }

    private void mapTags() {
        // The muxer makes a timecode track from the video stream's tags, among them the name of the reel.
        source.report().streams().stream()
                .filter(stream ->
                        stream.type().equals("data") && !stream.tag("timecode").isEmpty())
                .findFirst()
                .ifPresent(track -> options.addAll(List.of("-map_metadata:s:0", "1:s:" + track.index())));
        if (source.stream().tag("language").isEmpty()) {
            options.addAll(List.of("-metadata:s:0", "language="));
        }
        // ffmpeg joins the two dates of a QuickTime file with a semicolon, and then cannot read them.
        Matcher dates = Pattern.compile("([\\d-]{10}T[\\d:.]{8,15}Z);.*")
                .matcher(source.report().container().tag("creation_time"));
        if (dates.matches()) {
            options.addAll(List.of("-metadata", "creation_time=" + dates.group(1)));
        }

        // An empty value removes a tag.
        removePictures(source.report().container(), "-metadata");
        for (int index = 0; index < kept.size(); index++) {
            removePictures(kept.get(index), "-metadata:s:" + index);
        }
        BRANDS.forEach(name -> options.addAll(List.of("-metadata", name + "=")));
        STATISTICS.forEach(
                name -> options.addAll(List.of("-metadata:s:0", name + "=", "-metadata:s:0", name + "-eng=")));
    }

    private void removePictures(ProbeSection section, String option) {
        section.tags().forEach((name, value) -> {
            // XML writes the ends of base64's lines as references.
            if (EmbeddedPictures.mayBeIn(value.replaceAll("&#x?\\w{1,3};", "\n"))) {
                options.addAll(List.of(option, name + "="));
            }
        });
    }

    /** Whether the tags go into QuickTime's list of keys, as a phone's do. */
    private boolean needsKeys() {
        return keepsTags
                && source.report().container().tags().keySet().stream()
                        .anyMatch(name -> !BRANDS.contains(name)
                                && !name.matches("encoder(-eng)?")
                                && !container.hasStandardTag(name));
    }

    private static String describe(ProbeSection stream) {
        String tag = stream.text("codec_tag_string");
        String codec = stream.codec().matches("|bin_data") && tag.matches("\\w{3,4} ?") ? tag.strip() : stream.codec();
        String type = stream.isCoverArt() ? "cover art" : stream.type();
        return "stream " + stream.index() + " (" + (codec + " " + type).strip() + ")";
    }

    /** The options that open the source. */
    List<String> inputOptions() {
        List<String> inputs =
                new ArrayList<>(keepsTags && source.isQuickTime() ? List.of("-export_xmp", "1") : List.of());
        inputs.addAll(FfmpegProcess.input(source.file()));

        return inputs;
    }

    List<String> outputOptions() {
        return options;
    }

    /** Adds to the file that ffmpeg has written what ffmpeg cannot copy. */
    void complete(Path written) throws IOException {
        if (boxes != null) {
            List<Integer> tracks = source.report().streams().stream()
                    .filter(stream -> !stream.isCoverArt())
                    .map(ProbeSection::index)
                    .toList();
            boxes.copyTo(
                    written,
                    kept.stream().map(stream -> tracks.indexOf(stream.index())).toList());
        }
    }

    /** The source's streams that go into the output, in their new order. */
    List<ProbeSection> kept() {
        return kept;
    }

    boolean keepsTags() {
        return keepsTags;
    }

    /** What is known beforehand not to fit. */
    List<String> losses() {
        return losses;
    }
}
