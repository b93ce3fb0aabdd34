package dev.lensfx.internal.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The reading of ffprobe's output, much of which is a file's own text. */
class ProbeReportTest {
    private static final String SAMPLE = """
            streams.stream.0.index=0
            streams.stream.0.codec_type="video"
            streams.stream.0.color_space="unknown"
            streams.stream.0.avg_frame_rate="30000/1001"
            streams.stream.0.tags.TITLE="a=\\"b\\"\\nformat.tags.c=d"
            streams.stream.0.side_data_list.side_data.0.side_data_type="Content light level metadata"
            streams.stream.0.side_data_list.side_data.0.max_content=1000
            chapters.chapter.0.id=1
            format.tags.model="unknown"
            """;

    private static ProbeReport parse(String text) throws IOException {
        return ProbeReport.parse(new BufferedReader(new StringReader(text)));
    }

    @Test
    void fieldsTagsAndSideDataAreToldApart() throws IOException {
        ProbeReport report = parse(SAMPLE.replace("\n", "\r\n"));
        ProbeSection video = report.mainVideo().orElseThrow();
        assertThat(video.text("color_space")).isEmpty();
        assertThat(video.number("avg_frame_rate")).isEqualTo(30000 / 1001.0);
        assertThat(video.tags()).containsOnlyKeys("title");
        assertThat(video.sideData()).isEqualTo(Map.of("Content light level metadata", Map.of("max_content", "1000")));
        assertThat(report.container().tags()).isEqualTo(Map.of("model", "unknown"));
        assertThat(report.chapters()).hasSize(1);
    }

    @Test
    void theFirstFrameIsThatOfTheMainVideoAndNotOfSoundOrCoverArt() throws IOException {
        String streams = """
            streams.stream.0.index=0
            streams.stream.0.codec_type="video"
            streams.stream.0.disposition.attached_pic=1
            streams.stream.1.index=1
            streams.stream.1.codec_type="audio"
            streams.stream.2.index=2
            streams.stream.2.codec_type="video"
            frames.frame.0.stream_index=0
            frames.frame.1.stream_index=1
            """;
        assertThat(parse(streams).firstVideoFrame()).isEmpty();
        String frames = "frames.frame.2.stream_index=2\nframes.frame.2.pts=7\nframes.frame.3.stream_index=2\n";
        assertThat(parse(streams + frames).firstVideoFrame().orElseThrow().number("pts"))
                .isEqualTo(7);
    }

    @Test
    void damagedTextNeverFailsAndIsBounded() throws IOException {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            StringBuilder text = new StringBuilder(SAMPLE);
            for (int change = 0; change < 6; change++) {
                int at = random.nextInt(text.length());
                String inserted = String.valueOf("\n\"=./09-\\\0e".charAt(random.nextInt(11)));
                text.replace(at, at + random.nextInt(3), inserted.repeat(random.nextInt(9) == 0 ? 2000 : 1));
            }
            for (ProbeSection stream : parse(text.toString()).streams()) {
                assertThat(Double.isInfinite(stream.number("avg_frame_rate"))).isFalse();
                assertThat(stream.tags().values()).allMatch(value -> value.length() <= 512);
            }
        }
    }
}
