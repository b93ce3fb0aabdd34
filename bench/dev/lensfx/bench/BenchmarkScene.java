package dev.lensfx.bench;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.io.Images;
import dev.lensfx.io.OpenCvBridge;
import java.nio.file.Path;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The chess picture at a size such as {@code 1920x1080}. */
record BenchmarkScene(String size) {
    static final Path PHOTO = Path.of("testdata/chess.jpg");
    static final Path DEPTH = Path.of("testdata/chess-depth.png");

    /** Mirrored copies side by side have the same radii in pixels, and as many edges for each pixel. */
    static Mat mirrored(MatScope mats, Path file, int across, int down) {
        Mat tile = mats.of(Images.read(file));
        Mat all = mats.empty();
        Core.copyMakeBorder(tile, all, 0, (down - 1) * tile.rows(), 0, (across - 1) * tile.cols(), Core.BORDER_REFLECT);
        return all;
    }

    /** BGR, in 8 bits or as floats in 0..1. */
    Mat pixels(boolean bytes) {
        Mat pixels = OpenCvBridge.toMat(Images.read(PHOTO));
        Imgproc.resize(pixels, pixels, dimensions(), 0, 0, Imgproc.INTER_AREA);
        if (!bytes) {
            pixels.convertTo(pixels, CvType.CV_32F, 1 / 255.0);
        }
        return pixels;
    }

    /** With the focus on the queen. */
    BlurMap blur(int radius) {
        Mat depth = OpenCvBridge.toMat(Images.read(DEPTH));
        Imgproc.resize(depth, depth, dimensions(), 0, 0, Imgproc.INTER_NEAREST);
        return DepthMap.of(OpenCvBridge.toImage(depth))
                .focusAt(depth.cols() * 985 / 1920, depth.rows() / 2)
                .radius(radius);
    }

    private Size dimensions() {
        String[] sides = size.split("x", 2);
        return new Size(Integer.parseInt(sides[0]), Integer.parseInt(sides[1]));
    }
}
