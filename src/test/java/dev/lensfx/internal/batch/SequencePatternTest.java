package dev.lensfx.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SequencePatternTest {
    private static final List<FileEntry> FILES = Stream.of(
                    "a.-002.png",
                    "a.-0001.png",
                    "a.0000.png",
                    "a.0010.png",
                    "a.12345.png",
                    "a.007.png",
                    "a.00008.png",
                    "a.0003.jpg",
                    "aa.0004.png",
                    "a.0005_depth.png",
                    "a.xxxx.png",
                    "v20006_left.png",
                    "(b)+[c].0007.png")
            .map(name -> new FileEntry(name, name, ""))
            .toList();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.####.png        | -2 -1 0 10 12345
            a.%04d.png        | -2 -1 0 10 12345
            a.%4d.png         | -2 -1 0 10 12345
            a.#.png           | -2 -1 0 10 12345 7 8
            a.%d.png          | -2 -1 0 10 12345 7 8
            a.####_depth.png  | 5
            v2####_left.png   | 6
            *#####_left.png   | 20006
            ?a.####.*         | 4
            (b)+[c].####.png  | 7
            """)
    void matchesTheFramesWithItsNameAndPadding(String pattern, String frames) {
        assertThat(Objects.requireNonNull(SequencePattern.of(pattern)).framesAmong(FILES))
                .extracting(file -> String.valueOf(file.frame()))
                .containsExactly(frames.split(" "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Photo #1.jpg", "#sunset.jpg", "100%done.png", "my%20dog.jpg", "50%.png", "a.png"})
    void everydayNamesAreNoPatterns(String name) {
        assertThat(SequencePattern.of(name)).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "a.####.png, 7, a.0007.png",
        "%03d.png, 1234, 1234.png",
        "50% #_##.png, -3, 50% #_-3.png",
        "a%d.png, 7, a7.png"
    })
    void namesAFrameAsPrintfDoes(String pattern, long frame, String name) {
        assertThat(Objects.requireNonNull(SequencePattern.of(pattern)).nameOf(frame))
                .isEqualTo(name);
    }
}
