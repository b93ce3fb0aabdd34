package dev.lensfx.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairingTest {
    private static List<FileEntry> entries(String folder, String names) {
        return Arrays.stream(names.split(" +"))
                .map(name -> new FileEntry(folder + name, name, ""))
                .toList();
    }

    /** Each picture with its map, or with its problem. */
    private static List<String> pair(List<FileEntry> pictures, List<FileEntry> maps, String extension) {
        return Pairing.of(
                        pictures, MapMode.EACH, MapKind.DEPTH, maps, new OutputNaming(extension, null), place -> place)
                .stream()
                .map(inputSet -> inputSet.picture().name() + ": "
                        + (inputSet.problem() == null ? inputSet.map().name() : inputSet.problem()))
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
        List<FileEntry> all = entries("in/", "depth_10.png rgb_10.png rgb_9.png depth_9.png b.jpg b.npy");
        assertThat(pair(all, all, null))
                .containsExactly("b.jpg: b.npy", "rgb_9.png: depth_9.png", "rgb_10.png: depth_10.png");
    }

    /** The files lie in one folder; the inputs and the maps are those that match their expression. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DEPTH | .*  | .*  | a.jpg a_depth.png Z62_1234.JPG         | a.jpg=a_depth.png Z62_1234.JPG?
            DEPTH | .*  | .*  | carnival-mask.jpg 0501T1200Z.jpg       | 0501T1200Z.jpg? carnival-mask.jpg?
            DEPTH | .*  | .*  | Z62_1.JPG Z62_1_depth.png              | Z62_1.JPG=Z62_1_depth.png
            DEPTH | .*  | .*  | Z_12.JPG DSC_12.JPG                    | DSC_12.JPG? Z_12.JPG?
            DEPTH | .*  | .*  | sea.jpg sea_mist.jpg                   | sea.jpg? sea_mist.jpg?
            DEPTH | .*  | .*  | s.jpg s_mist.jpg s_mist.npy            | s.jpg? s_mist.jpg=s_mist.npy
            DEPTH | .*  | .*  | s.png s_mist.png s_mist_z.png          | s.png? s_mist.png=s_mist_z.png
            DEPTH | .*  | .*  | s.png s_mist.png                       | s.png=s_mist.png
            DEPTH | .*  | .*  | a.jpg a_depth.jpg                      | a.jpg=a_depth.jpg
            DEPTH | .*  | .*  | a.jpg a_depth.jpg a_depth.npy          | a.jpg=a_depth.npy
            DEPTH | .*  | .*  | a.jpg b_depth.png mask_5.png c.npy     | a.jpg?
            DEPTH | .*  | .*  | depth_of_field.png x_mask.png x_mask.tif | depth_of_field.png? x_mask.png? x_mask.tif?
            DEPTH | .*  | .*  | a_depth.png                            | a_depth.png?
            DEPTH | .*  | .*g | a.jpg a.jpg.png                        | a.jpg=a.jpg.png
            DEPTH | .*  | .*  | a.jpg a.pfm b.jpg b.npy                | a.jpg=a.pfm b.jpg=b.npy
            DEPTH | .*  | .*  | a.jpg a.png                            | a.jpg? a.png?
            DEPTH | .*  | .*png | a.jpg a.png b.png b_z.png            | a.jpg=a.png b.png=b_z.png
            DEPTH | .*jpg | .* | a.jpg a.png b.jpg b.heic              | a.jpg=a.png b.jpg?
            DEPTH | .*jpg | .* | a.jpg a.png a_depth.png               | a.jpg=a_depth.png
            DEPTH | .*  | .*  | a.jpg a_depth.png a_mask.png           | a.jpg=a_depth.png
            MASK  | .*  | .*  | a.jpg a_depth.png a_mask.png           | a.jpg=a_mask.png
            MASK  | .*  | .*  | a.jpg a_mask.jpg b.jpg b_depth.png     | a.jpg=a_mask.jpg b.jpg=b_depth.png
            DEPTH | .*  | .*  | a.jpg a_mask.png                       | a.jpg?
            DEPTH | .*  | .*  | a.jpg a-dpt_large.png a-dpt_large.pfm  | a.jpg=a-dpt_large.pfm
            DEPTH | .*jpg | .*[nf][gm] | a.jpg a-dpt_x.png a-dpt_x.pfm | a.jpg=a-dpt_x.pfm
            DEPTH | .*jpg | .*png | s.jpg s_mist.jpg s_mist.png        | s.jpg? s_mist.jpg=s_mist.png
            DEPTH | .*jpg | .*png | DSC_0042.jpg IMG_0042_depth.png    | DSC_0042.jpg?
            DEPTH | .*jpg | .*png | DSC_0042.jpg depth_42.png          | DSC_0042.jpg=depth_42.png
            DEPTH | .*jpg | .*png | IMG_01.jpg image_1.jpg IMG_01.png  | image_1.jpg? IMG_01.jpg=IMG_01.png
            DEPTH | .*jpg | .*png | rgb_1.jpg frame_01.png             | rgb_1.jpg=frame_01.png
            """)
    void everyPictureIsPairedOrReported(MapKind kind, String inputs, String maps, String files, String expected) {
        List<FileEntry> all = entries("in/", files);
        List<InputSet> inputSets = Pairing.of(
                all.stream().filter(file -> file.name().matches(inputs)).toList(),
                MapMode.EACH,
                kind,
                all.stream().filter(file -> file.name().matches(maps)).toList(),
                OutputNaming.LIKE_INPUTS,
                place -> place);
        assertThat(inputSets)
                .map(inputSet -> inputSet.picture().name()
                        + (inputSet.problem() == null ? "=" + inputSet.map().name() : "?"))
                .containsExactly(expected.split(" "));
    }

    @Test
    void thePicturesMayLieInsideTheFolderOfMaps() {
        assertThat(pair(entries("z/in/", "a.jpg b.jpg"), entries("z/", "a.png b.png in/a.jpg in/b.jpg"), null))
                .containsExactly("a.jpg: a.png", "b.jpg: b.png");
    }

    @Test
    void ambiguousNamesAreReportedAndNotGuessed() {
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
        List<FileEntry> pictures = IntStream.range(0, 100_000)
                .mapToObj(frame -> new FileEntry("in/rgb_" + frame + ".jpg", "rgb_" + frame + ".jpg", ""))
                .toList();
        List<FileEntry> maps = IntStream.range(0, 100_000)
                .mapToObj(frame -> new FileEntry("z/" + frame + ".png", frame + ".png", ""))
                .toList();
        assertThat(
                        Pairing.of(
                                        pictures,
                                        MapMode.EACH,
                                        MapKind.DEPTH,
                                        maps,
                                        OutputNaming.LIKE_INPUTS,
                                        place -> place)
                                .stream()
                                .map(InputSet::map)
                                .toList())
                .isEqualTo(maps);
    }
}
