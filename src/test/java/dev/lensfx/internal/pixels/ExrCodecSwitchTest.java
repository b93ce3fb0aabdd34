package dev.lensfx.internal.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A map stands in for the environment of a process on Windows. */
class ExrCodecSwitchTest {
    private static final String VARIABLE = "OPENCV_IO_ENABLE_OPENEXR";

    @Test
    void onWindowsExrIsSwitchedOnUnlessTheUserHasChosen() {
        Map<String, String> environment = new HashMap<>();
        ExrCodecSwitch.beforeLoading(false, environment::get, environment::put);
        assertThat(environment).isEmpty();
        ExrCodecSwitch.beforeLoading(true, environment::get, environment::put);
        assertThat(environment).containsExactly(entry(VARIABLE, "1"));
        environment.put(VARIABLE, "0");
        ExrCodecSwitch.beforeLoading(true, environment::get, environment::put);
        assertThat(environment).containsExactly(entry(VARIABLE, "0"));
    }
}
