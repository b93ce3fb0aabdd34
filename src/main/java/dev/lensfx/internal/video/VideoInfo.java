package dev.lensfx.internal.video;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.Projection;
import dev.lensfx.internal.system.BackgroundTask;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What ffprobe says of a video file, and above all of its main video {@code stream}. */
public record VideoInfo(Path file, ProbeReport report, ProbeSection stream, ProbeSection firstFrame, Packets packets) {
    private static final Set<String> EXTENSIONS = Set.of(
            "mp4", "m4v", "mov", "mkv", "webm", "avi", "mts", "m2ts", "ts", "mpg", "mpeg", "mxf", "flv", "wmv", "ogv",
            "3gp", "y4m");

    private static final Pattern BITS = Pattern.compile("(9|1[0246]|32|48|64)[lb]e$");

    /**
     * The main stream's packets. Times are in ticks of its time base, in the order in which they are shown.
     *
     * @param libavformat the version that read them, as major &lt;&lt; 16 | minor &lt;&lt; 8 | micro; 0 for a still
     */
    record Packets(int count, List<Double> times, double lastDuration, int libavformat) {
        double lastTime() {
            return times.isEmpty() ? Double.NaN : times.get(times.size() - 1);
        }
    }

    private static VideoInfo of(Path file, ProbeReport report, Packets packets) {
        ProbeSection stream = report.mainVideo().orElse(ProbeSection.EMPTY);
        if (packets.count() == 0 || stream.text("pix_fmt").isEmpty()) {
            throw new LensFxException("cannot read " + file + ": it has no pictures that ffmpeg can decode");
        }
        return new VideoInfo(
                file, report, stream, report.firstVideoFrame().orElseGet(() -> firstFrameOf(file)), packets);
    }

    public static boolean isVideoName(String location) {
        return EXTENSIONS.contains(ImageFormat.extensionOf(location)) && !new File(location).isDirectory();
    }

    public static VideoInfo of(Path file) {
        requireFile(file);
        BackgroundTask<Packets> packets = BackgroundTask.start("lensfx-probe", () -> packetsOf(file));
        try {
            return of(file, ProbeReport.withFirstFrames(file), packets.await());
        } finally {
            packets.finish();
        }
    }

    /**
     * A video of this one's maps. If its header states as many frames as this one has, that saves counting them. Its
     * reader still notices if the header is wrong.
     */
    public VideoInfo ofMaps(Path maps) {
        requireFile(maps);
        ProbeReport own = ProbeReport.withFirstFrames(maps);
        boolean agrees = own.mainVideo().orElse(ProbeSection.EMPTY).number("nb_frames") == frames();
        return of(
                maps,
                own,
                agrees ? new Packets(frames(), List.of(), Double.NaN, packets.libavformat()) : packetsOf(maps));
    }

    /** Stands for the video that a picture is made into: sRGB frames at a constant rate, and no other stream. */
    public static VideoInfo ofStill(Path picture, int frames, double fps) {
        ProbeSection stream = ProbeSection.of(Map.of(
                "index", "0",
                "codec_type", "video",
                "pix_fmt", "rgb24",
                "r_frame_rate", String.format(Locale.ROOT, "%.12f", exactRate(fps)),
                "color_space", "bt709",
                "color_primaries", "bt709",
                "color_transfer", "iec61966-2-1"));
        ProbeReport report = new ProbeReport(ProbeSection.EMPTY, List.of(stream), List.of(), List.of());
        return new VideoInfo(
                picture, report, stream, ProbeSection.EMPTY, new Packets(frames, List.of(), Double.NaN, 0));
    }

    /** 23.976, 23.98 and 29.97 stand for the NTSC rates. */
    static double exactRate(double fps) {
        double ntsc = Math.round(fps * 1.001) / 1.001;
        return Math.abs(ntsc / fps - 1) < 2e-4 ? ntsc : fps;
    }

    boolean isStill() {
        return report.container().fields().isEmpty();
    }

    /** When a frame is shown, in seconds after the first. For the frame after the last, it is the video's length. */
    public double secondsAt(int frame) {
        List<Double> times = packets.times();
        if (times.size() < frames()) {
            return frame * secondsPerFrame();
        }
        double start = (times.get(Math.min(frame, frames() - 1)) - times.get(0)) * stream.number("time_base");
        return frame < frames() ? start : start + lastFrameSeconds();
    }

    private static void requireFile(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new LensFxException("cannot read " + file + ": no such file");
        }
    }

    private static Packets packetsOf(Path file) {
        String entries = "packet=pts,duration,flags:library_version=name,version";
        return FfmpegProcess.probe(
                file, "-select_streams V:0 -of compact -show_entries " + entries, VideoInfo::countPackets);
    }

    /** For a file that begins with other streams' packets. Empty if it cannot be decoded, which the reader reports. */
    private static ProbeSection firstFrameOf(Path file) {
        try {
            return ProbeReport.firstFrame(file);
        } catch (LensFxException undecodable) {
            return ProbeSection.EMPTY;
        }
    }

    private static Packets countPackets(BufferedReader lines) throws IOException {
        Pattern packetLine = Pattern.compile("packet\\|pts=([^|]*)\\|duration=([^|]*)\\|flags=([^|]*)");
        Pattern versionLine = Pattern.compile("name=libavformat\\|version=(\\d{1,9})");
        int count = 0;
        int version = 0;
        List<Double> times = new ArrayList<>();
        double lastTime = Double.NEGATIVE_INFINITY;
        double lastDuration = Double.NaN;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            Matcher packet = packetLine.matcher(line);
            Matcher library = versionLine.matcher(line);
            // The flag D marks a frame that an edit list has cut off.
            if (packet.lookingAt() && !packet.group(3).contains("D")) {
                count++;
                double time = ProbeSection.parseNumber(packet.group(1));
                if (!Double.isNaN(time)) {
                    times.add(time);
                }
                if (time > lastTime) {
                    lastTime = time;
                    lastDuration = ProbeSection.parseNumber(packet.group(2));
                }
            } else if (library.find()) {
                version = Integer.parseInt(library.group(1));
            }
        }
        return new Packets(count, times.stream().sorted().toList(), lastDuration, version);
    }

    public int frames() {
        return packets.count();
    }

    /** Of the stream and of its first frame, by kind. */
    Map<String, Map<String, String>> sideData() {
        Map<String, Map<String, String>> all = new LinkedHashMap<>();
        for (ProbeSection section : List.of(stream, firstFrame)) {
            section.sideData()
                    .forEach((kind, fields) ->
                            all.computeIfAbsent(kind, key -> new HashMap<>()).putAll(fields));
        }
        return all;
    }

    /** As its tags state it, for the upright frames. */
    public Projection projection() {
        Map<String, String> sphere = sideData().getOrDefault("Spherical Mapping", Map.of());
        // A video that covers less than the full circle is "tiled", and has bounds.
        boolean wraps = sphere.getOrDefault("projection", "").matches("(tiled )?equirectangular")
                && Stream.of("bound_left", "bound_right")
                        .allMatch(side -> sphere.getOrDefault(side, "0").equals("0"));
        String stereo =
                sideData().getOrDefault("Stereo 3D", Map.of()).getOrDefault("type", firstFrame.tag("stereo_mode"));
        Projection stored = new Projection(
                stereo.matches("side by side.*|left_right|right_left")
                        ? Projection.Eyes.SIDE_BY_SIDE
                        : stereo.matches("top and bottom|top_bottom|bottom_top")
                                ? Projection.Eyes.TOP_AND_BOTTOM
                                : Projection.Eyes.ONE,
                wraps);
        return orientation().transposed() ? stored.transposed() : stored;
    }

    /** Whether it is QuickTime or MP4, which share a demuxer. */
    boolean isQuickTime() {
        return report.container().text("format_name").startsWith("mov");
    }

    /** Whether the ffmpeg that read it is older than 5.1, as that of Ubuntu 22.04 is. */
    boolean hasOldFfmpeg() {
        return packets.libavformat() > 0 && packets.libavformat() < (59 << 16 | 27 << 8);
    }

    /** The option whose value {@code passthrough} stops ffmpeg from dropping or repeating frames. */
    String fpsModeOption() {
        return hasOldFfmpeg() ? "-vsync" : "-fps_mode";
    }

    /** Whether its clock may jump, as a broadcast's does. ffmpeg then counts from the first stream that is in use. */
    boolean hasDiscontinuousClock() {
        return report.container().text("format_name").matches("mpegts|mpeg|ogg");
    }

    String pixelFormat() {
        return stream.text("pix_fmt");
    }

    /** Of one sample, from 8 to 16. */
    int bits() {
        return bitsOf(pixelFormat());
    }

    static int bitsOf(String pixelFormat) {
        Matcher bits = BITS.matcher(pixelFormat);
        return bits.find() ? Math.min(16, Integer.parseInt(bits.group(1))) : 8;
    }

    boolean hasAlpha() {
        return hasWebmAlpha() || pixelFormat().matches("(yuva|gbrap|rgba|bgra|argb|abgr|ya|ayuv|vuya|uyva).*");
    }

    /** WebM stores alpha as a second picture beside each frame, which ffmpeg's own decoders ignore. */
    boolean hasWebmAlpha() {
        return stream.codec().matches("vp[89]") && stream.tag("alpha_mode").equals("1");
    }

    boolean isYuv() {
        return pixelFormat().matches("(a?yuv|nv|p[024]1|uyv|yuyv|yvyu|vuy|y21|xv3).*");
    }

    /** Whether its codes run from 16 for black to 235 for white, in 8 bits. */
    boolean isLimitedRange() {
        return isYuv()
                && !stream.text("color_range").equals("pc")
                && !pixelFormat().startsWith("yuvj");
    }

    /** Whether each frame weaves two fields together. */
    public boolean isInterlaced() {
        return firstFrame.text("interlaced_frame").equals("1")
                || stream.text("field_order").matches("[tb][tb]");
    }

    /** Whether the earlier field is the one with row 0. */
    public boolean isTopFieldFirst() {
        return firstFrame.text("interlaced_frame").equals("1")
                ? firstFrame.text("top_field_first").equals("1")
                : stream.text("field_order").startsWith("t");
    }

    /** What the display matrix does to the stored frames. Only right angles and mirrors count. */
    public Orientation orientation() {
        String rows = sideData().getOrDefault("Display Matrix", Map.of()).getOrDefault("displaymatrix", "");
        Matcher matrix = Pattern.compile(
                        "0: +(-?\\d{1,10}) +(-?\\d{1,10}) .*?1: +(-?\\d{1,10}) +(-?\\d{1,10}) ", Pattern.DOTALL)
                .matcher(rows);
        if (!matrix.find()) {
            return Orientation.UPRIGHT;
        }
        // ISO/IEC 14496-12: a stored point (x, y) is shown at (a x + c y, b x + d y).
        long a = Long.parseLong(matrix.group(1));
        long b = Long.parseLong(matrix.group(2));
        long c = Long.parseLong(matrix.group(3));
        long d = Long.parseLong(matrix.group(4));
        if (a == 0 && d == 0) {
            return new Orientation(true, c < 0, b < 0);
        }
        return b == 0 && c == 0 ? new Orientation(false, a < 0, d < 0) : Orientation.UPRIGHT;
    }

    /**
     * The nominal time from one frame to the next. A phone's frames stray from it, and their mean rate is a little off.
     */
    public double secondsPerFrame() {
        double mean = stream.number("avg_frame_rate");
        double nominal = stream.number("r_frame_rate");
        double rate = mean > 0 && !(Math.abs(nominal / mean - 1) < 0.1) ? mean : nominal;
        // Matroska's demuxer gives only a fraction close to 60000/1001.
        double ntsc = Math.round(rate * 1.001) / 1.001;
        return rate > 0 ? 1 / (Math.abs(ntsc / rate - 1) < 1e-5 ? ntsc : rate) : 1 / 30.0;
    }

    /** From the first frame to the last, in seconds; 0 if the frames have no times. */
    double lastFrameStart() {
        double seconds = (packets.lastTime() - stream.number("start_pts")) * stream.number("time_base");
        return seconds > 0 ? seconds : 0;
    }

    /** How long the last frame is shown, in seconds. A screen recording may hold it for long. */
    double lastFrameSeconds() {
        // An edit list may end inside a frame. That must not change a constant rate.
        if (isQuickTime() && stream.number("avg_frame_rate") == stream.number("r_frame_rate")) {
            return secondsPerFrame();
        }
        // In QuickTime a packet's duration follows the order of decoding, so the track's end is the better guide.
        double toEnd = stream.number("start_pts") + stream.number("duration_ts") - packets.lastTime();
        double ticks = isQuickTime() && toEnd > 0 ? toEnd : packets.lastDuration();
        double seconds = ticks * stream.number("time_base");
        return seconds > 0 && Double.isFinite(seconds) ? seconds : secondsPerFrame();
    }
}
