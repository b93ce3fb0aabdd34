package dev.lensfx.bench;

import dev.lensfx.effect.Bloom;
import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.DeviceResidentImage;
import dev.lensfx.effect.DiffusionBlur;
import dev.lensfx.effect.Dilation;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.GaussianBlur;
import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.image.BlurMap;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * What is timed: an effect at a radius, named like {@code gaussian-32}. A radius r means a kernel 2r + 1 wide, and σ =
 * r / 3.
 */
record BenchmarkCase(String effect, int radius, boolean fromHost) {
    static final List<String> USUAL = List.of(
            "copy",
            "diffusion-4",
            "diffusion-32",
            "diffusion-128",
            "lens-8",
            "lens-32",
            "lens-128",
            "lens-all-32",
            "hexagon-32",
            "hexagon-masked-32",
            "gaussian-8",
            "gaussian-32",
            "gaussian-32-host",
            "bloom",
            "box-8",
            "box-128",
            "dilate-8",
            "dilate-32");

    static BenchmarkCase parse(String name) {
        Matcher parts = Pattern.compile(
                        "(diffusion|lens|lens-all|hexagon|hexagon-masked|gaussian|box|dilate)-([1-9]\\d{0,2})(-host)?")
                .matcher(name);
        if (parts.matches()) {
            return new BenchmarkCase(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3) != null);
        }
        if (name.equals("copy") || name.equals("bloom")) {
            return new BenchmarkCase(name, 0, false);
        }
        throw new IllegalArgumentException("unknown case " + name + "; the usual ones are " + String.join(" ", USUAL));
    }

    Effect effect(BlurMap blur) {
        return switch (effect) {
            case "diffusion" -> DiffusionBlur.of(blur).steps(1);
            case "lens" -> LensBlur.of(blur);
            case "lens-all" -> LensBlur.of(blur).catEye(0.6).fringe(0.5).grain(3);
            case "hexagon" -> HexagonBlur.of(radius);
            case "hexagon-masked" -> HexagonBlur.of(blur);
            case "gaussian" -> GaussianBlur.of(radius / 3.0).size(2 * radius + 1);
            case "box" -> BoxBlur.of(radius);
            case "dilate" -> Dilation.of(radius);
            case "bloom" -> Bloom.classic();
            default -> DeviceResidentImage.copy();
        };
    }

    /** The rows that the peer reads above and below a pixel. */
    int reach() {
        return effect.equals("bloom") ? 10 : radius;
    }

    String peerName() {
        return switch (effect) {
            case "diffusion", "gaussian" -> "GaussianBlur";
            case "lens", "lens-all", "hexagon", "hexagon-masked" -> "filter2D";
            case "box" -> "blur";
            case "dilate" -> "dilate";
            case "bloom" -> "four steps";
            default -> "copyTo";
        };
    }

    /** OpenCV's nearest equivalent, from one matrix into another that is allocated already. */
    Runnable peer(Mat in, Mat out) {
        Size size = new Size(2.0 * radius + 1, 2.0 * radius + 1);
        Mat disc = Imgproc.getStructuringElement(Imgproc.MORPH_ELLIPSE, size);
        Mat kernel = new Mat();
        Core.normalize(effect.startsWith("lens") ? disc : hexagon(size), kernel, 1, 0, Core.NORM_L1, CvType.CV_32F);
        return switch (peerName()) {
            case "GaussianBlur" -> () -> Imgproc.GaussianBlur(in, out, size, radius / 3.0);
            case "filter2D" -> () -> Imgproc.filter2D(in, out, -1, kernel);
            case "blur" -> () -> Imgproc.blur(in, out, size);
            case "dilate" -> () -> Imgproc.dilate(in, out, disc);
            case "four steps" -> bloom(in, out);
            default -> () -> in.copyTo(out);
        };
    }

    private Mat hexagon(Size size) {
        Point[] corners = new Point[6];
        Arrays.setAll(
                corners,
                index -> new Point(
                        radius * (1 + Math.sin(index * Math.PI / 3)), radius * (1 + Math.cos(index * Math.PI / 3))));
        Mat hexagon = Mat.zeros(size, CvType.CV_8U);
        Imgproc.fillConvexPoly(hexagon, new MatOfPoint(corners), Scalar.all(1));
        return hexagon;
    }

    /** The picture is within 0..1, so the screen needs no clamps. */
    private static Runnable bloom(Mat in, Mat out) {
        Mat weights = new Mat(1, 3, CvType.CV_32F);
        weights.put(0, 0, 0.0721, 0.7154, 0.2125);
        Mat luma = new Mat();
        Mat mask = new Mat();
        Mat bright = in.clone();
        Mat glow = new Mat();
        return () -> {
            Core.transform(in, luma, weights);
            Core.compare(luma, Scalar.all(0.5), mask, Core.CMP_GT);
            bright.setTo(Scalar.all(0));
            in.copyTo(bright, mask);
            Imgproc.GaussianBlur(bright, glow, new Size(21, 21), 50);
            Core.multiply(in, glow, bright);
            Core.add(in, glow, out);
            Core.subtract(out, bright, out);
        };
    }
}
