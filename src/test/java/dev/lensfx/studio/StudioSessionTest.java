package dev.lensfx.studio;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.system.Json;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudioSessionTest {
    @TempDir
    Path folder;

    private static String facts(StudioSession session, String view) {
        return Json.of(session.render(FormData.parse("photo=1&depth=2&frame=2&view=" + view))
                .facts());
    }

    @Test
    void aClipKeepsItsMapAndIsOpenedAgainForAnotherRate() throws IOException {
        for (int number = 1; number <= 3; number++) {
            Images.write(noise(48, 32, 3, SampleType.UINT8), folder.resolve("shot." + number + ".png"));
        }
        Path map = folder.resolve("z.png");
        Images.write(paint(48, 32, 1, SampleType.UINT8, (x, y, channel) -> x / 48.0), map);
        JobSpec job = JobSpec.of(Verb.DOF).with(DepthOptions.DEPTH, map.toString());
        DevicePool devices = DevicePool.of(List.of(TestDevice.fastestEngine()));
        try (FileStore store = new FileStore(StudioLimits.DEFAULT);
                StudioSession session =
                        new StudioSession(job, folder.resolve("shot.#.png"), store, devices, StudioLimits.DEFAULT)) {
            // Tilt-shift opens the clip, and the next request still finds its map.
            assertThat(facts(session, "result&--fps=2&--band=0,9,40,9")).contains("[1,2,3]", "0.5,1.0]");
            assertThat(facts(session, "result&--fps=2")).contains("\"range\"");
            assertThat(facts(session, "original")).contains("0.5,1.0]");
            assertThat(facts(session, "result&--fps=4")).contains("0.25,0.5]");
        }
    }
}
