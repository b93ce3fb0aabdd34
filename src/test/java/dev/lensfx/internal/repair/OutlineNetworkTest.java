package dev.lensfx.internal.repair;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.io.Images;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.opencv.dnn.Net;

class OutlineNetworkTest {
    private static final DisparityRange UNIT = new DisparityRange(0, 1);

    @Test
    void itGivesTheAnswerThatTheFitterGives() {
        Image planes = Images.read(Path.of("testdata/outline-network.pfm"));
        int side = planes.width();
        Image photo =
                paint(side, side, 3, SampleType.UINT8, (x, y, channel) -> planes.sample(x, channel * side + y, 0));
        Image rough = crop(planes, 0, 3 * side, side, side);
        Image answer = crop(planes, 0, 4 * side, side, side);
        assertThat(difference(rough, answer)).isGreaterThan(0.05);
        assertClose(OutlineNetwork.repaired(rough, UNIT, photo), answer, 1e-3);
    }

    /** The pattern repeats, so a seam between tiles would make one disc differ from the next. */
    @Test
    void tilesLeaveNoSeam() {
        Pictures.Field inside = (x, y) -> 20 - Math.hypot(x % 64 - 32, y % 64 - 32);
        Image photo =
                paint(707, 323, 3, SampleType.UINT8, (x, y, channel) -> inside.at(x, y) > 0 ? 0.2 * channel : 0.8);
        Image rough = paint(707, 323, 1, (x, y, channel) -> 0.5 + 0.5 * Math.tanh(inside.at(x, y) / 3 + 0.3));
        Image moved = OutlineNetwork.repaired(rough, UNIT, photo);
        assertClose(crop(moved, 128, 128, 512, 128), crop(moved, 64, 64, 512, 128), 0.02);
    }

    @Test
    void anAnswerDoesNotDependOnTheMapsBeforeIt() {
        try (MatScope mats = new MatScope()) {
            BiFunction<Net, Integer, float[]> answer = (net, side) -> MatScope.toFloats(OutlineNetwork.forward(
                    mats,
                    net,
                    mats.of(noise(side, side, 3, SampleType.UINT8)),
                    mats.of(noise(side, side, 1, SampleType.FLOAT))));
            Net used = OutlineNetwork.load();
            answer.apply(used, 16);
            assertThat(answer.apply(used, 128)).isEqualTo(answer.apply(OutlineNetwork.load(), 128));
        }
    }

    @Test
    void aMapOfAnySizeKeepsIt() {
        for (int side : new int[] {1, 7, 9, 289}) {
            Image flat = paint(side, 3, 1, (x, y, channel) -> 0.4);
            assertClose(OutlineNetwork.repaired(flat, UNIT, noise(side, 3, 3, SampleType.UINT8)), flat, 1e-5);
        }
    }
}
