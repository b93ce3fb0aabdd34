package dev.lensfx.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramSourceTest {
    @ParameterizedTest
    @ValueSource(strings = {"vector", "image"})
    void aCompilerFindsEachLineOnceAndUnderItsOwnFileAndNumber(String set) throws IOException {
        Set<String> places = new HashSet<>();
        String path = "";
        List<String> file = List.of();
        int number = 0;
        for (String line :
                new ProgramSource(set, "lens.cl", "", "").text().lines().toList()) {
            if (line.startsWith("#line ")) {
                String[] words = line.split("[ \"]+", -1);
                number = Integer.parseInt(words[1]);
                path = words[2];
                file = Files.readAllLines(Path.of("kernels", path));
                continue;
            }
            if (!line.isEmpty()) {
                assertThat(line).doesNotStartWith("#include").isEqualTo(file.get(number - 1));
                assertThat(places.add(path + ":" + number)).isTrue();
            }
            number++;
        }
        assertThat(places).contains(set + "/frame.cl:1", "common/lens/upsample.cl:1");
    }
}
