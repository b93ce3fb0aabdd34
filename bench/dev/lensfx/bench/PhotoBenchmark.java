package dev.lensfx.bench;

import dev.lensfx.io.Images;
import dev.lensfx.io.OpenCvBridge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import org.openjdk.jmh.util.ListStatistics;

/** Times {@code lensfx dof} on a phone's photo, in turns with libvips, which reads, blurs and writes the same file. */
final class PhotoBenchmark {
    private static final Path FOLDER = Path.of("target/bench-photos");
    private static final String TILE = "testdata/chess.jpg";

    /** A phone's depth map is about so many times smaller than its photo. */
    private static final double DEPTH_REDUCTION = 5;

    private final int pairs;

    PhotoBenchmark(int pairs) {
        this.pairs = pairs;
    }

    /** Each named file has to hold its own depth. Without any, mosaics of the chess picture are made. */
    void print(List<Path> files) throws IOException, InterruptedException {
        Files.createDirectories(FOLDER);
        System.out.printf(
                Locale.ROOT,
                "%-28s %7s %9s %6s %13s %8s %10s%n",
                "",
                "s",
                "libvips s",
                "ratio",
                "least to most",
                "peak MB",
                "libvips MB");
        for (Path file : files) {
            measure(file, List.of());
        }
        if (files.isEmpty()) {
            measureMosaic("12", 2, 3);
            measureMosaic("50", 4, 6);
        }
    }

    private void measureMosaic(String megapixels, int across, int down) throws IOException, InterruptedException {
        Path photo = FOLDER.resolve("tile.heic");
        Path gain = FOLDER.resolve("gain.heic");
        Path grey = FOLDER.resolve("grey.png");
        vips("copy", TILE, photo + "[Q=60,strip]");
        vips("bandmean", TILE, grey.toString());
        vips("resize", grey.toString(), gain + "[Q=60,strip]", "0.5");
        Path heic = Files.write(
                FOLDER.resolve(megapixels + "-megapixels.heic"),
                HeicMosaic.of(Files.readAllBytes(photo), Files.readAllBytes(gain), across, down));
        Path jpeg = FOLDER.resolve(megapixels + "-megapixels.jpg");
        vips("replicate", TILE, jpeg + "[Q=92]", Integer.toString(across), Integer.toString(down));
        Path depth = FOLDER.resolve(megapixels + "-depth.png");
        Mat tile = OpenCvBridge.toMat(Images.read(Path.of("testdata/chess-depth.png")));
        Mat all = new Mat();
        Imgproc.resize(tile, tile, new Size(), 1 / DEPTH_REDUCTION, 1 / DEPTH_REDUCTION, Imgproc.INTER_AREA);
        Core.repeat(tile, down, across, all);
        Images.write(OpenCvBridge.toImage(all), depth);
        tile.release();
        all.release();
        measure(heic, List.of("--depth", depth.toString()));
        measure(jpeg, List.of("--depth", depth.toString()));
    }

    /** A JPEG gets {@code --highlights auto}. A HEIC's gain map holds its highlights already. */
    private void measure(Path file, List<String> options) throws IOException, InterruptedException {
        List<String> arguments =
                new ArrayList<>(List.of("dof", file.toString(), "-o", FOLDER + "/out.jpg", "--force", "-q"));
        arguments.addAll(options);
        if (file.toString().toLowerCase(Locale.ROOT).matches(".*\\.jpe?g")) {
            arguments.addAll(List.of("--highlights", "auto"));
        }
        ListStatistics own = new ListStatistics();
        ListStatistics peer = new ListStatistics();
        ListStatistics ratios = new ListStatistics();
        double ownPeak = 0;
        double peerPeak = 0;
        // The first run compiles the kernels.
        TimedProcess.of(arguments);
        for (int pair = 0; pair < pairs; pair++) {
            TimedProcess lens = TimedProcess.of(arguments);
            TimedProcess blur = vips("gaussblur", file.toString(), FOLDER + "/vips.jpg[Q=95]", "25");
            own.addValue(lens.ms() / 1000);
            peer.addValue(blur.ms() / 1000);
            ratios.addValue(lens.ms() / blur.ms());
            ownPeak = Math.max(ownPeak, lens.megabytes());
            peerPeak = Math.max(peerPeak, blur.megabytes());
        }
        System.out.printf(
                Locale.ROOT,
                "%-28s %7.2f %9.2f %6.2f %5.2f to %4.2f %8.0f %10.0f%n",
                file.getFileName(),
                own.getPercentile(50),
                peer.getPercentile(50),
                ratios.getPercentile(50),
                ratios.getMin(),
                ratios.getMax(),
                ownPeak,
                peerPeak);
    }

    private static TimedProcess vips(String... arguments) throws IOException, InterruptedException {
        return TimedProcess.of("vips", List.of(arguments));
    }
}
