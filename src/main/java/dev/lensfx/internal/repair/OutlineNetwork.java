package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.Resources;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.Range;
import org.opencv.dnn.Dnn;
import org.opencv.dnn.Net;

/**
 * Moves a rough map's edges onto the photo's outlines, with a U-Net of 60,000 weights. It narrows each edge by that
 * edge's own width, and a cell that hair covers in part gets a depth between the two sides'. tools/fit_outlines.py
 * trains it on drawn scenes.
 */
final class OutlineNetwork {
    private static final String WEIGHTS = "/dev/lensfx/outlines.onnx";

    /** The network halves its input three times. */
    private static final int STEP = 8;

    /** The longest side of a tile in cells, without the margin on each side that the network looks into. */
    private static final int TILE = 400;

    private static final int MARGIN = 3 * STEP;

    /** OpenCV's networks serve one thread at a time, and only the garbage collector can free them. */
    private static final Queue<Net> IDLE = new ConcurrentLinkedQueue<>();

    /** One axis, cut into tiles of one length. Their starts are multiples of {@link #STEP}. */
    private record Axis(int length, int tiles, int core) {
        static Axis of(int cells) {
            // The network mirrors its smallest level at the borders, which takes two cells.
            int steps = Math.max(2, (cells + STEP - 1) / STEP);
            int tiles = (cells + TILE - 1) / TILE;
            return new Axis(STEP * steps, tiles, STEP * ((steps + tiles - 1) / tiles));
        }

        Range kept(int tile) {
            return new Range(tile * core, Math.min(length, (tile + 1) * core));
        }

        Range read(int tile) {
            int size = Math.min(length, core + (tiles > 2 ? 2 : 1) * MARGIN);
            int start = Math.max(0, Math.min(length - size, tile * core - MARGIN));
            return new Range(start, start + size);
        }
    }

    private OutlineNetwork() {}

    /** {@code guide} is the photo as a {@link GuideImage}, in the map's size. */
    static Image repaired(Image map, DisparityRange range, Image guide) {
        Axis across = Axis.of(map.width());
        Axis down = Axis.of(map.height());
        try (MatScope mats = new MatScope()) {
            Mat rough = padded(mats, mats.of(map), across, down);
            Mat photo = padded(mats, mats.of(guide), across, down);
            Mat result = mats.own(new Mat(rough.size(), CvType.CV_32F));
            IntStream.range(0, across.tiles() * down.tiles()).parallel().forEach(tile -> {
                int column = tile % across.tiles();
                int row = tile / across.tiles();
                Range rows = down.read(row);
                Range columns = across.read(column);
                try (MatScope own = new MatScope()) {
                    Mat unit = own.floats(
                            own.own(rough.submat(rows, columns)), 1 / range.width(), -range.far() / range.width());
                    Net net = Objects.requireNonNullElseGet(IDLE.poll(), OutlineNetwork::load);
                    Mat moved = forward(own, net, own.own(photo.submat(rows, columns)), unit);
                    IDLE.add(net);
                    own.own(moved.submat(
                                    down.kept(row).shift(-rows.start),
                                    across.kept(column).shift(-columns.start)))
                            .convertTo(
                                    own.own(result.submat(down.kept(row), across.kept(column))),
                                    -1,
                                    range.width(),
                                    range.far());
                }
            });
            return MatScope.toImage(mats.own(result.submat(0, map.height(), 0, map.width())));
        }
    }

    private static Mat padded(MatScope mats, Mat cells, Axis across, Axis down) {
        Mat padded = mats.empty();
        Core.copyMakeBorder(
                cells,
                padded,
                0,
                down.length() - cells.rows(),
                0,
                across.length() - cells.cols(),
                Core.BORDER_REPLICATE);
        return padded;
    }

    static Mat forward(MatScope mats, Net net, Mat photo, Mat unit) {
        net.setInput(mats.own(Dnn.blobFromImage(photo, 1 / 255.0)), "photo");
        net.setInput(mats.own(Dnn.blobFromImage(unit)), "rough");
        // The answer lies in the network's own memory.
        return mats.own(
                mats.own(mats.own(net.forward()).reshape(1, unit.rows())).clone());
    }

    static Net load() {
        try (MatScope mats = new MatScope()) {
            Net net = Dnn.readNetFromONNX(mats.own(new MatOfByte(Resources.bytes(OutlineNetwork.class, WEIGHTS))));
            // OpenCV would choose Winograd's convolution by the size of the first input, and keep that choice. It
            // rounds differently, so a picture would depend on those before it.
            net.enableWinograd(false);
            return net;
        }
    }
}
