package dev.lensfx.studio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.setting.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The page gets its controls from the server, so that a new setting needs no script. */
class ControlSchemaTest {
    @Test
    void noScriptNamesALensSetting() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/main/resources/dev/lensfx/studio/page"))) {
            List<Path> scripts =
                    files.filter(file -> file.toString().endsWith(".js")).toList();
            assertThat(scripts).isNotEmpty();
            for (Path script : scripts) {
                String code = Files.readString(script).replaceAll("(?s)/\\*.*?\\*/|(?m)^\\s*//[^\\n]*", "");
                for (Setting<?> setting : LensSettings.ALL) {
                    assertThat(code).as("%s", script).doesNotContainPattern("\\b" + setting.name() + "\\b");
                }
            }
        }
    }
}
