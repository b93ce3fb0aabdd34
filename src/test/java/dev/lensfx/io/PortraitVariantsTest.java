package dev.lensfx.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthFiles;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.job.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Portraits as other programs and other makers leave them. */
class PortraitVariantsTest {
    private static final byte[] SHOWN =
            SyntheticFiles.encode(Pictures.paint(32, 16, 3, SampleType.UINT8, (x, y, channel) -> 0.2), "jpg");
    private static final byte[] ORIGINAL =
            SyntheticFiles.encode(Pictures.paint(32, 16, 3, SampleType.UINT8, (x, y, channel) -> 0.8), "jpg");
    private static final byte[] DEPTH =
            SyntheticFiles.encode(Pictures.paint(32, 16, 1, SampleType.UINT8, (x, y, channel) -> x / 32.0), "jpg");

    @TempDir
    Path folder;

    /** As ExifTool writes it: in elements, in the order of the alphabet, and with no length for the first item. */
    private Path rewrittenPortrait() throws IOException {
        String item = "<rdf:li rdf:parseType='Resource'><C:Item rdf:parseType='Resource'>%s<I:Mime>"
                + "image/jpeg</I:Mime><I:Semantic>%s</I:Semantic></C:Item></rdf:li>";
        String items = item.formatted("", "Primary")
                + item.formatted("<I:Length>" + ORIGINAL.length + "</I:Length>", "Original")
                + item.formatted("<I:Length>" + DEPTH.length + "</I:Length>", "Depth");
        byte[] photo = SyntheticFiles.withXmp(
                SHOWN,
                "xmlns:C='http://ns.google.com/photos/1.0/container/'"
                        + " xmlns:I='http://ns.google.com/photos/1.0/container/item/'><C:Directory><rdf:Seq>" + items
                        + "</rdf:Seq></C:Directory>");
        return Files.write(folder.resolve("a.jpg"), SyntheticFiles.join(photo, ORIGINAL, DEPTH));
    }

    private float brightnessAfter(Job job) throws IOException {
        job.run(rewrittenPortrait(), folder.resolve("out.png"));
        return Images.read(folder.resolve("out.png")).sample(16, 8, 1);
    }

    @Test
    void depthOfFieldStartsFromTheOriginalWithAnyMapAndAFilterDoesNot() throws IOException {
        Path map = Files.write(folder.resolve("map.jpg"), DEPTH);
        for (Job job : List.of(
                Job.dof(), Job.dof().with("depth", map.toString()), Job.dof().with("band", "0,8,32,8"))) {
            assertThat(brightnessAfter(job)).isCloseTo(0.8f, within(0.01f));
        }
        assertThat(brightnessAfter(Job.of("blur").with("box", "1"))).isCloseTo(0.2f, within(0.01f));
    }

    @Test
    void huaweisAndXiaomisDepthIsNamed() throws IOException {
        for (Map.Entry<String, String> maker :
                Map.of("Huawei", "\0\0\0\0edof\0\0\0", "Xiaomi", "PMPD\0\0").entrySet()) {
            Path photo = Files.write(folder.resolve("a.jpg"), SyntheticFiles.join(SHOWN, ORIGINAL, maker.getValue()));
            assertThatThrownBy(() -> DepthMaps.read(photo)).hasMessageContaining(maker.getKey());
        }
    }

    @Test
    void anIphoneXNamesItsMatteInTheSubtype() throws IOException {
        byte[] matte = SyntheticFiles.withXmp(
                DEPTH,
                SyntheticPhotos.APPLE_PIXELS
                        + "a:AuxiliaryImageType='depth' a:AuxiliaryImageSubType='portraiteffectsmatte'>");
        Path photo = Files.write(
                folder.resolve("a.jpg"),
                SyntheticFiles.iphone(SHOWN, matte, Pictures.noise(8, 4, 1, SampleType.UINT8), "relative"));
        StoredDepth found = DepthFiles.findInside(photo, ReadSettings.DEFAULT);
        assertThat(found.values().width()).isEqualTo(8);
        assertThat(found.matte().width()).isEqualTo(32);
    }

    @Test
    void anOpaqueAlphaChangesNothingUnderAMatte() {
        Image noise = Pictures.noise(80, 60, 3, SampleType.UINT8);
        Pictures.Field matte = (x, y) -> Math.max(0, Math.min(1, (25 - Math.hypot(x - 40, y - 30)) / 10));
        Images.write(
                Pictures.paint(80, 60, 1, SampleType.UINT8, (x, y, channel) -> matte.at(x, y)),
                folder.resolve("matte.png"));
        for (int channels = 3; channels <= 4; channels++) {
            Images.write(
                    Pictures.paint(
                            80,
                            60,
                            channels,
                            SampleType.UINT8,
                            (x, y, channel) -> channel == 3
                                    ? 1
                                    : matte.at(x, y) * 0.3 * channel
                                            + (1 - matte.at(x, y)) * noise.sample(x, y, channel)),
                    folder.resolve("in.png"));
            Job.dof()
                    .with("matte", folder.resolve("matte.png").toString())
                    .with("radius", "8")
                    .run(folder.resolve("in.png"), folder.resolve(channels + ".ppm"));
        }
        Pictures.assertClose(Images.read(folder.resolve("4.ppm")), Images.read(folder.resolve("3.ppm")), 1.01 / 255);
    }
}
