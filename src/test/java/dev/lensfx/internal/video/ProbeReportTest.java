package dev.lensfx.internal.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The reading of ffprobe's output, much of which is a file's own text. */
class ProbeReportTest {
    private static ProbeReport parse(String text) throws IOException {
        return ProbeReport.parse(new StringReader(text.replace('\'', '"')));
    }

    @Test
    void fieldsTagsAndSideDataAreToldApart() throws IOException {
        ProbeReport report = parse("""
                {'streams': [{'index': 0, 'codec_type': 'video', 'color_space': 'unknown',
                              'avg_frame_rate': '30000/1001', 'tags': {'TITLE': 'a'},
                              'side_data_list': [{'side_data_type': 'Content light level', 'max_content': 1000}, {}]}],
                 'chapters': [{'id': 1}],
                 'format': {'tags': {'model': 'unknown'}}}
                """);
        ProbeSection video = report.mainVideo().orElseThrow();
        assertThat(video.text("color_space")).isEmpty();
        assertThat(video.number("avg_frame_rate")).isEqualTo(30000 / 1001.0);
        assertThat(video.tags()).containsOnlyKeys("title");
        assertThat(video.sideData()).isEqualTo(Map.of("Content light level", Map.of("max_content", "1000")));
        assertThat(report.container().tags()).isEqualTo(Map.of("model", "unknown"));
        assertThat(report.chapters()).hasSize(1);
        assertThat(report.tagLength()).isEqualTo(8);
    }

    @Test
    void theFirstFrameIsThatOfTheMainVideoAndNotOfSoundOrCoverArt() throws IOException {
        String start = """
                {'streams': [{'index': 0, 'codec_type': 'video', 'disposition': {'attached_pic': 1}},
                             {'index': 1, 'codec_type': 'audio'}, {'index': 2, 'codec_type': 'video'}],
                 'frames': [{'stream_index': 0}, {'stream_index': 1}
                """;
        assertThat(parse(start + "]}").firstVideoFrame()).isEmpty();
        assertThat(parse(start + ", {'stream_index': 2, 'pts': 7}, {'stream_index': 2}]}")
                        .firstVideoFrame()
                        .orElseThrow()
                        .number("pts"))
                .isEqualTo(7);
    }
}
