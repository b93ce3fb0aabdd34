package dev.lensfx.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairingTest {
    private static List<Entry> entries(String folder, String names) {
        return Arrays.stream(names.split(" +"))
                .map(name -> new Entry(folder + name, name, ""))
                .toList();
    }

    /** Each picture with its map, or with its problem. */
    private static List<String> pair(List<Entry> pictures, List<Entry> maps, String extension) {
        return Pairing.of(pictures, Pairing.Maps.EACH, maps, extension, place -> place).stream()
                .map(pair -> pair.picture().name() + ": "
                        + (pair.problem() == null ? pair.map().name() : pair.problem()))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "a.jpg, a.png",
        "A.JPG, a.NPY",
        "a.jpg, a_depth.png",
        "a.jpg, a-Depth.exr",
        "a.jpg, a_disp.npy",
        "a.jpg, a.jpg.png",
        "a.jpg, a-dpt_beit_large_512.pfm",
        "a.jpg, depth_a.png",
        "a_rgb.png, a_depth.png",
        "rgb_0001.png, depth_0001.png",
        "shot.12.exr, shot_depth.0012.exr",
        "frame7.png, 0007.png",
        "x/y/a.jpg, x/y/a.png",
        "caf\u00e9.jpg, cafe\u0301_mask.png",
        "rgb.png, depth.png",
        "in_depth.jpg, in_depth.png"
    })
    void aPictureFindsItsMapAmongOthers(String picture, String map) {
        assertThat(pair(entries("in/", picture), entries("maps/", map + " ab.png depth_0002.png z/a.png"), null))
                .containsExactly(picture + ": " + map);
    }

    @Test
    void inOneFolderTheNamesTellWhichAreMaps() {
        List<Entry> all = entries("in/", "depth_10.png rgb_10.png rgb_9.png depth_9.png b.jpg b.npy");
        assertThat(pair(all, all, null))
                .containsExactly("b.jpg: b.npy", "rgb_9.png: depth_9.png", "rgb_10.png: depth_10.png");
    }

    @Test
    void nothingIsGuessed() {
        assertThat(pair(
                        entries("in/", "a.jpg cat_1.jpg dog_1.jpg dog_2.jpg e.jpg e.png"),
                        entries("maps/", "a.png a_depth.npy depth_1.png cat_2.png e.npy"),
                        "png"))
                .containsExactly(
                        "a.jpg: several maps fit its name: a.png and a_depth.npy",
                        "cat_1.jpg: depth_1.png could belong to any of cat_1.jpg and dog_1.jpg",
                        "dog_1.jpg: depth_1.png could belong to any of cat_1.jpg and dog_1.jpg",
                        "dog_2.jpg: no map fits its name",
                        "e.jpg: in/e.jpg and in/e.png would all write e.png",
                        "e.png: in/e.jpg and in/e.png would all write e.png");
    }

    @Test
    void aHundredThousandFramesPairInOrder() {
        List<Entry> pictures = IntStream.range(0, 100_000)
                .mapToObj(frame -> new Entry("in/rgb_" + frame + ".jpg", "rgb_" + frame + ".jpg", ""))
                .toList();
        List<Entry> maps = IntStream.range(0, 100_000)
                .mapToObj(frame -> new Entry("z/" + frame + ".png", frame + ".png", ""))
                .toList();
        assertThat(Pairing.of(pictures, Pairing.Maps.EACH, maps, null, place -> place).stream()
                        .map(Pair::map)
                        .toList())
                .isEqualTo(maps);
    }
}
