package dev.lensfx;

import dev.lensfx.image.Image;

/** A premultiplied RGBA picture in doubles, for the references. Outside it lies the nearest edge pixel. */
public final class Canvas {
    /** A pixel's four values. */
    public interface Shader {
        double[] at(int x, int y);
    }

    public final int width;
    public final int height;
    private final double[][] pixels;

    public Canvas(int width, int height, Shader shader) {
        this.width = width;
        this.height = height;
        this.pixels = new double[width * height][];
        for (int index = 0; index < pixels.length; index++) {
            pixels[index] = shader.at(index % width, index / width);
        }
    }

    public static Canvas of(Image picture) {
        return new Canvas(picture.width(), picture.height(), (x, y) -> new double[] {
            Pictures.visible(picture, x, y, 0),
            Pictures.visible(picture, x, y, 1),
            Pictures.visible(picture, x, y, 2),
            picture.hasAlpha() ? picture.sample(x, y, 3) : 1
        });
    }

    public Canvas map(Shader shader) {
        return new Canvas(width, height, shader);
    }

    public double[] at(int x, int y) {
        return pixels[Math.max(0, Math.min(height - 1, y)) * width + Math.max(0, Math.min(width - 1, x))];
    }

    public Canvas transposed() {
        return new Canvas(height, width, (x, y) -> at(y, x));
    }

    public Image toImage(int channels) {
        return Pictures.paint(width, height, channels, (x, y, channel) -> {
            double[] pixel = at(x, y);
            return channels == 3 || channel == 3 ? pixel[channel] : pixel[3] == 0 ? 0 : pixel[channel] / pixel[3];
        });
    }

    /** a p + b q. */
    public static double[] sum(double a, double[] p, double b, double[] q) {
        double[] sum = new double[p.length];
        for (int index = 0; index < p.length; index++) {
            sum[index] = a * p[index] + b * q[index];
        }
        return sum;
    }

    public static double[] scaled(double factor, double[] p) {
        return sum(factor, p, 0, p);
    }
}
