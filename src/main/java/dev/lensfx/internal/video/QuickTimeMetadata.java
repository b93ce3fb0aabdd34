package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.metadata.EmbeddedPictures;
import dev.lensfx.internal.metadata.XmpFilter;
import dev.lensfx.internal.metadata.XmpPacket;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import dev.lensfx.internal.system.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The metadata boxes of an MP4 or QuickTime file, to be copied into another, but for what may hold a picture. ffmpeg
 * drops those that it does not know, and it moves a phone's keys and XMP to places where other programs do not look.
 */
final class QuickTimeMetadata {
    /** In bytes. */
    static final long MOST_METADATA = 16 << 20;

    /** The extended type of the box that holds XMP in MP4. */
    private static final byte[] XMP = HexFormat.of().parseHex("be7acfcb97a942e89c71999491e3afac");

    /** Thumbnails, cover art, padding, and what describes tracks that are gone. The cover is named as a stream. */
    private static final Set<String> OUTDATED = Set.of("CNTH", "thmb", "thum", "mcvr", "covr", "free", "hnti", "hinf");

    /** The boxes that hold others, each of which may lie in those before it. */
    private static final List<String> CONTAINERS = List.of("udta", "meta", "ilst");

    private static final long LARGEST_OFFSET = 0xffffffffL;
    private static final int BYTES_PER_MOVE = 1 << 20;

    private final ByteArrayOutputStream ofFile = new ByteArrayOutputStream();
    private final ByteArrayOutputStream ofMovie = new ByteArrayOutputStream();
    private final List<byte[]> ofTracks = new ArrayList<>();
    private final Set<String> pictures = new LinkedHashSet<>();
    private long size;

    /** Reads until the size is over the limit. */
    QuickTimeMetadata(Path source) {
        try (FileChannel file = FileChannel.open(source)) {
            QuickTimeBox whole = QuickTimeBox.of(file);
            for (QuickTimeBox box : whole.children("uuid")) {
                if (box.length() > XMP.length
                        && Arrays.equals(box.read(box.body(), XMP.length).array(), XMP)
                        && fits(box)) {
                    ofFile.writeBytes(xmpWithoutPictures(box, XMP.length));
                }
            }
            for (QuickTimeBox movie : whole.children("moov")) {
                ofMovie.writeBytes(metadataOf(movie));
                for (QuickTimeBox track : movie.children("trak")) {
                    ofTracks.add(metadataOf(track));
                }
            }
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + source + ": " + Text.reason(failure), failure);
        }
    }

    private boolean fits(QuickTimeBox box) {
        size += box.length();
        return size <= MOST_METADATA;
    }

    private byte[] metadataOf(QuickTimeBox parent) throws IOException {
        ByteArrayOutputStream boxes = new ByteArrayOutputStream();
        for (QuickTimeBox box : parent.children()) {
            if (box.type().matches("udta|meta") && fits(box)) {
                boxes.writeBytes(withoutPictures(box, -1));
            }
        }
        return boxes.toByteArray();
    }

    /**
     * A whole box; empty if it is dropped.
     *
     * @param outer its parent's place among the {@link #CONTAINERS}
     */
    private byte[] withoutPictures(QuickTimeBox box, int outer) throws IOException {
        int place = CONTAINERS.indexOf(box.type());
        if (place > outer) {
            // In MP4, but not in QuickTime, a version and flags precede the children of meta.
            int version = box.type().equals("meta")
                            && box.length() >= 4
                            && box.read(box.body(), 4).getInt() == 0
                    ? 4
                    : 0;
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            content.writeBytes(new byte[version]);
            for (QuickTimeBox child : box.after(version).children()) {
                content.writeBytes(withoutPictures(child, place));
            }
            return box.with(content.toByteArray());
        }
        if (OUTDATED.contains(box.type())) {
            return new byte[0];
        }
        if (box.type().equals("XMP_")) {
            return xmpWithoutPictures(box, 0);
        }
        return box.type().equals("keys") ? box.with(box.content()) : unlessPicture(box);
    }

    private byte[] unlessPicture(QuickTimeBox box) throws IOException {
        byte[] content = box.content();
        if (!EmbeddedPictures.mayBeIn(new ByteSlice(content))) {
            return box.with(content);
        }
        pictures.add(box.type().matches("[\u00a9\\w ]+") ? "its " + box.type() + " box" : "a tag");
        return new byte[0];
    }

    /** A box whose XMP packet follows a label of so many bytes. The packet is written anew only if it must be. */
    private byte[] xmpWithoutPictures(QuickTimeBox box, int label) throws IOException {
        byte[] content = box.content();
        try {
            XmpPacket packet = new XmpPacket().add(Arrays.copyOfRange(content, label, content.length));
            byte[] whole = packet.toBytes();
            XmpFilter.removePictures(packet, name -> pictures.add("its " + name));
            byte[] clean = packet.toBytes();
            return Arrays.equals(whole, clean)
                    ? unlessPicture(box)
                    : box.with(ByteBuffer.allocate(label + clean.length)
                            .put(content, 0, label)
                            .put(clean)
                            .array());
        } catch (MalformedFileException damaged) {
            return unlessPicture(box);
        }
    }

    /** The names of what is left out because it may hold a picture. */
    Set<String> pictures() {
        return pictures;
    }

    /** In bytes. */
    long size() {
        return size;
    }

    /**
     * Replaces the metadata of a file that ffmpeg has just written, with the movie box at its end. That box then moves
     * to the front, as with ffmpeg's faststart, so that the video plays while it is downloaded.
     *
     * @param tracks for each of the output's first tracks, its index among the source's
     */
    void copyTo(Path output, List<Integer> tracks) throws IOException {
        try (FileChannel file = FileChannel.open(output, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            List<QuickTimeBox> boxes = QuickTimeBox.of(file).children();
            if (boxes.size() < 2 || !boxes.get(boxes.size() - 1).type().equals("moov")) {
                throw new IOException("ffmpeg has not finished it");
            }
            QuickTimeBox movie = boxes.get(boxes.size() - 1);
            int length = rewritten(movie, tracks, 0).length;
            // A track with offsets of 32 bits could overflow them in a file of over 4 GB, so there the box stays last.
            boolean moves = movie.start() + length <= LARGEST_OFFSET;
            byte[] bytes = rewritten(movie, tracks, moves ? length : 0);
            long place = moves ? boxes.get(0).end() : movie.start();
            for (long end = movie.start(); end > place; end -= BYTES_PER_MOVE) {
                long start = Math.max(place, end - BYTES_PER_MOVE);
                write(file, movie.read(start, (int) (end - start)), start + length);
            }
            write(file, ByteBuffer.wrap(bytes), place);
            write(file, ByteBuffer.wrap(ofFile.toByteArray()), movie.start() + length);
            file.truncate(movie.start() + length + ofFile.size());
        }
    }

    private static void write(FileChannel file, ByteBuffer bytes, long offset) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes, offset + bytes.position());
        }
    }

    private byte[] rewritten(QuickTimeBox movie, List<Integer> tracks, int shift) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        int track = 0;
        for (QuickTimeBox box : movie.children()) {
            if (box.type().equals("trak")) {
                int own = track < tracks.size() ? tracks.get(track++) : ofTracks.size();
                content.writeBytes(shifted(box, shift, own < ofTracks.size() ? ofTracks.get(own) : new byte[0]));
            } else if (!box.type().equals("udta") || ofMovie.size() == 0) {
                content.writeBytes(box.with(box.content()));
            }
        }
        ofMovie.writeTo(content);
        return movie.with(content.toByteArray());
    }

    /** A copy of a box in which the samples' offsets are larger by {@code shift}. Any metadata replaces its own. */
    private static byte[] shifted(QuickTimeBox box, int shift, byte[] metadata) throws IOException {
        if (box.type().matches("trak|mdia|minf|stbl")) {
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            for (QuickTimeBox child : box.children()) {
                if (!child.type().equals("udta") || metadata.length == 0) {
                    content.writeBytes(shifted(child, shift, new byte[0]));
                }
            }
            content.writeBytes(metadata);
            return box.with(content.toByteArray());
        }
        ByteBuffer content = ByteBuffer.wrap(box.content());
        // The offsets of the chunks follow a version, flags and their count.
        for (int at = 8; box.type().equals("stco") && at < content.limit(); at += Integer.BYTES) {
            content.putInt(at, content.getInt(at) + shift);
        }
        return box.with(content.array());
    }
}
