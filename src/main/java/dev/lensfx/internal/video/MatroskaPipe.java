package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Frames raw RGB as a Matroska stream (RFC 9559) for ffmpeg's standard input. Plain raw video has no place for each
 * frame's time, the nominal rate or the side data, and ffmpeg has no options for the last.
 */
final class MatroskaPipe {
    private static final int EBML = 0x1A45DFA3;
    private static final int DOC_TYPE = 0x4282;
    private static final int SEGMENT = 0x18538067;
    private static final int INFO = 0x1549A966;
    private static final int TIMESTAMP_SCALE = 0x2AD7B1;
    private static final int TRACKS = 0x1654AE6B;
    private static final int TRACK_ENTRY = 0xAE;
    private static final int TRACK_NUMBER = 0xD7;
    private static final int TRACK_TYPE = 0x83;
    private static final int CODEC_ID = 0x86;
    private static final int DEFAULT_DURATION = 0x23E383;
    private static final int VIDEO = 0xE0;
    private static final int PIXEL_WIDTH = 0xB0;
    private static final int PIXEL_HEIGHT = 0xBA;
    private static final int DISPLAY_UNIT = 0x54B2;
    private static final int STEREO_MODE = 0x53B8;
    private static final int UNCOMPRESSED_FOUR_CC = 0x2EB524;
    private static final int COLOUR = 0x55B0;
    private static final int MAX_CLL = 0x55BC;
    private static final int MAX_FALL = 0x55BD;
    private static final int MASTERING_METADATA = 0x55D0;
    private static final int PRIMARY_R_CHROMATICITY_X = 0x55D1;
    private static final int PROJECTION = 0x7670;
    private static final int PROJECTION_TYPE = 0x7671;
    private static final int PROJECTION_POSE_YAW = 0x7673;
    private static final int CLUSTER = 0x1F43B675;
    private static final int TIMESTAMP = 0xE7;
    private static final int SIMPLE_BLOCK = 0xA3;

    private static final long UNKNOWN_SIZE = (1L << 56) - 1;
    private static final int UNKNOWN_UNIT = 4;

    /** Track 1, at the cluster's own time, a key frame. */
    private static final byte[] BLOCK_HEADER = {(byte) 0x81, 0, 0, (byte) 0x80};

    private MatroskaPipe() {}

    /** All that precedes the first frame. Times count in nanoseconds. */
    static byte[] header(VideoInfo source, Image first, HdrMetadata hdr) {
        // ffmpeg's codes for little-endian raw formats end in the bits of a pixel.
        int bits = Byte.SIZE * first.type().bytes() * first.channels();
        String fourCc = bits == 32 ? "RGBA" : (first.hasAlpha() ? "RBA" : "RGB") + (char) bits;
        byte[] video = element(
                VIDEO,
                integer(PIXEL_WIDTH, first.width()),
                integer(PIXEL_HEIGHT, first.height()),
                integer(DISPLAY_UNIT, UNKNOWN_UNIT),
                text(UNCOMPRESSED_FOUR_CC, fourCc),
                colour(hdr),
                stereoMode(source.sideData().getOrDefault("Stereo 3D", Map.of())),
                projection(source.sideData().getOrDefault("Spherical Mapping", Map.of())));
        byte[] track = element(
                TRACK_ENTRY,
                integer(TRACK_NUMBER, 1),
                integer(TRACK_TYPE, 1),
                text(CODEC_ID, "V_UNCOMPRESSED"),
                integer(DEFAULT_DURATION, Math.round(source.secondsPerFrame() * 1e9)),
                video);
        return join(
                element(EBML, text(DOC_TYPE, "matroska")),
                start(SEGMENT, UNKNOWN_SIZE),
                element(INFO, integer(TIMESTAMP_SCALE, 1)),
                element(TRACKS, track));
    }

    /** What precedes a frame's samples, which take so many bytes. Each frame is a cluster. */
    static byte[] frameHeader(long nanoseconds, int length) {
        byte[] inside = join(
                integer(TIMESTAMP, nanoseconds),
                start(SIMPLE_BLOCK, (long) BLOCK_HEADER.length + length),
                BLOCK_HEADER);
        return join(start(CLUSTER, (long) inside.length + length), inside);
    }

    private static byte[] colour(HdrMetadata hdr) {
        List<byte[]> parts = new ArrayList<>();
        if (!hdr.lightLevels().isEmpty()) {
            parts.add(integer(MAX_CLL, Math.round(hdr.lightLevels().get(0))));
            parts.add(integer(MAX_FALL, Math.round(hdr.lightLevels().get(1))));
        }
        if (!hdr.display().isEmpty()) {
            parts.add(element(MASTERING_METADATA, reals(PRIMARY_R_CHROMATICITY_X, hdr.display())));
        }
        return parts.isEmpty() ? join() : element(COLOUR, parts.toArray(byte[][]::new));
    }

    /** Only for two eyes' pictures beside or above each other, since a blur mixes interleaved ones. */
    private static byte[] stereoMode(Map<String, String> stereo) {
        boolean rightFirst = "1".equals(stereo.get("inverted"));
        return switch (stereo.getOrDefault("type", "")) {
            case "side by side" -> integer(STEREO_MODE, rightFirst ? 11 : 1);
            case "top and bottom" -> integer(STEREO_MODE, rightFirst ? 2 : 3);
            default -> join();
        };
    }

    private static byte[] projection(Map<String, String> sphere) {
        if (!"equirectangular".equals(sphere.get("projection"))) {
            return join();
        }
        List<Double> pose = Stream.of("yaw", "pitch", "roll")
                .map(angle -> ProbeSection.parseNumber(sphere.getOrDefault(angle, "0")))
                .toList();
        return element(PROJECTION, integer(PROJECTION_TYPE, 1), reals(PROJECTION_POSE_YAW, pose));
    }

    /** Elements whose IDs follow each other. */
    private static byte[] reals(int firstId, List<Double> values) {
        return join(IntStream.range(0, values.size())
                .mapToObj(at -> integer(firstId + at, Double.doubleToLongBits(values.get(at))))
                .toArray(byte[][]::new));
    }

    private static byte[] integer(int id, long value) {
        return element(id, ByteBuffer.allocate(Long.BYTES).putLong(value).array());
    }

    private static byte[] text(int id, String value) {
        return element(id, value.getBytes(StandardCharsets.US_ASCII));
    }

    private static byte[] element(int id, byte[]... children) {
        byte[] content = join(children);
        return join(start(id, content.length), content);
    }

    /** An element's ID, and its size as a variable-length integer of eight bytes. */
    private static byte[] start(int id, long size) {
        byte[] both = ByteBuffer.allocate(Integer.BYTES + Long.BYTES)
                .putInt(id)
                .putLong(1L << 56 | size)
                .array();
        return Arrays.copyOfRange(both, Integer.numberOfLeadingZeros(id) / Byte.SIZE, both.length);
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
