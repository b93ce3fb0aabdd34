package dev.lensfx.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Fixtures;
import dev.lensfx.internal.depth.source.DepthFiles;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.pairing.LocalFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The chess picture holds no depth, so any that it has here was handed over. */
class BatchConfigTest {
    private BatchConfig config;

    @BeforeEach
    void handOverADepth(@TempDir Path folder) {
        config = BatchConfig.single(Fixtures.CHESS, folder.resolve("out.jpg"));
        config.embeddedDepth(DepthFiles.findInside(Path.of("testdata/formats/portrait.jpg"), ReadSettings.DEFAULT));
    }

    private boolean hasDepth(Path picture) {
        InputSet files = new InputSet(LocalFiles.entry(picture), null, "out.jpg", null);
        return config.contextOf(files, 0, 1).hasDepth();
    }

    @Test
    void aDecodedDepthServesOneRenderAndIsThenReleased() {
        assertThat(hasDepth(Fixtures.CHESS)).isTrue();
        assertThat(hasDepth(Fixtures.CHESS)).isFalse();
    }

    @Test
    void anotherPictureDoesNotGetIt() {
        assertThat(hasDepth(Path.of("testdata/formats/progressive.jpg"))).isFalse();
    }
}
