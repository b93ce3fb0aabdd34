package dev.lensfx.bench;

import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import org.openjdk.jmh.util.ListStatistics;

/**
 * Times {@code lensfx dof} from file to file, in turns with other tools that blur the same file, and with the limit:
 * to decode and encode it.
 */
final class CommandBenchmark {
    private static final Path FOLDER = Path.of("target/bench-commands");
    /** The longer side of a depth network's map. */
    private static final double MAP_SIDE = 784;

    private record Rival(String name, List<String> command) {}

    private final int rounds;

    CommandBenchmark(int rounds) throws IOException {
        this.rounds = rounds;
        Files.createDirectories(FOLDER);
        System.out.printf(Locale.ROOT, "%-44s %7s %8s %6s %13s%n", "", "s", "peak MB", "ratio", "least to most");
    }

    /** Each file has to hold its own depth. Without any, mosaics of the chess picture are made. */
    void photos(List<Path> files) throws IOException, InterruptedException {
        for (Path file : files) {
            photo(file);
        }
        if (files.isEmpty()) {
            photo(mosaic("12-megapixels", 2, 3));
            Path huge = mosaic("120-megapixels", 7, 8);
            photo(huge);
            photo(huge, "--background-radius", "32");
        }
    }

    private void photo(Path file, String... options) throws IOException, InterruptedException {
        String in = file.toString();
        String out = FOLDER + "/peer.jpg";
        compare(
                (file.getFileName() + " " + String.join(" ", options)).strip(),
                dof(file, "out.jpg", options),
                new Rival("OpenCV's GaussianBlur", PythonPeer.command("blur", in, out)),
                new Rival("libvips's gaussblur", List.of("vips", "gaussblur", in, out + "[Q=95]", "17")),
                new Rival("the limit, in OpenCV", PythonPeer.command("copy", in, out)),
                new Rival("the limit, in libvips", List.of("vips", "copy", in, out + "[Q=95]")));
    }

    /** The clip is brought to 1080p first. lensfx and its peer both enlarge the depth themselves. */
    void video(Path given, Path depth) throws IOException, InterruptedException {
        Path clip = FOLDER.resolve("clip.mp4");
        TimedProcess.of(ffmpeg(clip, "-i", given.toString(), "-vf", "scale=1920:1080:flags=lanczos"));
        List<String> plain = dof(clip, "plain.mp4", "--depth", depth.toString(), "--background-radius", "24");
        Path out = FOLDER.resolve("peer.mp4");
        String varblur = "[1]scale=1920:1080,negate[radii];[0][radii]varblur=max_r=24";
        compare(
                given.getFileName() + " at 1080p",
                plain,
                new Rival(
                        "ffmpeg's varblur",
                        ffmpeg(out, "-i", clip.toString(), "-i", depth.toString(), "-filter_complex", varblur)),
                new Rival("the limit: encoding the result again", ffmpeg(out, "-i", FOLDER + "/plain.mp4")));
        compare(
                "the same with --look swirl",
                dof(clip, "swirl.mp4", "--depth", depth.toString(), "--background-radius", "24", "--look", "swirl"),
                new Rival("no look", plain));
    }

    private static List<String> dof(Path input, String output, String... options) {
        return Stream.concat(
                        Stream.of("bin/lensfx", "dof", input.toString(), "-o", FOLDER + "/" + output, "--force", "-q"),
                        Stream.of(options))
                .toList();
    }

    /** At the rate factor of lensfx's default quality. */
    private static List<String> ffmpeg(Path output, String... options) {
        return Stream.of(
                        Stream.of("ffmpeg", "-nostdin", "-v", "error", "-y"),
                        Stream.of(options),
                        Stream.of("-crf", "17", output.toString()))
                .flatMap(words -> words)
                .toList();
    }

    /** Writes a JPEG, and beside it a map as small and as soft as a network's. */
    private static Path mosaic(String name, int across, int down) {
        Path photo = FOLDER.resolve(name + ".jpg");
        try (MatScope mats = new MatScope()) {
            Images.write(MatScope.toImage(BenchmarkScene.mirrored(mats, BenchmarkScene.PHOTO, across, down)), photo);
            Mat distance = BenchmarkScene.mirrored(mats, BenchmarkScene.DEPTH, across, down);
            double scale = MAP_SIDE / Math.max(distance.cols(), distance.rows());
            Mat map = mats.floats(
                    mats.resize(
                            distance,
                            new Size(scale * distance.cols(), scale * distance.rows()),
                            Imgproc.INTER_NEAREST),
                    1,
                    0);
            Core.divide(1, map, map);
            Imgproc.GaussianBlur(map, map, new Size(), 1);
            Core.normalize(map, map, 0, 65535, Core.NORM_MINMAX, CvType.CV_16U);
            Images.write(MatScope.toImage(map), FOLDER.resolve(name + "_depth.png"));
        }
        return photo;
    }

    /** A ratio is lensfx's time over the rival's. The first run of each warms the caches, and does not count. */
    private void compare(String title, List<String> own, Rival... all) throws IOException, InterruptedException {
        TimedProcess.of(own);
        Map<Rival, List<TimedProcess>> rivals = new LinkedHashMap<>();
        for (Rival rival : all) {
            try {
                TimedProcess.of(rival.command());
                rivals.put(rival, new ArrayList<>());
            } catch (IOException failure) {
                System.err.println("bench: leaving out " + rival.name() + ": " + failure.getMessage());
            }
        }
        List<TimedProcess> runs = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            runs.add(TimedProcess.of(own));
            for (Map.Entry<Rival, List<TimedProcess>> rival : rivals.entrySet()) {
                rival.getValue().add(TimedProcess.of(rival.getKey().command()));
            }
        }
        System.out.println(line(title, runs));
        rivals.forEach((rival, theirs) -> {
            ListStatistics ratios =
                    overRounds(round -> runs.get(round).ms() / theirs.get(round).ms());
            System.out.printf(
                    Locale.ROOT,
                    "%s %6.2f %5.2f to %4.2f%n",
                    line("  " + rival.name(), theirs),
                    ratios.getPercentile(50),
                    ratios.getMin(),
                    ratios.getMax());
        });
    }

    private String line(String name, List<TimedProcess> runs) {
        return String.format(
                Locale.ROOT,
                "%-44s %7.2f %8.0f",
                name,
                overRounds(round -> runs.get(round).ms() / 1000).getPercentile(50),
                overRounds(round -> runs.get(round).megabytes()).getMax());
    }

    private ListStatistics overRounds(IntToDoubleFunction value) {
        return new ListStatistics(IntStream.range(0, rounds).mapToDouble(value).toArray());
    }
}
